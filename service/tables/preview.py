"""Shows how a file would be read, and reads the mapping that answers it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from schemas.hints import hint_for_field
from schemas.previews import ColumnMapping, ColumnUse, MappableField, Preview, PreviewColumn
from schemas.problems import FieldError, ProblemError, quoted
from schemas.requests import REQUEST_FIELDS, REQUEST_MODELS
from schemas.units import QUANTITIES, split_field
from service.tables.meaning.evidence import sign_of
from service.tables.model import Column, ReadOptions, Table
from service.tables.reading import open_table

_IN_DOUBT = "makes some rows a problem, until they state what it says or it is mapped to be carried"


def column_mapping(data: Any) -> ColumnMapping:
    if not isinstance(data, dict):
        raise ProblemError.at("/columns", 'Must be a JSON object such as {"Leistung": "power_kw"}.')
    for header, field in data.items():
        if field is not None and not (isinstance(field, str) and field in REQUEST_FIELDS):
            hint = hint_for_field(str(field), REQUEST_FIELDS)
            detail = f"{quoted(field)}, for {quoted(header)}, is no field.{hint}"
            raise ProblemError.at("/columns", detail)
    return data


def preview(path: Path, options: ReadOptions) -> Preview:
    """Reads to the end, since a fault of the whole file may show only there."""
    blamed = set[str | None]()
    with open_table(path, replace(options, preview=True)) as table:
        try:
            for row in table.rows:
                if row.problem:
                    blamed.update(error.get("column") for error in row.problem["errors"])
        except ProblemError as error:
            if not table.read_as:
                raise
            table.faults += error.problem.errors or [FieldError(pointer="", detail=str(error))]
    if table.read_as and not table.columns and not table.faults:
        table.faults.append(FieldError(pointer="", detail="No column is an input. Map them."))
    # These stay out of the mapping: null there would say that a remark like "SF 2.0" means nothing.
    doubted = [c for c in table.read_as if c.header in blamed and not (c.field or c.fault)]
    for column in doubted:
        column.note = _IN_DOUBT
        table.warnings.append(f"Column {quoted(column.header)} {_IN_DOUBT}.")
    return Preview(
        columns=[_shown(column, table) for column in table.read_as],
        mapping={c.header: c.field for c in table.read_as if not (c.fault or c in doubted)},
        faults=table.faults,
        warnings=table.warnings,
        guessed_encoding=table.guessed_encoding,
        fields=[MappableField(name=name, description=_described(name)) for name in REQUEST_FIELDS],
    )


def _shown(column: Column, table: Table) -> PreviewColumn:
    has_numbers = column.header in table.unused_columns or any(
        sign_of(value).kind == "number" for value in column.values
    )
    use: ColumnUse = "input" if column.field else "unused" if has_numbers else "carried"
    suffix, remark = split_field(column.field or "")[1], column.fault or column.note
    return PreviewColumn(
        header=column.header,
        field=None if column.fault else column.field,
        unit=column.unit or (QUANTITIES[suffix].label if suffix else ""),
        use="unclear" if column.fault else use,
        choices=list(column.choices or filter(None, [column.field])),
        values=list(column.values),
        message=remark and f"This column {remark}.",
        doubt=column.doubt and f"This column {column.doubt}.",
    )


def _described(field: str) -> str:
    text = REQUEST_FIELDS[field].description or f"One of {', '.join(REQUEST_MODELS)}."
    return " ".join(text.replace("`", "").split())
