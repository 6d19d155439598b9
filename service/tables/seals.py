"""A row's seal: what its result cells held when written, so that an edit of one shows."""

import math
import re
from collections.abc import Iterable, Sequence
from zlib import crc32

from service.tables.layouts import DRIVES, Heading, Value
from service.tables.model import Cell, Shown, text_of

# What a spreadsheet would take for a formula. In CSV it gets a leading apostrophe.
FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
# In the order of a seal's parts, so a new one goes last. The three before them say where.
SEALED = DRIVES.headings[3:]
_VERSION = "s1"
_DIGITS = 7


def unescaped(cell: Cell) -> Cell:
    """
    >>> unescaped("'=1+1"), unescaped("'t Hooft")
    ('=1+1', "'t Hooft")
    """
    if isinstance(cell, str) and cell.startswith("'") and FORMULA.match(cell, 1):
        return cell[1:]
    return cell


def digest(text: str) -> str:
    return f"x{crc32(text.strip().encode(errors='replace')):08x}"


def seal_start(carried: Iterable[str]) -> str:
    """The part that names the caller's own columns, which is the same in every row."""
    return f"{_VERSION}:{''.join(map(digest, carried))}:"


def seal_of(values: Sequence[Value]) -> str:
    """`values` are those of a row of `DRIVES`."""
    return "/".join(
        [
            (digest(value) if value else "")
            if value is None or isinstance(value, str)
            else f"{value:.{_DIGITS}g}"
            for value in values[-len(SEALED) :]
        ]
    )


def opened(seal: str) -> tuple[str, list[str]] | None:
    """The digests of the carried headers, and a part for each result cell."""
    parts = seal.split(":")
    return (parts[1], parts[2].split("/")) if len(parts) == 3 and parts[0] == _VERSION else None


def is_as_sealed(cell: Cell, part: str, heading: Heading) -> bool:
    """A spreadsheet may have saved a number as it showed it, and with a decimal comma."""
    text = text_of(unescaped(cell))
    if not (text and part) or part.startswith("x"):
        return part == (text and digest(text))
    try:
        sealed = float(part)
        if isinstance(cell, Shown) and cell.number is not None:
            number = cell.number
        else:
            number = float(text.rstrip("% ").replace(",", ".")) / (100 if "%" in text else 1)
    except ValueError:
        return False
    if math.isclose(number, sealed, rel_tol=10 ** (1 - _DIGITS)):
        return True
    shown = heading.number_format
    if shown == "General":
        return False
    places = 2 if shown == "0%" else len(shown.partition(".")[2])
    is_rounded = math.isclose(number, round(number, places))
    return is_rounded and abs(number - sealed) <= 0.501 * 10**-places
