"""`beltsizer recalculate`."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import orjson

from schemas.batches import TABLE_FORMATS, Mode, TableFormat
from schemas.jobs import JOB_ID
from schemas.problems import quoted
from service.cli.commands import batch
from service.cli.commands.files import LocalCatalogues, remote_catalogue
from service.cli.commands.local_batch import LocalBatch
from service.cli.commands.output import format_of, progress, report
from service.cli.commands.source import Source
from service.cli.commands.stored_rows import holds_results, numbered_lines, stored_row
from service.cli.exits import CommandError, complain
from service.client.connection import Connection, path_of
from service.figures import what_matters
from service.tables.model import UNUSED_NUMBERS, Table
from service.tables.output.layouts import CHANGES, DRIVES
from service.tables.output.writing import Export
from worker.batch.chunks import recalculation_chunk
from worker.batch.entries import entry_of
from worker.batch.lines import Lines
from worker.batch.packing import pack
from worker.catalogue.title import Title

_ROWS_PER_CHUNK = 250
# The kinds of change that can tell of a failing or withdrawn belt as built.
_NOTABLE = ("newly_failing", "verdict_changed", "belt_changed", "belt_missing")


class Plan(NamedTuple):
    old_catalogue: str | None
    new_catalogue: str
    mode: Mode
    changes_file: Path | None
    results_file: Path | None

    def formats(self, source: Source) -> list[TableFormat]:
        changes, results = self.changes_file, self.results_file
        if changes and results and changes.resolve() == results.resolve():
            raise CommandError(f"{results} cannot hold both the changes and the results.")
        return [format_of(out, TABLE_FORMATS, source.file) for out in (changes, results)]


def recalculate_remotely(source: Source, plan: Plan, url: str) -> None:
    changes_format, results_format = plan.formats(source)
    client, job_id, warnings = Connection(url), str(source.file), list[str]()
    how = orjson.dumps(
        {"catalogue": remote_catalogue(client, plan.new_catalogue), "mode": plan.mode}
    )
    if not JOB_ID.fullmatch(job_id):
        with batch.on_disk(source.file) as file:
            if holds_results(file):
                raise CommandError("With --url, give the batch's job ID or its file of drives.")
            earlier = batch.size_remotely(client, file, source, plan.old_catalogue)
        job_id, warnings = earlier.id, earlier.warnings
    job = batch.await_job(client, client.submit(path_of(job_id, "recalculations"), lambda: how))

    batch.download_table(client, job, "changes", changes_format, plan.changes_file)
    if plan.results_file:
        batch.download_table(client, job, "results", results_format, plan.results_file)
    first_page = orjson.loads(b"".join(client.download(job, "changes", limit="1")))
    report(job.counts, "drives", warnings)
    with tempfile.TemporaryFile() as notable:
        only = ",".join(_NOTABLE)
        notable.writelines(client.download(job, "changes", format="jsonl", change=only))
        notable.seek(0)
        report(first_page["counts"], "changes", _notes_on_belts_as_built(notable))
    _conclude(first_page["counts"], Title(job.catalogue_name, job.catalogue_date))


def recalculate_locally(source: Source, plan: Plan) -> None:
    changes_format, results_format = plan.formats(source)
    new = LocalCatalogues(plan.new_catalogue)
    with batch.on_disk(source.file) as file, LocalBatch() as before, LocalBatch() as after:
        if holds_results(file):
            table = Table(iter(()))
            earlier = _stored_chunks(file, table)
        else:
            table = batch.size_locally(before, file, source, LocalCatalogues(plan.old_catalogue))
            earlier = (before.chunk("rows", n) for n in range(len(before.listing("rows").tags)))
        with progress("Recalculating") as show:
            chunks = (
                recalculation_chunk(each, plan.mode, new.default, new.chosen) for each in earlier
            )
            after.run(chunks, [new.chosen], lambda done: show(done, before.counts.total() or None))

        rows, changes = after.listing("rows"), after.listing("changes")
        facts = [*batch.facts_of(new, [], table.warnings), *what_matters(changes.counts())]
        notes = (table.extra_columns, facts, table.unused_columns)
        export = Export(CHANGES, changes.entries(), *notes)
        batch.save_table(export, changes.count(), changes_format, plan.changes_file)
        if plan.results_file:
            export = Export(DRIVES, rows.entries(), *notes)
            batch.save_table(export, rows.count(), results_format, plan.results_file)
        report(rows.counts(), "drives", table.warnings)
        report(changes.counts(), "changes", _notes_on_belts_as_built(changes.lines(_NOTABLE)))
        _conclude(changes.counts(), new.title)


def _conclude(changes: Mapping[str, int], catalogue: Title) -> None:
    facts = [("Catalogue", str(catalogue)), *what_matters(changes)]
    complain(" ".join(f"{name}: {text}." for name, text in facts))


def _notes_on_belts_as_built(changes: Iterable[bytes]) -> Iterator[str]:
    """Counts the failing belts as built and the withdrawals, which no other count shows."""
    covered = withdrawn = 0
    for change in map(orjson.loads, changes):
        as_built = change.get("as_built")
        if as_built and as_built["verdict"] != "pass" and change["after"]["verdict"] == "pass":
            covered += 1
        withdrawn += bool(change.get("withdrawn"))
    if covered:
        yield f"Drives that pass as resized, but not as built: {covered:,}."
    if withdrawn:
        yield f"Drives whose length or width is withdrawn: {withdrawn:,}."


def _stored_chunks(file: Path, table: Table) -> Iterator[Lines]:
    """Adds the caller's own columns to the table as it meets them."""
    lines = numbered_lines(file)
    while group := list(islice(lines, _ROWS_PER_CHUNK)):
        entries = []
        for number, line in group:
            row, members = stored_row(number, line)
            entries.append(entry_of(members))
            table.extra_columns += [n for n in row.extra or () if n not in table.extra_columns]
            table.unused_columns += [n for n in row.unused if n not in table.unused_columns]
        # Only the number of tags matters to a recalculation.
        yield Lines(bytes(len(group)), pack(entries))
    if table.unused_columns:
        table.warnings.append(f"{UNUSED_NUMBERS}: {', '.join(map(quoted, table.unused_columns))}.")
