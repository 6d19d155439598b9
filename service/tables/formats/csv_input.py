"""Reads delimited text."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from schemas.problems import ProblemError
from service.tables.meaning.headings import find_header, no_header
from service.tables.model import MOST_ROW_CHARACTERS, GridRow, ReadOptions, Table
from service.tables.rows.own_results import as_inputs
from service.tables.shapes.choice import likeliest, pointed_to_check, pointing_to_check
from service.tables.shapes.sources import Plain, Purpose, Source

_DELIMITERS = (",", ";", "\t", "|")
_SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?\W*', re.IGNORECASE)
_OPEN_QUOTE = "A quotation mark opens a cell and is not closed. Close it, or double it."


def read_csv(path: Path, encoding: str, options: ReadOptions, purpose: Purpose) -> Table:
    with path.open(encoding=encoding, newline="") as file:
        named = _SEP_LINE.fullmatch(file.readline(40))

    def source_of(delimiter: str) -> Source:
        def rows() -> Iterator[GridRow]:
            return purpose.step(as_inputs(_rows(path, encoding, delimiter)))

        return Source(rows, points_are_decimal=delimiter == ",")

    sources = [*map(source_of, (named[1], *_DELIMITERS) if named else _DELIMITERS)]
    if options.task == "check":
        if (shape := likeliest(sources, options)) is None:
            raise no_header()
        return shape.plain(purpose.loaded).table(options)
    with pointing_to_check(sources, options):
        candidates = [(*find_header(source.rows(), options), source) for source in sources]
        _, header, source = max(candidates, key=lambda candidate: candidate[0])
        if header is None:
            raise no_header()
        return pointed_to_check(Plain(source, header).table(options), source, options)


def lines_of(file: TextIO) -> Iterator[str]:
    for number, line in enumerate(iter(partial(file.readline, MOST_ROW_CHARACTERS), ""), 1):
        if len(line) == MOST_ROW_CHARACTERS:
            detail = f"Line {number} has more than {MOST_ROW_CHARACTERS:,} characters."
            raise ProblemError.of("too-large", detail)
        yield line


def _rows(path: Path, encoding: str, delimiter: str) -> Iterator[GridRow]:
    """A stray quotation mark costs its own row, and swallows no other."""
    dialect: dict[str, Any] = {"delimiter": delimiter, "skipinitialspace": delimiter != " "}
    with path.open(encoding=encoding, newline="") as file:
        source, again = lines_of(file), deque[str]()
        taken: list[str] = []

        def feed() -> Iterator[str]:
            while line := again.popleft() if again else next(source, ""):
                taken.append(line)
                yield line

        reader, number = csv.reader(feed(), strict=True, **dialect), 0
        while True:
            number += 1
            taken.clear()
            try:
                cells: Any = next(reader)
                if len(taken) == 1 or not _swallows_a_row(cells, delimiter):
                    yield GridRow(number, cells)
                    continue
            except StopIteration:
                return
            except csv.Error:
                pass
            again.extendleft(reversed(taken[1:]))
            reader = csv.reader(feed(), strict=True, **dialect)
            yield _loosely(number, taken[0], dialect)


def _swallows_a_row(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds a whole row's separators: no note does."""
    inside = [cell.count(delimiter) for cell in cells if "\n" in cell or "\r" in cell]
    return max(inside, default=0) >= max(1, len(cells) - 1)


def _loosely(number: int, line: str, dialect: dict[str, Any]) -> GridRow:
    try:
        cells: Any = next(csv.reader([line.rstrip("\r\n")], **dialect))
    except csv.Error:
        return GridRow(number, [], "A cell in this row is too long.")
    return GridRow(number, cells, _OPEN_QUOTE if line.count('"') % 2 else None)
