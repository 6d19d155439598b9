"""Finds the rows of a check that are a V-belt, a chain or no drive at all."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from schemas.problems import FieldError, quoted
from service.tables.meaning.evidence import designation_in
from service.tables.meaning.traits import NO_DRIVES, OTHER_DRIVES, traits_of
from service.tables.meaning.vocabulary import key_of
from service.tables.model import Cell, Column, narrowed, text_of

_COUNT = r"(?:\d\d? ?[x×] ?)?"
# Wedge belts, ribbed belts and roller chains.
_DESIGNATION = re.compile(
    rf"{_COUNT}\b(?:(?:SP|XP)[ZABC](?:[ -]?\d{{3,5}}(?: ?L[wdpi])?)?|[358]VX?[ -]?\d{{3,4}}"
    r"|\d{1,2} ?P[HJKLM][ -]?\d{3,4}|[0-4]\d ?[AB]-[123]|(?:ANSI|RS) ?\d{2,3}(?:-[123])?)\b",
    re.IGNORECASE,
)
# Classical V-belts. Outside a column of belts, A42 is more likely a tag.
_CLASSICAL = re.compile(rf"{_COUNT}\b(?:[ZABCD]X?|[345]L)[ -]?\d{{2,4}}\b")
_DETAILS = {"other-drive": "is no timing belt", "no-drive": "is no belt drive"}


class OtherDrives:
    """Beside a timing belt, only a column of the drive's type can say that the row is another."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._all = [
            (place, column.header, _gives_the_type(column))
            for place, column in enumerate(columns)
            if column.is_carried or column.field in ("belt", "profile")
        ]
        self._of_types = [each for each in self._all if each[2]]

    def find(
        self, cells: Sequence[Cell], fields: Mapping[str, Any]
    ) -> tuple[str, FieldError] | None:
        """Gives the type of the row's problem, and its error."""
        has_belt = "belt" in fields or "profile" in fields
        for place, header, gives_the_type in self._of_types if has_belt else self._all:
            kind = _kind_of(cells[place], gives_the_type)
            if kind and not (kind == "no-drive" and has_belt):
                detail = f"{quoted(text_of(cells[place]))} {_DETAILS[kind]}, so it is not checked."
                return kind, FieldError(pointer="", detail=detail, column=header)
        return None


def _gives_the_type(column: Column) -> bool:
    traits = traits_of(column.header)
    is_named = bool(traits.names) and traits.has_only("type", "belt", "driver")
    # A drive that is called B12 is no V-belt.
    return column.field in ("belt", "profile") or (
        is_named and column.field is None and traits.has("type", "belt")
    )


@lru_cache(maxsize=8192)
def _kind_of(cell: Cell, gives_the_type: bool) -> str | None:
    """
    >>> [_kind_of(each, True) for each in ("V-belt SPZ 1250", "B 42", "Chain conveyor", "Coupling")]
    ['other-drive', 'other-drive', None, 'no-drive']
    """
    text = narrowed(text_of(cell))[:100]
    rest, designations = _DESIGNATION.subn(" ", text)
    if gives_the_type and not designations:
        rest, designations = _CLASSICAL.subn(" ", text)
    key = key_of(rest).removesuffix("drive")
    if key in OTHER_DRIVES or (designations and (gives_the_type or not key)):
        return None if designation_in(text) else "other-drive"
    return "no-drive" if gives_the_type and key in NO_DRIVES else None
