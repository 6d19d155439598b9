"""Writes stored rows or changes in constant memory. `WRITERS` has a row for each format."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeVar

from schemas.batches import TABLE_FORMATS, Findings, TableFormat
from service.files import blocks
from service.tables.output.csv_output import csv_header, csv_rows, unambiguous
from service.tables.output.input_columns import INPUTS, input_columns
from service.tables.output.layouts import FIELD_SEPARATOR, SEAL, UNUSED, Column, Heading, Layout
from service.tables.output.parts_list import PartsList
from service.tables.output.seals import seals_of
from service.tables.output.stored import Line, reader_of
from service.tables.output.xlsx_book import XLSX
from service.tables.output.xlsx_output import TableBook
from worker.batch.entries import Entry, as_json

Item = TypeVar("Item")

ROWS_AT_ONCE = 250


class Export(NamedTuple):
    layout: Layout
    entries: Iterable[Entry]
    extra_columns: Sequence[str]
    # A workbook's summary lists these names and values, such as the catalogue's ID.
    facts: Sequence[tuple[str, str]]
    # Those of `extra_columns` that hold numbers.
    unused_columns: Sequence[str] = ()
    # The workbook of a check begins with these.
    findings: Findings | None = None


class Streamed(NamedTuple):
    """A format of text lines. Its rows are written in groups, each without the others."""

    media_type: str
    header: Callable[[Export], bytes]
    # A gateway calls this in other processes, so it must be a function of a module.
    lines: Callable[[Export], bytes]
    # A slow download holds a whole block, so long lines come fewer at a time.
    block_rows: int = 500


class Built(NamedTuple):
    """A format that must be whole before its first byte is sent."""

    media_type: str
    # It tells its second argument how many rows are done, and gives an open temporary file.
    build: Callable[[Export, Callable[[int], None]], IO[bytes]]


def _json_lines(export: Export) -> bytes:
    return b"\n".join([*map(as_json, export.entries), b""])


def _csv_header(export: Export) -> bytes:
    return csv_header([heading.name for heading in _headings(export)])


def _csv_lines(export: Export) -> bytes:
    return b"".join(csv_rows(_columns(export, group, unambiguous)) for group in _decoded(export))


def _workbook(export: Export, on_progress: Callable[[int], None]) -> IO[bytes]:
    """Every row is first written and later compressed, and each step counts as half of it."""
    headings = _headings(export)
    carried = enumerate(export.extra_columns, export.layout.before_carried)
    unused = [place for place, name in carried if name in export.unused_columns]
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(PartsList()) as parts,
        ExitStack() as on_failure,
    ):
        book = TableBook(Path(folder), export.layout, headings, len(export.extra_columns), unused)
        rows = 0
        for group in _decoded(export):
            parts.add(group)
            book.add(_columns(export, group))
            rows += len(group)
            on_progress(rows // 2)
        file = on_failure.enter_context(tempfile.TemporaryFile())
        book.save(
            file,
            export.findings,
            export.facts,
            parts.rows(),
            lambda part: on_progress(int(rows * (1 + part) / 2)),
        )
        on_failure.pop_all()
    return file


WRITERS: dict[TableFormat, Streamed | Built] = {
    "jsonl": Streamed("application/x-ndjson", lambda export: b"", _json_lines, block_rows=250),
    "csv": Streamed("text/csv", _csv_header, _csv_lines),
    "xlsx": Built(XLSX, _workbook),
}
if _half_added := WRITERS.keys() ^ TABLE_FORMATS:
    raise TypeError(f"{_half_added} must be both in TableFormat and in WRITERS.")


def write(
    export: Export, format_: TableFormat, on_progress: Callable[[int], None] = lambda done: None
) -> Iterator[bytes]:
    """Only a format that is `Built` tells its progress."""
    writer = WRITERS[format_]
    if isinstance(writer, Built):
        yield from blocks(writer.build(export, on_progress))
        return
    yield writer.header(export)
    for group in in_groups(export.entries):
        yield writer.lines(export._replace(entries=group))


def _headings(export: Export) -> list[Heading]:
    """Where two columns have one name, the one further left keeps it."""
    layout, carried = export.layout, export.extra_columns
    appendix = (UNUSED, *INPUTS, SEAL) if layout.with_inputs else (UNUSED,)
    ours = layout.arranged(layout.headings, (), appendix)
    first, last = ours[: layout.before_carried], ours[layout.before_carried :]
    taken = {text.lower() for heading in first for text in (heading.name, heading.title)}
    own = [f"{name} (yours)" if name.lower() in taken else name for name in carried]
    theirs = {name.lower() for name in own}

    def free(text: str) -> str:
        return free(f"{text} (beltsizer)") if text.lower() in theirs else text

    return [
        *first,
        *(Heading(name, name, 18) for name in own),
        *(heading._replace(name=free(heading.name), title=free(heading.title)) for heading in last),
    ]


def in_groups(lines: Iterable[Item]) -> Iterator[list[Item]]:
    rest = iter(lines)
    while group := list(islice(rest, ROWS_AT_ONCE)):
        yield group


def _decoded(export: Export) -> Iterator[list[Line]]:
    return in_groups(map(reader_of(export.layout.kind), export.entries))


def _columns(
    export: Export, group: Sequence[Any], as_input: Callable[[Column], Column] = lambda cells: cells
) -> list[Column]:
    """Gives the cells under `_headings`. `as_input` may respell each column of inputs."""
    layout, at = export.layout, export.layout.before_carried
    results = layout.columns(group)
    extras = [line.extra or {} for line in group]
    own = ([extra.get(name) for extra in extras] for name in export.extra_columns)
    appendix: list[Column] = [
        [FIELD_SEPARATOR.join(line.unused) if line.unused else None for line in group]
    ]
    if layout.with_inputs:
        appendix += map(as_input, input_columns(group))
        carried = _headings(export)[at : at + len(export.extra_columns)]
        appendix.append(seals_of(results, (heading.name for heading in carried)))
    return layout.arranged(results, own, appendix)
