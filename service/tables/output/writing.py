"""Writes stored rows or changes as JSON Lines, CSV or XLSX, in constant memory."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path
from typing import IO, Any, Literal, NamedTuple, TypeVar

from service.files import blocks
from service.tables.output.csv_output import csv_header, csv_rows, unambiguous
from service.tables.output.input_columns import INPUTS, input_columns
from service.tables.output.layouts import FIELD_SEPARATOR, SEAL, UNUSED, Column, Heading, Layout
from service.tables.output.parts_list import PartsList
from service.tables.output.seals import seals_of
from service.tables.output.stored import Line, reader_of
from service.tables.output.xlsx_output import TableBook
from worker.batch.packing import Entry, as_json

Format = Literal["jsonl", "csv", "xlsx"]
Item = TypeVar("Item")

MEDIA_TYPES: dict[Format, str] = {
    "jsonl": "application/x-ndjson",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

ROWS_AT_ONCE = 250


class Export(NamedTuple):
    layout: Layout
    entries: Iterable[Entry]
    extra_columns: Sequence[str]
    # For a workbook's summary: what made it.
    facts: Sequence[tuple[str, str]]
    # Those of `extra_columns` that hold numbers.
    unused_columns: Sequence[str] = ()


def write(
    export: Export, format_: Format, on_progress: Callable[[int], None] = lambda done: None
) -> Iterator[bytes]:
    """`on_progress` is for a workbook, which gives nothing until it is whole."""
    if format_ == "xlsx":
        yield from blocks(workbook(export, on_progress))
        return
    if format_ == "csv":
        yield header_of(export)
    for group in _in_groups(export.entries):
        yield lines_of(export._replace(entries=group), format_)


def header_of(export: Export) -> bytes:
    """Of a CSV file."""
    return csv_header([heading.name for heading in _headings(export.layout, export.extra_columns)])


def lines_of(export: Export, format_: Format) -> bytes:
    """All of its entries at once, as CSV or JSON Lines."""
    if format_ == "jsonl":
        return b"\n".join([*map(as_json, export.entries), b""])
    headings = _headings(export.layout, export.extra_columns)
    groups = (_columns(export, headings, group, format_) for group in _decoded(export))
    return b"".join(map(csv_rows, groups))


def workbook(export: Export, on_progress: Callable[[int], None]) -> IO[bytes]:
    """A temporary file, for the caller to close. `on_progress` learns how many rows are done.

    Every row is first written and later compressed, and each step counts as half of it.
    """
    headings = _headings(export.layout, export.extra_columns)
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
            book.add(_columns(export, headings, group, "xlsx"))
            rows += len(group)
            on_progress(rows // 2)
        file = on_failure.enter_context(tempfile.TemporaryFile())
        book.save(
            file, export.facts, parts.rows(), lambda part: on_progress(int(rows * (1 + part) / 2))
        )
        on_failure.pop_all()
    return file


def _headings(layout: Layout, carried: Sequence[str]) -> list[Heading]:
    """Where two columns have one name, the one further left keeps it."""
    first, last = layout.headings[: layout.before_carried], layout.headings[layout.before_carried :]
    last += (UNUSED, *INPUTS, SEAL) if layout.with_inputs else (UNUSED,)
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


def _in_groups(lines: Iterable[Item]) -> Iterator[list[Item]]:
    rest = iter(lines)
    while group := list(islice(rest, ROWS_AT_ONCE)):
        yield group


def _decoded(export: Export) -> Iterator[list[Line]]:
    return _in_groups(map(reader_of(export.layout.kind), export.entries))


def _columns(
    export: Export, headings: Sequence[Heading], group: Sequence[Any], format_: Format
) -> list[Column]:
    """`group` holds lines of the layout's kind."""
    layout, at = export.layout, export.layout.before_carried
    results: list[Column] = list(zip(*map(layout.values, group), strict=True))
    extras = [line.extra or {} for line in group]
    columns = [
        *results[:at],
        *([extra.get(name) for extra in extras] for name in export.extra_columns),
        *results[at:],
        [FIELD_SEPARATOR.join(line.unused) if line.unused else None for line in group],
    ]
    if layout.with_inputs:
        inputs = input_columns(group)
        columns += map(unambiguous, inputs) if format_ == "csv" else inputs
        carried = headings[at : at + len(export.extra_columns)]
        columns.append(seals_of(results, (heading.name for heading in carried)))
    return columns
