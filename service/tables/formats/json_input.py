"""Reads a JSON array or JSON Lines, one drive at a time."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from schemas.batches import InputRow
from schemas.json_text import DECODER, parse_json
from schemas.problems import ProblemError
from service.tables.formats.csv_input import lines_of
from service.tables.model import MOST_ROW_CHARACTERS, unreadable

_SPACE = re.compile(r"\s*")
_LENIENT = json.JSONDecoder()


def json_lines(path: Path, encoding: str) -> Iterator[InputRow]:
    if path.stat().st_size < MOST_ROW_CHARACTERS:
        with suppress(ProblemError):  # One design, perhaps laid out over many lines.
            yield InputRow(1, parse_json(path.read_text(encoding)))
            return
    with path.open(encoding=encoding) as file:
        for number, line in enumerate(lines_of(file), 1):
            if not line.isspace():
                yield _row(number, line)


def _row(number: int, text: str) -> InputRow:
    try:
        return InputRow(number, parse_json(text))
    except ProblemError as error:
        return InputRow(number, None, problem=error.problem.model_dump())


def json_array(path: Path, encoding: str) -> Iterator[InputRow]:
    with path.open(encoding=encoding) as file:
        window, number = _Window(file), 0
        window.take("[")
        closed = window.take("]")
        while not closed:
            number += 1
            yield window.item(number)
            closed = window.take("]")
            if not (closed or window.take(",")):
                raise window.fault(f"a comma or ] must follow item {number}")
        if window.has_more():
            raise window.fault("there is more after the closing ]")


class _Window:
    """The unread part of a file, always long enough for one item."""

    def __init__(self, file: TextIO) -> None:
        self._file, self._text, self._at, self._lines_before = file, "", 0, 0

    def has_more(self) -> bool:
        """Skips white space."""
        while True:
            self._at = _SPACE.match(self._text, self._at).end()  # type: ignore[union-attr]
            if len(self._text) - self._at >= MOST_ROW_CHARACTERS:
                return True
            more = self._file.read(4 * MOST_ROW_CHARACTERS)
            if not more:
                return self._at < len(self._text)
            self._lines_before += self._text.count("\n", 0, self._at)
            self._text, self._at = self._text[self._at :] + more, 0

    def take(self, character: str) -> bool:
        found = self.has_more() and self._text[self._at] == character
        self._at += found
        return found

    def item(self, number: int) -> InputRow:
        self.has_more()
        start = self._at
        try:
            try:
                value, self._at = DECODER.raw_decode(self._text, start)
            except ProblemError:  # A repeated name costs only its own item.
                _, self._at = _LENIENT.raw_decode(self._text, start)
                return _row(number, self._text[start : self._at])
        except json.JSONDecodeError as error:
            self._at = error.pos
            raise self.fault(f"{error.msg} in item {number}") from None
        except (RecursionError, ValueError):
            raise self.fault(f"item {number} is nested too deeply, or has a huge number") from None
        if self._at - start > MOST_ROW_CHARACTERS:
            detail = f"Item {number} has more than {MOST_ROW_CHARACTERS:,} characters."
            raise ProblemError.of("too-large", detail)
        return InputRow(number, value)

    def fault(self, cause: str) -> ProblemError:
        line = self._lines_before + self._text.count("\n", 0, self._at) + 1
        return unreadable(f"This is not a valid JSON array: {cause}, at line {line}.")
