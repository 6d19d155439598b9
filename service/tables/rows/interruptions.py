"""Refuses a table for a row that changes what the other rows mean."""

from collections.abc import Callable, Sequence
from itertools import zip_longest

from schemas.problems import FieldError, ProblemError, quoted
from schemas.units import split_field
from service.tables.meaning.evidence import sign_of
from service.tables.meaning.headers import header_score
from service.tables.meaning.headings import SURELY_A_HEADER, unbracketed
from service.tables.meaning.stray_figures import surcharges_in_footer
from service.tables.meaning.units import factor
from service.tables.meaning.vocabulary import key_of
from service.tables.model import Cell, Column, GridRow, ReadOptions, text_of


def refuse_another_header(row: GridRow, header: GridRow) -> None:
    """The rows under it would be read in the first header's order and units."""
    pairs = zip_longest(row.cells, header.cells, fillvalue="")
    differs = any(text_of(own) != text_of(first) for own, first in pairs)
    if differs and header_score(row.cells) >= SURELY_A_HEADER:
        raise ProblemError.of(
            "invalid-table",
            f"Rows {header.number} and {row.number} are two different headers. "
            "Give each table a file of its own.",
        )


def refuse_other_units(number: int, cells: Sequence[Cell], columns: Sequence[Column]) -> None:
    """The rows under it would be read in the header's units."""
    stated = [
        (unbracketed(text_of(cell)), column.unit, suffix)
        for cell, column in zip(cells, columns, strict=True)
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


def refuse_factor_below(
    rows: Sequence[GridRow], options: ReadOptions, is_in_every_drive: Callable[[str], bool]
) -> None:
    """A factor or a start in a footer may be meant for the drives above it."""
    for figure in surcharges_in_footer(rows, is_in_every_drive):
        nulls = (header for header, field in (options.columns or {}).items() if field is None)
        told = {*map(key_of, options.carry if options.is_check else (*options.carry, *nulls))}
        if not told & {key_of(figure.header), key_of(figure.names[0])}:
            detail = (
                f"{quoted(figure.header)} stands outside the table, and may apply to every "
                "row. Give it a column; or, if it is only a note, list it in the option carry."
            )
            error = FieldError(pointer="", detail=detail, row=rows[-1].number, column=figure.header)
            raise ProblemError.listing("invalid-table", [error])
