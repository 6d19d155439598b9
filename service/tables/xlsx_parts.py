"""Streams the XML parts of a workbook.

The libraries at hand hold a sheet, or something for each of its rows, in memory, and give an
error or an uncalculated formula as an empty cell, which here would drop a load.
"""

import posixpath
import re
from array import array
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import lru_cache
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape

from schemas.problems import ProblemError
from service.tables.model import MOST_ROW_CHARACTERS, Cell, GridRow, Shown, text_of

MOST_SHARED_TEXT_BYTES = 128 * 1024 * 1024

_BLOCK_BYTES = 64 * 1024
_MOST_BYTES_PER_ROW = 16 * MOST_ROW_CHARACTERS
_MOST_INDEX_BYTES = 16 * 1024 * 1024
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')

Attributes = dict[str, str]


class DamagedError(ValueError):
    """The workbook breaks its format's rules."""


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _refuse_doctype(*_: Any) -> None:
    raise DamagedError("it has a document type declaration")


def _parse(archive: ZipFile, part: str, **handlers: Callable[..., None]) -> Iterator[None]:
    """Calls expat's handlers, pausing after each block."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    for name, handler in handlers.items():
        setattr(parser, name, handler)
    with archive.open(part) as stream:
        while block := stream.read(_BLOCK_BYTES):
            parser.Parse(block)
            yield
    parser.Parse(b"", True)
    yield


def _require_at_most(archive: ZipFile, part: str, most_bytes: int) -> None:
    if archive.getinfo(part).file_size > most_bytes:
        detail = f"The workbook's {part} unpacks to more than {most_bytes:,} bytes. Send CSV."
        raise ProblemError.of("too-large", detail)


def _elements(archive: ZipFile, part: str, *wanted: str) -> list[tuple[str, Attributes]]:
    _require_at_most(archive, part, _MOST_INDEX_BYTES)
    found = []

    def start(tag: str, attributes: Attributes) -> None:
        if _local(tag) in wanted:
            kept = ("id", "Id", "Type", "Target", "name", "state", "numFmtId", "formatCode")
            found.append(
                (_local(tag), {k: v for key, v in attributes.items() if (k := _local(key)) in kept})
            )

    for _ in _parse(archive, part, StartElementHandler=start):
        pass
    return found


class Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        part = next(path for kind, path in self._related("").values() if kind == "officeDocument")
        related = self._related(part)
        by_kind = dict(related.values())
        # The visible sheets' parts, by name.
        self.sheets = {
            sheet["name"]: related[sheet["id"]][1]
            for _, sheet in _elements(archive, part, "sheet")
            if sheet.get("state", "visible") == "visible"
        }
        # One buffer, since a million strings would take several times the room.
        self._shared, self._shared_ends = bytearray(), array("I", [0])
        if "sharedStrings" in by_kind:
            self._read_shared_strings(by_kind["sharedStrings"])
        self._formats = self._read_formats(by_kind["styles"]) if "styles" in by_kind else {}

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(part)
        return {
            each["Id"]: (
                each["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each["Target"])).lstrip("/"),
            )
            for _, each in _elements(
                self._archive, posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship"
            )
        }

    def _read_shared_strings(self, part: str) -> None:
        _require_at_most(self._archive, part, MOST_SHARED_TEXT_BYTES)
        path = [""]

        def end(_: str) -> None:
            if path.pop() == "si":
                self._shared_ends.append(len(self._shared))

        def text(data: str) -> None:
            if path[-1] == "t" and path[-2] != "rPh":  # rPh is a reading aid, not the text.
                self._shared += data.encode()

        for _ in _parse(
            self._archive,
            part,
            StartElementHandler=lambda tag, _: path.append(_local(tag)),
            EndElementHandler=end,
            CharacterDataHandler=text,
        ):
            if len(path) > 100:
                raise DamagedError("its texts are nested too deeply")

    def _read_formats(self, part: str) -> dict[str, str]:
        """By style, the number formats that change what a number means."""
        codes, styles, in_cell_styles = {str(k): v for k, v in BUILTIN_FORMATS.items()}, [], False
        for tag, each in _elements(self._archive, part, "numFmt", "xf", "cellXfs", "cellStyleXfs"):
            if tag == "numFmt":
                codes.setdefault(each["numFmtId"], each["formatCode"])
            elif tag != "xf":
                in_cell_styles = tag == "cellXfs"
            elif in_cell_styles:
                styles.append(codes.get(each.get("numFmtId", "0"), "General"))
        return {str(style): code for style, code in enumerate(styles) if code != "General"}

    def _cell(self, attributes: Attributes, text: str, is_formula: bool) -> Cell:
        kind = attributes.get("t", "n")
        if not text:
            return Shown("=…") if is_formula and kind != "str" else ""
        if kind == "n":
            code = self._formats.get(attributes.get("s", ""))
            return _formatted(float(text), code) if code else float(text)
        if kind == "s":
            start, end = self._shared_ends[int(text)], self._shared_ends[int(text) + 1]
            text = self._shared[start : min(end, start + MOST_ROW_CHARACTERS)].decode(
                errors="ignore"
            )
        elif kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        elif kind in ("e", "d"):
            return Shown(text)
        return unescape(text).encode(errors="replace").decode() if "_x" in text else text

    def rows(
        self, part: str, on_merge: Callable[[str], None] = lambda _: None
    ) -> Iterator[GridRow]:
        ready: list[GridRow] = []
        cells: list[Cell] = []
        cell: Attributes = {}
        number, place, text, in_value, is_formula = 0, -1, "", False, False
        hidden = False

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal cell, number, place, text, in_value, is_formula, hidden
            tag = _local(tag)
            if tag == "c":
                cell, text, is_formula = attributes, "", False
                letters = attributes.get("r", "").rstrip("0123456789")
                place = column_index_from_string(letters) - 1 if letters else place + 1
            elif tag in ("v", "t"):
                in_value = True
            elif tag == "row":
                number, place = int(attributes.get("r", number + 1)), -1
                hidden = attributes.get("hidden") in ("1", "true")
            elif tag == "f":
                is_formula = True
            elif tag == "mergeCell":
                on_merge(attributes["ref"])

        def end(tag: str) -> None:
            nonlocal cells, in_value
            in_value, tag = False, _local(tag)
            if tag == "c" and (text or is_formula):
                cells += [""] * (place + 1 - len(cells))
                cells[place] = self._cell(cell, text, is_formula)
            elif tag == "row":
                ready.append(GridRow(number, cells, hidden=hidden))
                cells = []

        def characters(data: str) -> None:
            nonlocal text
            if in_value:
                text += data

        handlers: dict[str, Any] = {"StartElementHandler": start, "EndElementHandler": end}
        bytes_since_row = 0
        for _ in _parse(self._archive, part, CharacterDataHandler=characters, **handlers):
            bytes_since_row = 0 if ready else bytes_since_row + _BLOCK_BYTES
            if bytes_since_row > _MOST_BYTES_PER_ROW:
                raise ProblemError.of("too-large", f"Row {number} of the workbook is too long.")
            yield from (row for row in ready if row.cells)
            ready.clear()


def _formatted(number: float, code: str) -> Cell:
    """A date, leading zeros, a percentage, or a unit that the format adds."""
    style, unit = _style_of(code)
    if style == "date" and 0 <= number < 2_900_000:
        moment = from_excel(number)
        is_day = isinstance(moment, datetime) and number.is_integer()
        return Shown(str(moment.date() if is_day else moment))
    if style == "zeros" and number.is_integer():
        return Shown(f"{number:0{len(code)}.0f}", number)
    if style == "percent":
        return Shown(f"{text_of(round(100 * number, 10))}%", number, "%")
    return Shown(f"{text_of(number)} {unit}", number, unit) if unit else number


@lru_cache(maxsize=256)
def _style_of(code: str) -> tuple[str, str]:
    first = code.partition(";")[0]
    if is_date_format(first):
        return "date", ""
    if len(code) > 1 and not code.strip("0"):
        return "zeros", ""
    if "%" in _LITERAL.sub("", first):
        return "percent", ""
    return "plain", "".join(map("".join, _LITERAL.findall(first))).strip()
