"""`beltsizer batch --preview`."""

import json
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from schemas.previews import Preview, PreviewColumn
from service.cli.commands.batch import on_disk, read_options, upload_of
from service.cli.commands.files import LocalCatalogues
from service.cli.commands.output import deliver, format_of
from service.cli.commands.source import Source
from service.cli.exits import complain, printable
from service.client.connection import Connection, parsed
from service.tables.preview import preview


def run_preview(source: Source, out: Path | None, url: str | None, catalogue: str | None) -> None:
    format_of(out, ["json"], source.file)
    with on_disk(source.file) as file:
        if url:
            client = Connection(url)
            form, headers = upload_of(client, file, source, catalogue)
            body = client.call("POST", "/v1/batches/preview", form, headers=headers)
            shown = parsed(Preview, body)
        else:
            shown = preview(file, read_options(source, LocalCatalogues(catalogue)))
    table = Table("Column", "Read as", "Values", box=None)
    for column in shown.columns:
        texts = (column.header, _read_as(column), " | ".join(column.values[:3]))
        table.add_row(*(Text(printable(text)) for text in texts))
    if shown.columns:
        Console(highlight=False).print(table)
    for warning in shown.warnings:
        complain(f"Note: {warning}")
    for fault in shown.faults:
        complain(f"A batch would be refused: {fault.detail}")
    if out:
        deliver([json.dumps(shown.mapping, indent=1, ensure_ascii=False).encode(), b"\n"], out)


def _read_as(column: PreviewColumn) -> str:
    if column.field:
        return f"{column.field} (in {column.unit})" if column.unit else column.field
    if column.use == "unclear" and column.choices:
        return f"unclear: {' or '.join(column.choices)}?"
    return column.use
