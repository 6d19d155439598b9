"""Writes stored rows or changes as JSON Lines, CSV or XLSX, in constant memory."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import Literal, NamedTuple

import orjson

from service.tables.input_columns import INPUTS, input_values
from service.tables.layouts import FIELD_SEPARATOR, SEAL, UNUSED, Heading, Json, Layout, Value
from service.tables.parts_list import PartsList
from service.tables.seals import FORMULA, seal_of, seal_start
from service.tables.xlsx_output import workbook_blocks

Format = Literal["jsonl", "csv", "xlsx"]

MEDIA_TYPES: dict[Format, str] = {
    "jsonl": "application/x-ndjson",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

_ROWS_AT_ONCE = 200
# With the option decimal=comma, 1.125 would be read back as more than a thousand.
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


class Export(NamedTuple):
    layout: Layout
    lines: Iterable[bytes]
    extra_columns: Sequence[str]
    # For a workbook's summary: what made it.
    facts: Sequence[tuple[str, str]]
    # Those of `extra_columns` that hold numbers.
    unused_columns: Sequence[str] = ()


def write(export: Export, format_: Format) -> Iterator[bytes]:
    if format_ == "jsonl":
        lines = iter(export.lines)
        while group := list(islice(lines, _ROWS_AT_ONCE)):
            yield b"\n".join(group) + b"\n"
        return
    headings = _headings(export.layout, export.extra_columns)
    at = export.layout.before_carried
    own = dict(zip(export.extra_columns, range(at, len(headings)), strict=False))
    carried = [headings[place].name for place in own.values()]
    if format_ == "csv":
        yield from csv_blocks(
            [heading.name for heading in headings], _values(export, carried, format_)
        )
    else:
        unused = [place for name, place in own.items() if name in export.unused_columns]
        with closing(PartsList()) as parts:
            rows = _values(export, carried, format_, parts.add)
            yield from workbook_blocks(
                export.layout, headings, rows, export.facts, len(own), unused, parts.rows
            )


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


def _values(
    export: Export,
    carried: Sequence[str],
    format_: Format,
    tally: Callable[[Json], None] | None = None,
) -> Iterator[list[Value]]:
    """`carried` are the headers of the caller's own columns, as they are written."""
    at, start = export.layout.before_carried, seal_start(carried)
    for line in export.lines:
        item = orjson.loads(line)
        if tally:
            tally(item)
        values = export.layout.values(item)
        after: list[Value] = [FIELD_SEPARATOR.join(item.get("unused") or ())]
        if export.layout.with_inputs:
            inputs = input_values(item)
            after += _unambiguous(inputs) if format_ == "csv" else inputs
            after.append(start + seal_of(values))
        values[at:at] = map(item.get("extra", {}).get, export.extra_columns)
        yield values + after


def _unambiguous(values: list[Value]) -> list[Value]:
    return [
        f"{value}0" if type(value) is float and _LIKE_THOUSANDS.fullmatch(str(value)) else value
        for value in values
    ]


def csv_blocks(header: Sequence[Value], rows: Iterator[list[Value]]) -> Iterator[bytes]:
    # The mark makes Excel read the file as UTF-8.
    yield codecs.BOM_UTF8 + _csv([header])
    while group := list(islice(rows, _ROWS_AT_ONCE)):
        yield _csv(group)


def _csv(rows: Iterable[Sequence[Value]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(
        [f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value for value in row]
        for row in rows
    )
    return buffer.getvalue().encode()
