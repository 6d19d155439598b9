"""Writes a catalogue as a workbook, with a sheet for each table."""

import io
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel
from xlsxwriter import Workbook

from schemas.catalogue import CatalogueDocument
from service.catalogues.columns import HEAD_SHEET, Column, sheet_columns
from service.tables.output.xlsx_book import ROWS_PER_SHEET, write_text

_WIDEST_COLUMN = 80


def workbook_of(document: CatalogueDocument) -> bytes:
    """A catalogue that is read back from this workbook has the same ID."""
    content = io.BytesIO()
    with Workbook(content, {"constant_memory": True}) as book:
        for name, columns in sheet_columns().items():
            rows = [document] if name == HEAD_SHEET else getattr(document, name)
            _write_sheet(book, name, columns, rows)
    return content.getvalue()


def _write_sheet(
    book: Any, title: str, columns: dict[str, Column], rows: Sequence[BaseModel]
) -> None:
    sheet = book.add_worksheet(title)
    sheet.freeze_panes(1, 0)
    heading = book.add_format({"bold": True, "bg_color": "#DDE5EE"})
    text = book.add_format({"num_format": "@"})
    for at, (name, column) in enumerate(columns.items()):
        is_text = column.kind == "string"
        widest = max((len(getattr(row, name) or "") for row in rows if is_text), default=0)
        width = min(max(widest, len(name), 10) + 3, _WIDEST_COLUMN)
        sheet.set_column(at, at, width, text if is_text else None)
        sheet.write_string(0, at, name, heading)
        if column.help:
            hint = {"validate": "any", "input_message": column.help[:255]}
            sheet.data_validation(0, at, 0, at, hint)
        if column.choices:
            choices = {"validate": "list", "source": list(column.choices)}
            sheet.data_validation(1, at, ROWS_PER_SHEET, at, choices)
    for number, row in enumerate(rows, 1):
        for at, name in enumerate(columns):
            _write_cell(sheet, number, at, getattr(row, name))


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    if isinstance(value, bool):
        sheet.write_string(row, column, "yes" if value else "no")
    elif isinstance(value, str):
        write_text(sheet, row, column, value)
    elif value is not None and float(f"{value:.15g}") != value:
        # A spreadsheet keeps 15 digits of a number, and the ID depends on them all.
        sheet.write_string(row, column, repr(value))
    elif value is not None:
        sheet.write_number(row, column, value)
