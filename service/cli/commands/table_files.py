"""Saves a table of results, and shows how far a workbook has been built."""

from pathlib import Path

from schemas.jobs import Job
from service.cli.commands.output import deliver, progress
from service.client.connection import Connection
from service.tables.output.writing import Export, Format, write

_BUILDING = "Building the workbook"


def save_table(export: Export, rows: int, format_: Format, out: Path | None) -> None:
    if format_ != "xlsx":
        deliver(write(export, format_), out)
        return
    with progress(_BUILDING) as show:
        deliver(write(export, format_, lambda done: show(done, rows)), out)


def download_table(
    client: Connection, job: Job, link: str, format_: Format, out: Path | None, **only: str
) -> None:
    if format_ != "xlsx":
        deliver(client.download(job, link, None, format=format_, **only), out)
        return
    with progress(_BUILDING) as show:
        deliver(client.download(job, link, show, format=format_, **only), out)
