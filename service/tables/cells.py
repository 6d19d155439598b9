"""Reads a cell as the value of its column's field."""

import re
from collections.abc import Callable
from typing import Any

from schemas.json_text import parse_json
from schemas.problems import ProblemError, quoted
from service.tables.headers import Column
from service.tables.model import Cell, Shown, text_of
from service.tables.numbers import CellError, DecimalMark, parse_number
from service.tables.units import QUANTITIES, convert, factor, quantities_of, split_field

# Gives None for a cell without a value.
Reader = Callable[[Cell], Any]

_EMPTY = frozenset(("", "-", "–", "—", "null", "NULL"))
_TRUTHS = dict.fromkeys(("true", "yes", "y", "1", "x", "ja", "wahr", "oui", "vrai"), True)
_TRUTHS |= dict.fromkeys(("false", "no", "n", "0", "nein", "falsch", "non", "faux"), False)
# How CSV exports make Excel keep leading zeros.
_AS_TEXT = re.compile(r'="([^"]*)"')


def _as_typed(cell: Cell) -> str | None:
    text = text_of(cell)
    wrapped = text.startswith("=") and _AS_TEXT.fullmatch(text)
    return (wrapped[1] if wrapped else text) or None


def _name(cell: Cell) -> str | None:
    text = _as_typed(cell)
    return None if text in _EMPTY else text


def _keyword(cell: Cell) -> str | None:
    text = _name(cell)
    return text and re.sub(r"[\s-]+", "_", text.lower())


def _truth(cell: Cell) -> bool | None:
    word = _keyword(cell)
    if word and word not in _TRUTHS:
        raise CellError("is neither yes nor no")
    return _TRUTHS[word] if word else None


def _json_list(cell: Cell) -> Any:
    text = _name(cell)
    try:
        return text and parse_json(text)
    except ProblemError as error:
        raise CellError(f"must be a JSON list. {error}".rstrip(".")) from None


_NOT_NUMBERS: dict[str, Reader] = {
    "reference": _as_typed,
    **dict.fromkeys(("belt", "profile", "family", "catalogue"), _name),
    **dict.fromkeys(("application", "objective", "lengths"), _keyword),
    "contraflexure": _truth,
    **dict.fromkeys(("load_cases", "pulleys"), _json_list),
}


def holds_numbers(column: Column) -> bool:
    return column.field is not None and column.field not in _NOT_NUMBERS


def reader_for(column: Column, decimal_mark: DecimalMark) -> Reader:
    field = column.field or ""
    if field in _NOT_NUMBERS:
        return _NOT_NUMBERS[field]
    suffix = split_field(field)[1]

    def read(cell: Cell) -> float | str | None:
        if isinstance(cell, float):
            value, unit = cell, ""
        elif isinstance(cell, Shown):
            if cell.number is None:
                raise CellError("is a date, an error or an uncalculated formula, not a number")
            value, unit = _as_shown(cell.number, cell.unit, suffix)
        elif (text := _name(cell)) is None:
            return None
        elif field == "friction" and text[0].isalpha():
            return re.sub(r"[\s/_-]+", "-", text.lower())
        else:
            value, unit = parse_number(text, decimal_mark)
        unit = unit or column.unit
        if not unit:
            return value
        by = factor(unit, suffix) if suffix else None
        if by is None:
            wanted = f"a unit such as {QUANTITIES[suffix].label}" if suffix else "no unit"
            raise CellError(f"ends in {quoted(unit)}, and this column takes {wanted}")
        return convert(value, by)

    return read


def _as_shown(number: float, unit: str, suffix: str | None) -> tuple[float, str]:
    """A number whose format adds a unit."""
    if unit == "%":
        return (100 * number, unit) if suffix else (number, "")
    return number, unit if quantities_of(unit) else ""
