"""Which field, in which unit, a column's header means."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from openpyxl.utils import get_column_letter
from rapidfuzz.distance import OSA

from schemas.problems import FieldError, ProblemError, quoted
from schemas.requests import REQUEST_FIELDS
from service.tables.model import MOST_COLUMNS, Cell, GridRow, text_of
from service.tables.units import QUANTITIES, factor, quantities_of, split_field

_OTHER_NAMES = {
    "ref": "reference",
    "belt_width": "width_mm",
    "belt_profile": "profile",
    "belt_family": "family",
    "driver_speed": "speed_rpm",
    "min_centre_distance": "centre_distance_min_mm",
    "max_centre_distance": "centre_distance_max_mm",
    "catalog": "catalogue",
}
_STEMS = {split_field(name)[0]: name for name in REQUEST_FIELDS} | _OTHER_NAMES
_FIELD_OF = {stem.replace("_", ""): name for stem, name in _STEMS.items()}
_FULL_NAMES = {name.replace("_", ""): name for name in REQUEST_FIELDS}
_BRACKETED = re.compile(r"(.*?)[(\[{](.*)[)\]}][\s:*]*", re.DOTALL)
_BREAK = re.compile(r"[\s_,/]+")
_NO_UNIT = ("", "-", "–", "1", "teeth", "pcs")
# A column with one of these words or units probably holds a load, whatever it is called.
_LOAD_WORDS = frozenset(("power", "torque", "force", "inertia", "factor", "teeth", "idler"))
_LOAD_QUANTITIES = frozenset(("kw", "nm", "n", "kgm2", "rpm"))
_MOST_HEADER_CHARACTERS = 200


@dataclass
class Column:
    header: str
    # None for one of the caller's own.
    field: str | None = None
    unit: str = ""


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    return re.findall(r"[^\W_]+", spaced.lower().replace("center", "centre"))


def _splits(header: str) -> Iterable[tuple[str, str]]:
    """The ways to read a header as a name and a unit."""
    header = header.strip(" :*")
    if bracketed := _BRACKETED.fullmatch(header):
        yield bracketed[1], bracketed[2].strip()
    yield header, ""
    for gap in _BREAK.finditer(header):
        yield header[: gap.start()], re.sub(r"^in\s+(?=\S)", "", header[gap.end() :])


@lru_cache(maxsize=1024)
def _meaning(header: str) -> tuple[str, str] | None:
    """The field and the unit, which is not checked if it stands in brackets."""
    if len(header) > _MOST_HEADER_CHARACTERS:
        return None
    for attempt, (name, unit) in enumerate(_splits(header)):
        key = "".join(_words(name))
        in_brackets = attempt == 0 and bool(unit)
        for field in (_FIELD_OF.get(key), _FULL_NAMES.get(key)):
            if field is None:
                continue
            suffix = split_field(field)[1]
            if field == _FULL_NAMES.get(key) and suffix and not unit:
                return field, QUANTITIES[suffix].label
            if in_brackets or not unit or (suffix and suffix in quantities_of(unit)):
                return field, unit
    return None


def header_score(cells: Sequence[Cell]) -> int:
    """How many inputs a row names."""
    meanings = (_meaning(text_of(cell)) for cell in cells[:MOST_COLUMNS] if isinstance(cell, str))
    return len({meaning[0] for meaning in meanings if meaning})


def is_unit_row(row: GridRow, header: GridRow) -> bool:
    """Units in a row of their own, under the header."""
    texts = [
        _unbracketed(text_of(cell))
        for cell, above in zip(row.cells, header.cells, strict=False)
        if (meaning := _meaning(text_of(above))) and split_field(meaning[0])[1]
    ]
    has_numbers = any(re.match(r"[-+]?[.,]?\d", text) and not quantities_of(text) for text in texts)
    return not has_numbers and any(map(quantities_of, texts))


def _unbracketed(text: str) -> str:
    return text.strip("()[]{} ")


def read_header(header: GridRow, units: GridRow | None, carry: Sequence[str]) -> list[Column]:
    """Refuses a header that could leave a load out, or read it in the wrong unit."""
    if any(map(text_of, header.cells[MOST_COLUMNS:])):
        raise ProblemError.of("too-large", f"A table may have at most {MOST_COLUMNS} columns.")
    carried = {"".join(_words(name)) for name in carry}
    columns: list[Column] = []
    errors = []
    for place, cell in enumerate(header.cells[:MOST_COLUMNS]):
        column = Column(text_of(cell)[:_MOST_HEADER_CHARACTERS])
        fault = None
        if column.header and "".join(_words(column.header)) not in carried:
            below = units.cells[place] if units and place < len(units.cells) else ""
            fault = _interpret(column, _unbracketed(text_of(below)), columns)
        if fault:
            detail = f"Column {quoted(column.header)} {fault}."
            errors.append(
                FieldError(pointer="", detail=detail, row=header.number, column=column.header)
            )
        if not column.field:
            column.header = _distinct(column.header, place, columns)
        columns.append(column)
    if errors:
        raise ProblemError.listing("invalid-table", errors)
    return columns


def unnamed(place: int) -> str:
    return f"Column {get_column_letter(place + 1)}"


def _distinct(header: str, place: int, earlier: list[Column]) -> str:
    if header and all(header != column.header for column in earlier):
        return header
    return f"{header} ({unnamed(place)})" if header else unnamed(place)


def _interpret(column: Column, unit_below: str, earlier: list[Column]) -> str | None:
    """Fills in the column's field and unit, or says what is wrong with it."""
    meaning = _meaning(column.header)
    if meaning is None:
        resembles = _resembles(column.header, unit_below)
        return resembles and (
            f"is not an input, but looks like {resembles}. Rename it; or, if it is only a note, "
            "list it in the option carry"
        )
    column.field, suffix = meaning[0], split_field(meaning[0])[1]
    for other in earlier:
        if other.field == column.field:
            return f"gives {column.field}, as {quoted(other.header)} does. Keep one of them"
    stated = [unit for unit in (meaning[1], unit_below) if unit.lower() not in _NO_UNIT]
    if suffix is None:
        return f"takes no unit, so {quoted(stated[0])} has no meaning" if stated else None
    bracketed = _BRACKETED.fullmatch(column.header)
    if bracketed and "".join(_words(bracketed[1])) in _FULL_NAMES:
        stated.append(QUANTITIES[suffix].label)
    factors = {factor(unit, suffix) for unit in stated}
    if None in factors:
        return f"needs a unit such as {QUANTITIES[suffix].label}, not {quoted(stated[0])}"
    if len(factors) > 1:
        return f"has two units, {' and '.join(stated)}. Keep one of them"
    column.unit = stated[0] if stated else ""
    return None


def _resembles(header: str, unit_below: str) -> str | None:
    """The input that a header may be a slip for."""
    readings = [
        (_words(name), unit)
        for attempt, (name, unit) in enumerate(_splits(header))
        if attempt == 0 or not unit or quantities_of(unit)
    ]
    slips = [
        (distance, field)
        for words, _ in readings
        for stem, field in (*_STEMS.items(), *zip(REQUEST_FIELDS, REQUEST_FIELDS, strict=True))
        if (distance := _slip(words, stem.split("_"))) is not None
    ]
    if slips:
        return min(slips)[1]
    # A bare N or W is more often a label than a unit; pounds are more often a weight.
    units = [unit_below, header, *(unit for _, unit in readings)]
    kinds = [
        quantities_of(u) for u in units if len(u) > 1 or f"({u})" in header or f"[{u}]" in header
    ]
    if _LOAD_WORDS.intersection(_words(header)) or any(k and k <= _LOAD_QUANTITIES for k in kinds):
        return "one"
    return None


def _slip(words: list[str], stem: list[str]) -> int | None:
    """The number of typing slips between the two, if they are few; None for another name."""
    typed, meant = "".join(words), "".join(stem)
    if typed == "belt" or len(typed) < 3:
        return None  # A PLM export's own name for the part.
    distance = OSA.distance(typed, meant)
    shortened = len(typed) > 4 and len(words) == len(stem) and all(map(str.startswith, stem, words))
    near = distance <= (1 if len(meant) < 9 else 2 if len(meant) < 14 else 3)
    return distance if near or shortened or sorted(words) == sorted(stem) else None
