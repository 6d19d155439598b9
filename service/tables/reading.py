"""Opens a batch file. Its content, not its name or declared type, says what it is."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from schemas.batches import InputRow
from schemas.problems import ProblemError
from service.files import blocks
from service.tables.formats.csv_input import read_csv
from service.tables.formats.encoding import find_encoding
from service.tables.formats.json_input import json_array, json_lines
from service.tables.formats.workbook_input import OLD_OFFICE, ZIP, open_workbook, read_workbook
from service.tables.model import HEADER_WITHIN_ROWS, ReadOptions, Table, too_many_rows, unreadable
from service.tables.shapes.choice import USE_CHECK
from service.tables.shapes.loads import IN_THE_LOADS, Loads, keyed_by_assembly
from service.tables.shapes.merging import for_part, placed
from service.tables.shapes.sources import Purpose

# A title such as "[Hall 2]" is not an array.
_JSON_ARRAY = re.compile(r'\s*\[\s*(?:[{\["\]]|$|(?:null|true|false|[-\d.]+)\s*,)')
_JSON_LINES = re.compile(r'\s*\{|.*[\r\n]\s*\{\s*"')
_FILLED_LINE = re.compile(r"[^\s,;|\"][^\n]*")


@contextmanager
def open_table(path: Path, options: ReadOptions) -> Iterator[Table]:
    """A fault of the whole file raises a problem, here or while the rows are read."""
    if options.loads is None:
        with _opened(path, options, Purpose()) as table:
            yield _counted(table, options)
        return
    if options.task != "check":
        raise ProblemError.at("/loads", f"Only a check takes a table of loads: {USE_CHECK}.")
    loads = _read_loads(options.loads, options)
    # One mapping serves both tables, and neither is to miss the other's columns.
    mapping = None if options.columns is None else dict(options.columns)
    with _opened(path, replace(options, columns=mapping), Purpose(loaded=loads.rows)) as table:
        if mapping:
            own = {column.header for column in table.read_as}
            for header in set(loads.headers) - own:
                mapping.pop(header, None)
            loads = _read_loads(options.loads, for_part(options, loads.headers, own))
        yield _counted(loads.joined_to(_counted(table, options), options), options)


def _read_loads(path: Path, options: ReadOptions) -> Loads:
    """The sheet and the encoding that the caller names are the list's."""
    options = replace(options, sheet=None, encoding=None)
    try:
        with _opened(path, options, Purpose(keyed_by_assembly)) as table:
            loads = Loads(_counted(table, options))
        if loads.faults and not options.preview:
            raise ProblemError.listing("invalid-table", loads.faults)
    except ProblemError as error:
        raise placed(error, IN_THE_LOADS) from None
    return loads


@contextmanager
def _opened(path: Path, options: ReadOptions, purpose: Purpose) -> Iterator[Table]:
    start = next(blocks(path), b"")[:4]
    if start in (ZIP, OLD_OFFICE):
        with open_workbook(path, options) as workbook:
            yield read_workbook(workbook, options, purpose)
    else:
        yield _read_text(path, options, purpose)


def _read_text(path: Path, options: ReadOptions, purpose: Purpose) -> Table:
    encoding, guessed = find_encoding(path, options.encoding)
    with path.open(encoding=encoding) as file:
        start = file.read(4096)
    if not start.strip() and path.stat().st_size < 4096:
        raise unreadable("The file is empty.")
    if _JSON_ARRAY.match(start):
        table = _of_json(json_array(path, encoding), options)
    else:
        is_json = _JSON_LINES.match(start)
        if is_json:
            table = _of_json(json_lines(path, encoding), options)
        else:
            table = read_csv(path, encoding, options, purpose)
        table.lines = sum(max(block.count(b"\n"), block.count(b"\r")) for block in blocks(path))
        if table.lines > options.max_rows:
            _refuse_early(path, encoding, options, quoting=not is_json)
    if guessed:
        table.warnings.append(guessed)
        table.guessed_encoding = encoding
    return table


def _of_json(rows: Iterator[InputRow], options: ReadOptions) -> Table:
    """In a check, no row can ask for a design."""

    def as_check(row: InputRow) -> InputRow:
        if isinstance(row.fields, dict):
            row.fields["task"] = "check"
        return row

    return Table(map(as_check, rows) if options.task == "check" else rows)


def _refuse_early(path: Path, encoding: str, options: ReadOptions, *, quoting: bool) -> None:
    """Counts lines, so that a file far past the limit is refused before any of it is sized."""
    most = options.max_rows + 2 * HEADER_WITHIN_ROWS
    lines, in_quotes = 0, False
    with path.open(encoding=encoding) as file:
        while text := file.read(1024 * 1024) + file.readline(1024 * 1024):
            if quoting:  # A line break inside quotation marks begins no row.
                parts = text.split('"')
                text = "".join(parts[in_quotes::2])
                in_quotes ^= len(parts) % 2 == 0
            lines += len(_FILLED_LINE.findall(text))
            if lines > most:
                raise too_many_rows(options)


def _counted(table: Table, options: ReadOptions) -> Table:
    def rows(source: Iterator[InputRow]) -> Iterator[InputRow]:
        count = 0
        for count, row in enumerate(source, 1):
            if count > options.max_rows:
                raise too_many_rows(options)
            yield row
        if not count:
            raise ProblemError.of("invalid-table", "The file holds no drives.")

    table.rows = rows(table.rows)
    return table
