"""Streams the XML parts of a workbook.

The libraries at hand hold a sheet, or something for each of its rows, in memory, and give an
error or an uncalculated formula as an empty cell, which here would drop a load.
"""

import posixpath
import re
from array import array
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any
from urllib.parse import unquote
from xml.parsers import expat
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from schemas.problems import ProblemError
from service.tables.formats.number_formats import formatted
from service.tables.formats.workbook import UNCALCULATED, DamagedError, Range
from service.tables.model import MOST_COLUMNS, MOST_ROW_CHARACTERS, Cell, GridRow, Shown

MOST_SHARED_TEXT_BYTES = 128 * 1024 * 1024

_BLOCK_BYTES = 64 * 1024
_MOST_BYTES_PER_ROW = 16 * MOST_ROW_CHARACTERS
_MOST_INDEX_BYTES = 16 * 1024 * 1024
_MERGED = re.compile(rb"""mergeCell\s[^<>]{0,200}?\bref\s*=\s*["']([^"'<>]+)["']""")
_TAG_OPENING = re.compile(rb"<(?:[\w.-]+:)?\Z")
# The dates of East Asian versions of Excel, whose codes no file spells out.
_LOCAL_DATES = dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")
# The settings by which a workbook says that its formulas are still to be calculated.
_NOT_CALCULATED = {
    "fullCalcOnLoad": ("1", "true"),
    "calcOnSave": ("0", "false"),
    "calcCompleted": ("0", "false"),
    "calcId": ("0",),
}
# What a program that does not calculate saves as a formula's result.
_PLACEHOLDERS = ("", "0", "0.0")
_KEPT = (
    *("id", "Id", "Type", "Target", "name", "state", "numFmtId", "formatCode", "date1904"),
    *_NOT_CALCULATED,
)

Attributes = dict[str, str]


def _plain(path: str) -> str:
    """Writers differ in a part's slashes, case and escapes."""
    return posixpath.normpath(unquote(path).replace("\\", "/")).lstrip("/").lower()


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
            kept = {k: v for key, v in attributes.items() if (k := _local(key)) in _KEPT}
            found.append((_local(tag), kept))

    for _ in _parse(archive, part, StartElementHandler=start):
        pass
    return found


def _last_rows(cells: str) -> dict[int, int]:
    """
    >>> _last_rows("B2:C9")
    {1: 9, 2: 9}
    """
    left, _, right, bottom = range_boundaries(cells)
    if not (left and right and bottom):
        return {}
    return dict.fromkeys(range(left - 1, min(right, MOST_COLUMNS)), bottom)


def was_calculated(archive: ZipFile, workbook_part: str) -> bool:
    """Whether a formula's saved 0 is its result. Libraries leave the settings out, or say no."""
    return any(
        not any(settings.get(name) in values for name, values in _NOT_CALCULATED.items())
        for _, settings in _elements(archive, workbook_part, "calcPr")
    )


class XlsxWorkbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {_plain(name): name for name in archive.namelist()}
        part = next(path for kind, path in self._related("").values() if kind == "officeDocument")
        related = self._related(part)
        by_kind = dict(related.values())
        # The visible sheets' parts, by name.
        self.sheets = {
            sheet["name"]: related[sheet["id"]][1]
            for _, sheet in _elements(archive, part, "sheet")
            if sheet.get("state", "visible") == "visible"
        }
        self._from_1904 = any(
            each.get("date1904") in ("1", "true")
            for _, each in _elements(archive, part, "workbookPr")
        )
        self._was_calculated = was_calculated(archive, part)
        # One buffer, since a million strings would take several times the room.
        self._shared, self._shared_ends = bytearray(), array("I", [0])
        if "sharedStrings" in by_kind:
            self._read_shared_strings(by_kind["sharedStrings"])
        self._formats = self._read_formats(by_kind["styles"]) if "styles" in by_kind else {}

    def _part(self, folder: str, target: str) -> str:
        path = _plain(posixpath.join(folder, target.replace("\\", "/")))
        return self._parts.get(path, path)

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(part.replace("\\", "/"))
        index = self._part(folder, f"_rels/{name}.rels")
        return {
            each["Id"]: (each["Type"].rpartition("/")[2], self._part(folder, each["Target"]))
            for _, each in _elements(self._archive, index, "Relationship")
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
        codes = {str(k): v for k, v in (_LOCAL_DATES | BUILTIN_FORMATS).items()}
        styles, within = [], ""
        lists = ("numFmts", "cellXfs", "cellStyleXfs", "dxfs")
        for tag, each in _elements(self._archive, part, "numFmt", "xf", *lists):
            if tag in lists:
                within = tag
            elif within == "numFmts":
                codes[each["numFmtId"]] = each["formatCode"]
            elif within == "cellXfs":
                styles.append(codes.get(each.get("numFmtId", "0"), "General"))
        return {str(style): code for style, code in enumerate(styles) if code != "General"}

    def _cell(self, attributes: Attributes, text: str, is_formula: bool) -> Cell:
        kind = attributes.get("t", "n")
        if is_formula and not self._was_calculated and kind != "s" and text in _PLACEHOLDERS:
            return UNCALCULATED
        if not text:
            return UNCALCULATED if is_formula and kind != "str" else ""
        if kind == "n":
            code = self._formats.get(attributes.get("s", "0"))
            return formatted(float(text), code, from_1904=self._from_1904) if code else float(text)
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

    def merged(self, sheet: str) -> Iterator[Range]:
        """Searches the bytes, since the ranges follow the last row and parsing is slow."""
        rest = b""
        with self._archive.open(self.sheets[sheet]) as stream:
            while True:
                block = stream.read(_BLOCK_BYTES)
                text = rest + block.replace(b"\0", b"")  # UTF-16 is allowed too.
                cut = max(text.rfind(b"<"), len(text) - _BLOCK_BYTES, 0) if block else len(text)
                for found in _MERGED.finditer(text, 0, cut):
                    if _TAG_OPENING.search(text, max(found.start() - 64, 0), found.start()):
                        left, top, right, bottom = range_boundaries(found[1].decode())
                        yield top or 1, left or 1, bottom or 1_048_576, right or 16_384
                if not block:
                    return
                rest = text[cut:]

    def rows(self, sheet: str) -> Iterator[GridRow]:
        part = self.sheets[sheet]
        ready: list[GridRow] = []
        cells: list[Cell] = []
        cell: Attributes = {}
        number, place, text, in_value, is_formula = 0, -1, "", False, False
        hidden = is_inline = skipping = False
        value = ""
        # Only an array formula's first cell says so. By place, the last row that one fills.
        arrays: dict[int, int] = {}

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal cell, number, place, text, in_value, is_formula
            nonlocal hidden, value, is_inline, skipping
            tag = _local(tag)
            if tag == "c":
                cell, text, is_inline, value = attributes, "", False, ""
                letters = attributes.get("r", "").rstrip("0123456789")
                place = column_index_from_string(letters) - 1 if letters else place + 1
                is_formula = place in arrays and number <= arrays[place]
            elif tag == "v":
                in_value = not is_inline
            elif tag == "t":
                in_value = not skipping
            elif tag == "row":
                number, place = int(attributes.get("r", number + 1)), -1
                hidden = attributes.get("hidden") in ("1", "true")
            elif tag == "f":
                is_formula = True
                if attributes.get("t") == "array" and not self._was_calculated:
                    arrays.update(_last_rows(attributes.get("ref", "")))
            elif tag == "is" and (cell.get("t") == "inlineStr" or not text):
                # Some writers give the text as a value too.
                cell, value, text, is_inline = {"t": "inlineStr"}, text, "", True
            elif tag in ("is", "rPh"):  # A second copy of the value, or a reading aid.
                skipping = True

        def end(tag: str) -> None:
            nonlocal cells, in_value, skipping
            in_value, tag = False, _local(tag)
            if tag == "c" and (text or value or is_formula):
                cells += [""] * (place + 1 - len(cells))
                cells[place] = self._cell(cell, text or value, is_formula)
            elif tag == "row":
                ready.append(GridRow(number, cells, hidden=hidden))
                cells = []
            elif tag in ("is", "rPh"):
                skipping = False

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
