"""Saves a table of results, and shows how far a workbook has been built."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from schemas.batches import TableFormat
from schemas.jobs import Job
from service.cli.commands.output import deliver, progress
from service.client.connection import Connection
from service.tables.output.writing import WRITERS, Built, Export, write


def save_table(export: Export, rows: int, format_: TableFormat, out: Path | None) -> None:
    with _building(format_) as show:
        deliver(write(export, format_, lambda done: show(done, rows) if show else None), out)


def download_table(
    client: Connection, job: Job, link: str, format_: TableFormat, out: Path | None, **only: str
) -> None:
    with _building(format_) as show:
        deliver(client.download(job, link, show, format=format_, **only), out)


def _building(format_: TableFormat) -> AbstractContextManager[Callable[[int, int], None] | None]:
    is_built = isinstance(WRITERS[format_], Built)
    return progress("Building the workbook") if is_built else nullcontext()
