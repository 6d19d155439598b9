"""`beltsizer recalculate`."""

import re
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import islice
from pathlib import Path

import orjson

from schemas.batches import Mode
from service.cli.batch import (
    Source,
    await_job,
    facts_of,
    on_disk,
    size_locally,
    size_remotely,
    table_format,
)
from service.cli.client import Client
from service.cli.exits import CommandError
from service.cli.files import LocalCatalogues, remote_catalogue
from service.cli.local_batch import LocalBatch
from service.cli.output import deliver, progress, report
from service.cli.stored_rows import holds_results, numbered_lines, stored_row
from service.tables.layouts import CHANGES, DRIVES
from service.tables.writing import Export, write
from worker.batch.chunks import recalculation_chunk
from worker.batch.lines import Lines, pack

_JOB_ID = re.compile(r"[0-9a-f]{32}")
_ROWS_PER_CHUNK = 250


def recalculate_remotely(
    source: Source,
    url: str,
    catalogues: tuple[str | None, str],
    mode: Mode,
    outs: tuple[Path | None, Path | None],
) -> None:
    """`catalogues` is the old and the new one; `outs` the files for changes and for results."""
    (out, results), client = outs, Client(url)
    formats = [table_format(each, source.file) for each in outs]
    how = orjson.dumps({"catalogue": remote_catalogue(client, catalogues[1]), "mode": mode})
    job_id = str(source.file)
    if not _JOB_ID.fullmatch(job_id):
        with on_disk(source.file) as file:
            if holds_results(file):
                raise CommandError("With --url, give the batch's job ID or its file of drives.")
            job_id = size_remotely(client, file, source, catalogues[0]).id
    job = await_job(client, client.submit(f"/v1/jobs/{job_id}/recalculations", lambda: how))
    deliver(client.download(job.links["changes"], format=formats[0]), out)
    if results:
        deliver(client.download(job.links["results"], format=formats[1]), results)
    report(job.counts, "drives")
    report(
        orjson.loads(b"".join(client.download(job.links["changes"], limit="1")))["counts"],
        "changes",
    )


def recalculate_locally(
    source: Source,
    catalogues: tuple[str | None, str],
    mode: Mode,
    outs: tuple[Path | None, Path | None],
) -> None:
    out, results = outs
    formats = [table_format(each, source.file) for each in outs]
    new = LocalCatalogues(catalogues[1])
    catalogue = new.require(new.default)
    with ExitStack() as stack:
        file, total = stack.enter_context(on_disk(source.file)), None
        if holds_results(file):
            extra_columns: list[str] = []
            earlier = _stored_chunks(file, extra_columns)
        else:
            before = stack.enter_context(LocalBatch())
            extra_columns = size_locally(
                before, file, source, LocalCatalogues(catalogues[0])
            ).extra_columns
            earlier = (before.chunk("rows", n) for n in range(len(before.listing("rows").tags)))
            total = before.counts.total()
        after = stack.enter_context(LocalBatch())
        with progress("Recalculating") as show:
            chunks = (recalculation_chunk(lines, mode, new.default, catalogue) for lines in earlier)
            after.run(chunks, [catalogue], lambda done: show(done, total))
        rows, changes, facts = (
            after.listing("rows"),
            after.listing("changes"),
            facts_of(new, [], []),
        )
        deliver(write(Export(CHANGES, changes.lines(), extra_columns, facts), formats[0]), out)
        if results:
            deliver(write(Export(DRIVES, rows.lines(), extra_columns, facts), formats[1]), results)
        report(rows.counts(), "drives")
        report(changes.counts(), "changes")


def _stored_chunks(file: Path, extra_columns: list[str]) -> Iterator[Lines]:
    """Adds the caller's own columns to the list as it meets them."""
    lines = numbered_lines(file)
    while group := list(islice(lines, _ROWS_PER_CHUNK)):
        for number, line in group:
            own = stored_row(number, line).extra or ()
            extra_columns += [name for name in own if name not in extra_columns]
        # Only the number of tags matters to a recalculation.
        yield Lines(bytes(len(group)), pack([line for _, line in group]))
