"""A row's seal: what its result cells held when written, so that an edit of one shows."""

import math
import re
import struct
from collections.abc import Iterable, Sequence
from zlib import crc32

from service.tables.model import Cell, Shown, text_of
from service.tables.output.layouts import DRIVES, Column, Heading, Value, joined

# What a spreadsheet would take for a formula. In CSV it gets a leading apostrophe.
FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
# A seal lists these by position, so a new one goes last. Row, index and reference are not sealed.
SEALED = DRIVES.headings[3:]
# A workbook shows this after a pass that rests on assumptions, and may be saved as it shows.
ASSUMED = " (assumed)"
_VERSION = "s2"
# A number is sealed as the four bytes of a float, which are far quicker to write than its digits.
_PRECISION, _SMALLEST, _LARGEST = 1e-6, 1e-38, 1e38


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


def seals_of(results: Sequence[Column], carried: Iterable[str]) -> Column:
    """`results` are the columns of `DRIVES`; `carried`, the headers of the caller's own."""
    start = f"{_VERSION}:{''.join(map(digest, carried))}:"
    return [start + parts for parts in joined(results[-len(SEALED) :], _parts, "/")]


def _parts(column: Column) -> Iterable[str]:
    try:
        return struct.pack(f">{len(column)}f", *column).hex("/", 4).split("/")
    except (struct.error, OverflowError):  # Not all of them are plain numbers.
        parts = {value: _part(value) for value in set(column)}
        return map(parts.__getitem__, column)


def _part(value: Value) -> str:
    if value is None or isinstance(value, str):
        return digest(value) if value else ""
    return struct.pack(">f", _within_range(value)).hex()


def _within_range(number: float) -> float:
    return min(max(number, -_LARGEST), _LARGEST)


def opened(seal: str) -> tuple[str, list[str]] | None:
    """The digests of the carried headers, and a part for each result cell."""
    parts = seal.split(":")
    return (parts[1], parts[2].split("/")) if len(parts) == 3 and parts[0] == _VERSION else None


def is_as_sealed(cell: Cell, part: str, heading: Heading) -> bool:
    """A spreadsheet may have saved a number as it showed it, and with a decimal comma."""
    text = text_of(unescaped(cell))
    if text == f"pass{ASSUMED}":
        text = "pass"
    if not (text and part) or part.startswith("x"):
        return part == (text and digest(text))
    try:
        (sealed,) = struct.unpack(">f", bytes.fromhex(part))
        if isinstance(cell, Shown) and cell.number is not None:
            number = cell.number
        else:
            number = float(text.rstrip("% ").replace(",", ".")) / (100 if "%" in text else 1)
    except (ValueError, struct.error):
        return False
    number, sealed = _within_range(number), _within_range(sealed)
    if math.isclose(number, sealed, rel_tol=_PRECISION, abs_tol=_SMALLEST):
        return True
    shown = heading.number_format
    if shown == "General":
        return False
    places = 2 if shown == "0%" else len(shown.partition(".")[2])
    is_rounded = math.isclose(number, round(number, places))
    return is_rounded and abs(number - sealed) <= 0.501 * 10**-places + _PRECISION * abs(sealed)
