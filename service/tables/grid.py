"""Turns rows of cells, from CSV or a workbook, into drives."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain, islice, zip_longest
from typing import Any

from schemas.batches import InputRow
from schemas.problems import FieldError, ProblemError, quoted
from service.tables.cells import holds_numbers, reader_for
from service.tables.headers import Column, header_score, is_unit_row, read_header, unnamed
from service.tables.model import (
    HEADER_WITHIN_ROWS,
    Cell,
    GridRow,
    ReadOptions,
    Table,
    text_of,
)
from service.tables.numbers import CellError, Mark, marks_in
from service.tables.units import QUANTITIES, split_field

_LEAST_KNOWN_HEADERS = 2
_SURELY_A_HEADER = 3
# Most columns repeat a few values, so each remembers some.
_REMEMBERED_CELLS = 4096
_UNSEEN = object()
_TOTAL = re.compile(r"(grand |sub)?total:?|sum(me)?:?|gesamt:?", re.IGNORECASE)


def find_header(rows: Iterable[GridRow]) -> tuple[int, GridRow | None]:
    """The first row that is surely a header, or else the likeliest; and the inputs it names."""
    scored = ((header_score(row.cells), row) for row in islice(rows, HEADER_WITHIN_ROWS))
    score, row = max(scored, key=lambda pair: min(pair[0], _SURELY_A_HEADER), default=(0, None))
    return (score, row) if score >= _LEAST_KNOWN_HEADERS else (0, None)


def no_header() -> ProblemError:
    return ProblemError.of(
        "invalid-table",
        f"None of the first {HEADER_WITHIN_ROWS} rows is a header. It names the inputs, such as "
        "reference, profile, speed_rpm and power_kw; the template has them all.",
    )


class Grid:
    """`read_rows` may be called again: a decimal mark can take the whole file to settle."""

    def __init__(
        self,
        read_rows: Callable[[], Iterator[GridRow]],
        header: GridRow,
        options: ReadOptions,
        *,
        points_are_decimal: bool = False,
        merged: Callable[[], Iterable[tuple[int, int, int, int]]] = tuple,
    ) -> None:
        self._merged = merged
        self._read_rows, self._options = read_rows, options
        self._points_are_decimal = points_are_decimal
        self._header = header
        self._last_header_row = header.number
        below = next(self._body(), None)
        units = below if below and is_unit_row(below, header) else None
        self._last_header_row = (units or header).number
        self.columns = read_header(header, units, options.carry)
        fields = {column.field: column.header for column in self.columns if column.field}
        self.table = Table(self._drives(), fields)

    def _body(self) -> Iterator[GridRow]:
        for row in self._read_rows():
            if row.number > self._last_header_row and (row.fault or any(map(text_of, row.cells))):
                yield row

    def _decimal_mark(self, written: str) -> Mark | None:
        """For a number such as 1,450, in which `written` is the only mark."""
        if self._options.decimal:
            return "." if self._options.decimal == "point" else ","
        marks = self._proven_marks
        if not marks and self._points_are_decimal and written == ".":
            return "."
        return None if len(marks) != 1 else "." if "." in marks else ","

    @cached_property
    def _proven_marks(self) -> set[str]:
        places = [place for place, column in enumerate(self.columns) if holds_numbers(column)]
        cells = (
            row.cells[place] for row in self._body() for place in places if place < len(row.cells)
        )
        return marks_in(text_of(c) for c in cells if isinstance(c, str) and not c.isdigit())

    def _drives(self) -> Iterator[InputRow]:
        inputs: list[tuple[int, str, Callable[[Cell], Any], dict[Cell, Any]]] = [
            (place, column.field, reader_for(column, self._decimal_mark), {})
            for place, column in enumerate(self.columns)
            if column.field
        ]
        own = [(place, c.header) for place, c in enumerate(self.columns) if not c.field]
        width, filled = len(self.columns), set[str]()
        for number, cells, fault, _ in self._body():
            errors = [FieldError(pointer="", detail=fault)] if fault else []
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            elif len(cells) > width:
                errors += _beyond_the_header(cells, width)
            fields = {}
            for place, field, read, seen in inputs:
                cell = cells[place]
                value = seen.get(cell, _UNSEEN)
                if value is _UNSEEN:
                    try:
                        value = read(cell)
                    except CellError as error:
                        detail = f"{quoted(text_of(cell))} {error}."
                        errors.append(FieldError(pointer=f"/{field}", detail=detail))
                        continue
                    if len(seen) < _REMEMBERED_CELLS and len(str(cell)) < 64:
                        seen[cell] = value
                if value is not None:
                    fields[field] = value
            if "profile" not in fields and _TOTAL.fullmatch(fields.get("reference", "")):
                errors.append(FieldError(pointer="/reference", detail="This is a row of sums."))
            extra = None
            if own:
                extra = {header: text for place, header in own if (text := text_of(cells[place]))}
                filled.update(extra)
            problem = None
            if errors:
                self._refuse_another_header(number, cells)
                problem = ProblemError.listing("invalid-request", errors).problem.model_dump()
            yield InputRow(number, fields, extra or None, problem)
        self._report(own, filled)

    def _refuse_another_header(self, number: int, cells: list[Cell]) -> None:
        """The rows under it would be read in the first header's order and units."""
        pairs = zip_longest(cells, self._header.cells, fillvalue="")
        differs = any(text_of(own) != text_of(first) for own, first in pairs)
        if differs and header_score(cells) >= _SURELY_A_HEADER:
            raise ProblemError.of(
                "invalid-table",
                f"Rows {self._header.number} and {number} are two different headers. "
                "Give each table a file of its own.",
            )

    def _report(self, own: list[tuple[int, str]], filled: set[str]) -> None:
        names = [header for place, header in own if header in filled or header != unnamed(place)]
        self.table.extra_columns += names
        if names:
            self.table.warnings.append(
                f"Not inputs, and only carried through: {', '.join(map(quoted, names))}."
            )
        if assumed := list(chain.from_iterable(map(_assumed_unit, self.columns))):
            self.table.warnings.append(
                f"Numbers without a unit were read as: {', '.join(assumed)}."
            )


def _assumed_unit(column: Column) -> Iterator[str]:
    suffix = split_field(column.field or "")[1]
    if suffix and not column.unit:
        yield f"{column.header} in {QUANTITIES[suffix].label}"


def _beyond_the_header(cells: list[Cell], width: int) -> list[FieldError]:
    """Cells that have slipped to the right, as after a decimal comma between commas."""
    for place in range(width, len(cells)):
        if text := text_of(cells[place]):
            detail = (
                f"{quoted(text)} stands under no header, so cells may have shifted. "
                "Name the column, or put quotes round any cell that holds the separator."
            )
            return [FieldError(pointer="", detail=detail, column=unnamed(min(place, 16_383)))]
    return []
