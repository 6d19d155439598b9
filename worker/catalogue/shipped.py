"""Reads the tables that ship in `data/`."""

import csv
from functools import cache
from importlib.resources import files
from typing import Any

from schemas.catalogue import TABLES, CatalogueDocument
from schemas.validation import validate

_TEXT_COLUMNS = frozenset(
    ("family", "profile", "construction", "self_tracking", "tooth_force_table", "assumed")
) | {"table", "source", "key", "document"}


@cache
def shipped_document() -> CatalogueDocument:
    """Each row is valid; the rows are not yet checked against each other."""
    tables = {table: _read(table) for table in TABLES if table != "derate"}
    return validate(CatalogueDocument, tables, "invalid-catalogue")


def _read(table: str) -> list[dict[str, Any]]:
    text = files("worker.catalogue").joinpath("data", f"{table}.csv").read_text("utf-8-sig")
    return [
        {column: _value(column, cell) for column, cell in row.items() if cell}
        for row in csv.DictReader(text.splitlines())
    ]


def _value(column: str, cell: str) -> str | float:
    try:
        return cell if column in _TEXT_COLUMNS else float(cell)
    except (TypeError, ValueError):
        return cell  # Validation names the row and the column.
