"""Opens a batch file. Its content, not its name or declared type, says what it is."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from schemas.batches import InputRow
from schemas.problems import ProblemError
from service.files import blocks
from service.tables.formats.csv_input import read_csv
from service.tables.formats.encoding import find_encoding
from service.tables.formats.json_input import json_array, json_lines
from service.tables.formats.workbook_input import OLD_OFFICE, ZIP, open_workbook, read_workbook
from service.tables.model import HEADER_WITHIN_ROWS, ReadOptions, Table, too_many_rows, unreadable

# A title such as "[Hall 2]" is not an array.
_JSON_ARRAY = re.compile(r'\s*\[\s*(?:[{\["\]]|$|(?:null|true|false|[-\d.]+)\s*,)')
_JSON_LINES = re.compile(r'\s*\{|.*[\r\n]\s*\{\s*"')
_FILLED_LINE = re.compile(r"[^\s,;|\"][^\n]*")


@contextmanager
def open_table(path: Path, options: ReadOptions) -> Iterator[Table]:
    """A fault of the whole file raises a problem, here or while the rows are read."""
    start = next(blocks(path), b"")[:4]
    if start in (ZIP, OLD_OFFICE):
        with open_workbook(path, options) as workbook:
            yield _counted(read_workbook(workbook, options), options)
    else:
        yield _counted(_read_text(path, options), options)


def _read_text(path: Path, options: ReadOptions) -> Table:
    encoding, guessed = find_encoding(path, options.encoding)
    with path.open(encoding=encoding) as file:
        start = file.read(4096)
    if not start.strip() and path.stat().st_size < 4096:
        raise unreadable("The file is empty.")
    if _JSON_ARRAY.match(start):
        table = Table(json_array(path, encoding))
    else:
        is_json = _JSON_LINES.match(start)
        table = Table(json_lines(path, encoding)) if is_json else read_csv(path, encoding, options)
        table.lines = sum(max(block.count(b"\n"), block.count(b"\r")) for block in blocks(path))
        if table.lines > options.max_rows:
            _refuse_early(path, encoding, options, quoting=not is_json)
    if guessed:
        table.warnings.append(guessed)
        table.guessed_encoding = encoding
    return table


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
