"""Turns rows of cells, from CSV or a workbook, into drives."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import chain, islice, zip_longest
from typing import Any

from schemas.batches import InputRow
from schemas.problems import FieldError, ProblemError, quoted
from service.tables.cells import reader_for, takes_numbers
from service.tables.evidence import has_a_load, mentioned_belt, sign_of
from service.tables.headers import header_score, meaning_of, unnamed
from service.tables.headings import (
    SURELY_A_HEADER,
    MergedRanges,
    header_rows,
    headings_of,
    unbracketed,
)
from service.tables.model import (
    HEADER_WITHIN_ROWS,
    UNUSED_NUMBERS,
    Cell,
    Column,
    GridRow,
    ReadOptions,
    Table,
    text_of,
)
from service.tables.numbers import CellError, Mark, marks_in
from service.tables.row_rules import (
    Footers,
    is_stated_belt,
    only_application,
    repeats_ratio,
    surcharges_in,
)
from service.tables.stray_figures import figures_in, is_among, surcharge_named, worded_figures_in
from service.tables.survey import Survey
from service.tables.units import QUANTITIES, factor, split_field
from service.tables.vocabulary import TOTALS, key_of

# Most columns repeat a few values, so each remembers some.
_REMEMBERED_CELLS = 4096
_UNSEEN = object()
_SURVEYED_ROWS = 200
_MOST_LISTED_ROWS = 10
# A label and its figure may happen to stand under inputs.
_MOST_INPUTS_IN_A_REMARK = 2


class Grid:
    """`read_rows` may be called again: a decimal mark can take the whole file to settle."""

    def __init__(
        self,
        read_rows: Callable[[], Iterator[GridRow]],
        header: GridRow,
        options: ReadOptions,
        *,
        points_are_decimal: bool = False,
        merged: MergedRanges = tuple,
    ) -> None:
        self._read_rows, self._options = read_rows, options
        self._points_are_decimal = points_are_decimal
        self._header = header
        top = list(islice(read_rows(), HEADER_WITHIN_ROWS + _SURVEYED_ROWS))
        ranges = cache(lambda: list(merged()))
        stack = header_rows(top, header, ranges)
        self.last_header_row = stack[-1].number
        headings = headings_of(stack, header, ranges)
        self._headings = headings
        self._is_in_every_drive = cache(self._is_filled_throughout)
        title = [row for row in top if row.number < stack[0].number]
        figures = list(figures_in(title))
        worded = worded_figures_in(title, self._is_in_every_drive)
        figures += [each for each in worded if not is_among(each, figures)]
        self._width = len(headings)
        self._figures = [each.figure for each in figures if each.figure is not None]
        first = [self._fitted(row.cells) for row in top if self._is_in_body(row)]
        self._survey = Survey([*headings, *figures], first, options, header.number)
        self.columns = self._survey.columns
        # The rows that each note is about.
        self._noted: dict[str, list[int]] = defaultdict(list)
        fields = {column.field: column.header for column in self.columns if column.field}
        self.table = Table(self._drives(), fields, read_as=self.columns, faults=self._survey.faults)

    def _is_in_body(self, row: GridRow) -> bool:
        return row.number > self.last_header_row and bool(row.fault or any(map(text_of, row.cells)))

    def _body(self) -> Iterator[GridRow]:
        return filter(self._is_in_body, self._read_rows())

    def _is_filled_throughout(self, field: str) -> bool:
        """Whether every drive has a cell in the column of this factor or start."""
        mapping = self._options.columns or {}
        places = [
            place
            for place, each in enumerate(self._headings)
            if mapping.get(each.header) == field
            or (each.header not in mapping and field in map(surcharge_named, each.names))
        ]
        drives = (
            [sign_of(cell).kind for cell in row.cells] + ["empty"] * len(self._headings)
            for row in self._body()
        )
        return bool(places) and all(
            kinds[places[0]] != "empty" for kinds in drives if kinds.count("number") > 1
        )

    def _fitted(self, cells: list[Cell]) -> list[Cell]:
        """One cell for each column."""
        if len(cells) == self._width and not self._figures:
            return cells
        return [*cells[: self._width], *[""] * (self._width - len(cells)), *self._figures]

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
        places = [
            place for place, c in enumerate(self.columns[: self._width]) if takes_numbers(c.field)
        ]
        cells = (
            row.cells[place] for row in self._body() for place in places if place < len(row.cells)
        )
        return marks_in(text_of(c) for c in cells if isinstance(c, str) and not c.isdigit())

    def _drives(self) -> Iterator[InputRow]:
        placed = list(enumerate(self.columns))
        inputs: list[tuple[int, str, Callable[[Cell], Any], dict[Cell, Any]]] = [
            (place, column.field, reader_for(column, self._decimal_mark), {})
            for place, column in placed
            if column.field
        ]
        inputs += [
            (place, "reference", reader_for(Column("", "reference"), self._decimal_mark), {})
            for place, column in placed
            if column.is_also_reference
        ]
        own = [(place, column) for place, column in placed if _is_carried(column)]
        ratios = [
            (place, column)
            for place, column in placed
            if column.field in ("ratio", "driven_speed_rpm") and not column.outright
        ]
        ratios.sort(key=lambda pair: pair[1].field == "ratio")
        named = tuple(self.table.columns)
        footers, filled, numeric = Footers(named), set[str](), set[str]()
        for row in self._body():
            number, cells = row.number, self._fitted(row.cells)
            errors = [FieldError(pointer="", detail=row.fault)] if row.fault else []
            if len(row.cells) > self._width:
                errors += _beyond_the_header(row.cells, self._width)
            fields = _read_fields(cells, inputs, errors)
            if errors:
                self._refuse_another_header(number, row.cells)
                self._refuse_other_units(number, cells)
            if len(fields) <= _MOST_INPUTS_IN_A_REMARK or float not in map(type, fields.values()):
                self._refuse_factor_below(row)
            if not row.fault and footers.is_footer(row.cells, fields):
                self._noted["Skipped as sums or footers"].append(number)
                continue
            if "profile" not in fields and _is_named_total(fields):
                errors.append(FieldError(pointer="/reference", detail="This is a row of sums."))
            if row.hidden:
                self._noted["Hidden in the workbook, and sized like the others"].append(number)
            self._survey.watch(number, cells)
            if "application" not in fields and (name := only_application(tuple(fields), named)):
                fields["application"] = name
                self._noted[f"Read as application {name}, the only one that fits"].append(number)
            carried = own + _without_repeated_ratios(ratios, fields, errors) if ratios else own
            extra, unused = {}, []
            for place, column in carried:
                if text := text_of(cells[place]):
                    extra[column.header] = text
                    sign = sign_of(cells[place])
                    if sign.kind == "number" and not _is_reference(column, text, fields):
                        unused.append(column.header)
                    elif surcharges_in(text) or (sign.may_hold_a_load and has_a_load(text)):
                        unused.append(column.header)
                        errors += _check_remark(column, text, fields)
                    if sign.kind in ("belt", "mention", "partial"):
                        errors += self._check_named_belt(number, column, text, fields)
            filled.update(extra)
            numeric.update(unused)
            problem = None
            if errors:
                problem = ProblemError.listing("invalid-request", errors).problem.model_dump()
                # The bad cells go along as text, so that the results can show them.
                bad = {error.pointer[1:] for error in errors}
                fields = {f: text_of(cells[at]) for at, f, _, _ in inputs if f in bad} | fields
            yield InputRow(number, fields, extra or None, problem, unused or None)
        self._report(filled, numeric)

    def _check_named_belt(
        self, number: int, column: Column, text: str, fields: dict[str, Any]
    ) -> list[FieldError]:
        named = mentioned_belt(text)
        is_stated = is_stated_belt(named, fields) if named else True
        if is_stated is None and not column.told:
            detail = (
                f"{quoted(text)} names a belt, and another might be chosen in its place. "
                "Give it in a column belt, or carry this column with the option carry."
            )
            return [FieldError(pointer="", detail=detail, column=column.header)]
        if not is_stated:
            note = f"The belt that {quoted(column.header)} names is not the one that was checked"
            self._noted[note].append(number)
        return []

    def _refuse_factor_below(self, row: GridRow) -> None:
        """A factor or a start in a footer may be meant for the drives above it."""
        told = {*map(key_of, (*self._options.carry, *(self._options.columns or ())))}
        figures = [each for each in figures_in([row]) if surcharge_named(each.names[0])]
        if row.cells != self._header.cells:
            worded = worded_figures_in([row], self._is_in_every_drive)
            figures += [each for each in worded if not is_among(each, figures)]
        for figure in figures:
            if not told & {key_of(figure.header), key_of(figure.names[0])}:
                detail = (
                    f"{quoted(figure.header)} stands outside the table, and may apply to every "
                    "row. Give it a column; or, if it is only a note, list it in the option carry."
                )
                error = FieldError(pointer="", detail=detail, row=row.number)
                raise ProblemError.listing("invalid-table", [error])

    def _refuse_another_header(self, number: int, cells: list[Cell]) -> None:
        """The rows under it would be read in the first header's order and units."""
        pairs = zip_longest(cells, self._header.cells, fillvalue="")
        differs = any(text_of(own) != text_of(first) for own, first in pairs)
        if differs and header_score(cells) >= SURELY_A_HEADER:
            raise ProblemError.of(
                "invalid-table",
                f"Rows {self._header.number} and {number} are two different headers. "
                "Give each table a file of its own.",
            )

    def _refuse_other_units(self, number: int, cells: list[Cell]) -> None:
        """The rows under it would be read in the header's units."""
        stated = [
            (unbracketed(text_of(cell)), column.unit, suffix)
            for cell, column in zip(cells, self.columns, strict=True)
            if (suffix := split_field(column.field or "")[1])
        ]
        if any(sign_of(text).kind == "number" for text, _, _ in stated):
            return
        for text, unit, suffix in stated:
            if factor(text, suffix) not in (None, factor(unit, suffix) if unit else 1):
                raise ProblemError.of(
                    "invalid-table",
                    f"Row {number} gives other units than the header, such as {quoted(text)}. "
                    "Give each table a file of its own.",
                )

    def _report(self, filled: set[str], numeric: set[str]) -> None:
        table, columns = self.table, self.columns
        own = [
            column
            for place, column in enumerate(columns)
            if column.header in filled or (_is_carried(column) and column.header != unnamed(place))
        ]
        table.extra_columns += [column.header for column in own]
        table.unused_columns += [column.header for column in own if column.header in numeric]
        headers = {column.header for column in columns}
        lists = {
            "Not inputs, and only carried through": [quoted(c.header) for c in own if not c.field],
            UNUSED_NUMBERS: map(quoted, table.unused_columns),
            "Read as inputs": [
                f"{quoted(c.header)} as {c.field}"
                for c in columns
                if c.field and not (c.outright or c.told or c.header == c.field)
            ],
            "Numbers without a unit were read as": chain.from_iterable(map(_assumed_unit, columns)),
            "In the mapping, but not in the file": [
                quoted(header) for header in self._options.columns or () if header not in headers
            ],
            **{note: _rows_in_brief(rows) for note, rows in self._noted.items()},
        }
        for title, items in lists.items():
            if text := ", ".join(items):
                table.warnings.append(f"{title}: {text}.")
        table.warnings += [f"Column {quoted(c.header)} {c.note}." for c in columns if c.note]


def _is_reference(column: Column, text: str, fields: dict[str, Any]) -> bool:
    """In results that are sent again, the position stands beside the reference that it gave."""
    meaning = text == fields.get("reference") and meaning_of(column.header)
    return column.field == "reference" or bool(meaning and meaning.fields == ("reference",))


def _check_remark(column: Column, text: str, fields: dict[str, Any]) -> list[FieldError]:
    lacking = [field for field in surcharges_in(text) if field not in fields]
    if column.told or not lacking:
        return []
    detail = (
        f"{quoted(text)} gives a load that the row's inputs lack. "
        f"Give it in a column {lacking[0]}, or carry this column with the option carry."
    )
    return [FieldError(pointer="", detail=detail, column=column.header)]


def _is_named_total(fields: dict[str, Any]) -> bool:
    """Such a row has a speed, so it is not skipped: every column may have been added up."""
    return "belt" not in fields and key_of(fields.get("reference", "")) in TOTALS


def _is_carried(column: Column) -> bool:
    """A part number that serves as the reference also keeps its own column in the output."""
    return not column.field or (column.field == "reference" and not column.outright)


def _read_fields(
    cells: list[Cell],
    inputs: list[tuple[int, str, Callable[[Cell], Any], dict[Cell, Any]]],
    errors: list[FieldError],
) -> dict[str, Any]:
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
    return fields


def _without_repeated_ratios(
    ratios: list[tuple[int, Column]], fields: dict[str, Any], errors: list[FieldError]
) -> list[tuple[int, Column]]:
    """Takes out of `fields` what only repeats the ratio, and gives those columns."""
    repeated = []
    for place, column in ratios:
        field = column.field or ""
        agrees = repeats_ratio(field, fields)
        if agrees:
            del fields[field]
            repeated.append((place, column))
        elif agrees is not None:
            detail = "This contradicts the row's teeth or ratio. If it is a gearbox's, carry it."
            errors.append(FieldError(pointer=f"/{field}", detail=detail))
    return repeated


def _rows_in_brief(rows: list[int]) -> list[str]:
    more = len(rows) - _MOST_LISTED_ROWS
    listed = ", ".join(map(str, rows[:_MOST_LISTED_ROWS]))
    return [f"row{'s' * (len(rows) > 1)} {listed}" + f" and {more:,} more" * (more > 0)]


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
