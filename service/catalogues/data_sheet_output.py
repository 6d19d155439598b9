"""Writes the blank template for one belt."""

import io
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from service.catalogues import data_sheet as layout
from service.catalogues.columns import sheet_columns

_INPUT = {"bg_color": "#FFF9DB", "border": 1, "border_color": "#B8B8B8"}
_HELP = {"font_color": "#5A6470", "font_size": 9}


@cache
def blank_data_sheet() -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("belt")
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.set_margins(0.4, 0.4, 0.4, 0.4)
        sheet.fit_to_pages(1, 1)
        sheet.set_column(0, 0, 33)
        sheet.set_column(1, layout.LAST_COLUMN - 1, 10.5)
        _write_text(book, sheet)
        _write_inputs(book, sheet)
    return content.getvalue()


def _write_text(book: Any, sheet: Any) -> None:
    heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#2F4B66"})
    beside = book.add_format(_HELP | {"indent": 1})
    below = book.add_format(_HELP | {"valign": "top"})
    header = book.add_format({"bold": True, "font_size": 9, "align": "right"})
    formats = {(1, 1): book.add_format({"bold": True, "font_size": 16})}
    formats |= {layout.help_cell(figure): beside for figure in layout.SINGLES}
    formats |= {layout.help_cell(figure): below for figure in layout.PER_WIDTH}
    formats |= {(layout.CURVE.row, at): header for at in layout.VALUE_COLUMNS}
    formats[layout.help_cell(layout.LENGTHS)] = book.add_format(_HELP)
    for row in layout.HEADINGS:
        sheet.write_row(row - 1, 0, [None] * layout.LAST_COLUMN, heading)
        formats[row, 1] = heading
    top = layout.help_cell(layout.CURVE)[0] - 1
    wrapped = book.add_format(_HELP | {"text_wrap": True, "valign": "top"})
    sheet.merge_range(top, 0, top + 5, 0, "", wrapped)
    formats[layout.help_cell(layout.CURVE)] = wrapped
    sheet.set_row(0, 24)
    for (row, column), text in layout.printed_text().items():
        sheet.write_string(row - 1, column - 1, text, formats.get((row, column)))


def _write_inputs(book: Any, sheet: Any) -> None:
    number = book.add_format(_INPUT)
    single = book.add_format(_INPUT | {"align": "left"})
    text = book.add_format(_INPUT | {"num_format": "@"})
    at = layout.VALUE_COLUMN - 1
    for figure in layout.SINGLES:
        row, column = figure.row - 1, sheet_columns().get(figure.table, {}).get(figure.field)
        is_text = column is None or column.kind == "string"
        sheet.merge_range(row, at, row, at + 1, "", text if is_text else single)
        choices = list(column.choices if column else ())
        if figure.field == "force_unit":
            choices = list(layout.FORCE_UNITS)
        if choices:
            sheet.data_validation(row, at, row, at, {"validate": "list", "source": choices})
    cells = [(figure.row, each) for figure in layout.PER_WIDTH for each in layout.VALUE_COLUMNS]
    cells += [(row, each + right) for row, each in layout.CURVE_CELLS for right in (0, 1)]
    for row, each in cells + layout.LENGTH_CELLS:
        sheet.write_blank(row - 1, each - 1, None, number)
