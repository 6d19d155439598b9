"""Writes stored rows or changes as JSON Lines, CSV or XLSX, in constant memory."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

import orjson

from service.tables.layouts import Heading, Layout, Value
from service.tables.xlsx_output import workbook_blocks

Format = Literal["jsonl", "csv", "xlsx"]

MEDIA_TYPES: dict[Format, str] = {
    "jsonl": "application/x-ndjson",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

_ROWS_AT_ONCE = 200
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")


class Export(NamedTuple):
    layout: Layout
    lines: Iterable[bytes]
    extra_columns: Sequence[str]
    # For a workbook's summary: what made it.
    facts: Sequence[tuple[str, str]]


def write(export: Export, format_: Format) -> Iterator[bytes]:
    if format_ == "jsonl":
        lines = iter(export.lines)
        while group := list(islice(lines, _ROWS_AT_ONCE)):
            yield b"\n".join(group) + b"\n"
        return
    headings = _headings(export.layout, export.extra_columns)
    if format_ == "csv":
        yield from csv_blocks([heading.name for heading in headings], _values(export))
    else:
        yield from workbook_blocks(export.layout, headings, _values(export), export.facts)


def _headings(layout: Layout, carried: Sequence[str]) -> list[Heading]:
    """Where two columns have one name, the one further left keeps it."""
    first, last = layout.headings[: layout.before_carried], layout.headings[layout.before_carried :]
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


def _values(export: Export) -> Iterator[list[Value]]:
    at = export.layout.before_carried
    for line in export.lines:
        item = orjson.loads(line)
        values = export.layout.values(item)
        values[at:at] = map(item.get("extra", {}).get, export.extra_columns)
        yield values


def csv_blocks(header: Sequence[Value], rows: Iterator[list[Value]]) -> Iterator[bytes]:
    # The mark makes Excel read the file as UTF-8.
    yield codecs.BOM_UTF8 + _csv([header])
    while group := list(islice(rows, _ROWS_AT_ONCE)):
        yield _csv(group)


def _csv(rows: Iterable[Sequence[Value]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(
        [
            f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value
            for value in row
        ]
        for row in rows
    )
    return buffer.getvalue().encode()
