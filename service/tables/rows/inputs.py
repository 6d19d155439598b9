"""Reads a row's input columns as the fields of a request."""

from collections.abc import Sequence
from typing import Any

from schemas.problems import FieldError, quoted
from schemas.requests import REQUEST_MODELS
from service.tables.model import Cell, Column, text_of
from service.tables.rows.cells import Reader, reader_for
from service.tables.rows.numbers import CellError, DecimalMark
from service.tables.rows.row_rules import repeats_ratio

# Most columns repeat a few values, so each remembers some.
_REMEMBERED_CELLS, _LONGEST_REMEMBERED = 4096, 63
_UNSEEN = object()
# In a list of mixed applications, a company fills these in for other drives too.
_OF_SOME_ROWS = ("gearbox_ratio", "efficiency", "stroke_mm", "arrangement")


class Inputs:
    def __init__(self, columns: Sequence[Column], decimal_mark: DecimalMark) -> None:
        placed = list(enumerate(columns))
        inputs = [(place, column) for place, column in placed if column.field]
        inputs += [(at, Column("", "reference")) for at, each in placed if each.is_also_reference]
        self._columns: list[tuple[int, str, Reader, dict[Cell, Any]]] = [
            (place, column.field or "", reader_for(column, decimal_mark), {})
            for place, column in inputs
        ]
        ratios = [
            (place, column)
            for place, column in placed
            if column.field in ("ratio", "driven_speed_rpm") and not column.outright
        ]
        # The columns that may only repeat the row's ratio.
        self._ratios = sorted(ratios, key=lambda pair: pair[1].field == "ratio")
        names_its_gearbox = any(column.header == "gearbox_ratio" for column in columns)
        self._of_some_rows = [
            (place, column)
            for place, column in placed
            if column.field in _OF_SOME_ROWS
            and (not column.outright or (column.field == "efficiency" and not names_its_gearbox))
        ]
        self.may_drop = bool(self._ratios or self._of_some_rows)

    def read(self, cells: Sequence[Cell], errors: list[FieldError]) -> dict[str, Any]:
        fields = {}
        for place, field, read, seen in self._columns:
            cell = cells[place]
            value = seen.get(cell, _UNSEEN)
            if value is _UNSEEN:
                try:
                    value = read(cell)
                except CellError as error:
                    detail = f"{quoted(text_of(cell))} {error}."
                    errors.append(FieldError(pointer=f"/{field}", detail=detail))
                    continue
                if len(seen) < _REMEMBERED_CELLS and len(str(cell)) <= _LONGEST_REMEMBERED:
                    seen[cell] = value
            if value is not None:
                fields[field] = value
        return fields

    def as_typed(self, cells: Sequence[Cell], errors: Sequence[FieldError]) -> dict[str, str]:
        """The text of the bad cells, so that the results can show them."""
        bad = {error.pointer[1:] for error in errors}
        return {field: text_of(cells[place]) for place, field, *_ in self._columns if field in bad}

    def drop_carried(
        self, fields: dict[str, Any], errors: list[FieldError]
    ) -> list[tuple[int, Column]]:
        """Takes out of `fields` what is no input in this row, and gives those columns."""
        return self._drop_repeated_ratios(fields, errors) + self._drop_foreign(fields, errors)

    def _drop_foreign(
        self, fields: dict[str, Any], errors: list[FieldError]
    ) -> list[tuple[int, Column]]:
        model = REQUEST_MODELS.get(fields.get("application", "power"))
        foreign = [
            (place, column)
            for place, column in self._of_some_rows
            if model and column.field not in model.model_fields
        ]
        for _, column in foreign:
            fields.pop(column.field or "", None)
            errors[:] = [error for error in errors if error.pointer != f"/{column.field}"]
        return foreign

    def _drop_repeated_ratios(
        self, fields: dict[str, Any], errors: list[FieldError]
    ) -> list[tuple[int, Column]]:
        repeated = []
        for place, column in self._ratios:
            field = column.field or ""
            agrees = repeats_ratio(field, fields)
            if agrees:
                del fields[field]
                repeated.append((place, column))
            elif agrees is not None:
                detail = (
                    "This contradicts the row's teeth or ratio. If it is a gearbox's, carry it."
                )
                errors.append(FieldError(pointer=f"/{field}", detail=detail))
        return repeated
