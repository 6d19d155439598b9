"""Writes a sheet's rows of data, and splices them into a workbook that lacks them.

xlsxwriter makes everything else. It spends several calls and objects on each cell, which makes a
large table some seven times slower, and has no way to take rows in bulk.
"""

import math
import re
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP64_LIMIT, ZIP_DEFLATED, ZipFile

from xlsxwriter.utility import xl_col_to_name

from service.tables.layouts import Column, Value, is_empty

# In UTF-16 units.
_LONGEST_TEXT = 32_767
# XML cannot hold these, so they stand as _xHHHH_. A text that looks like that is escaped too.
_CONTROL = r"\x00-\x08\x0b-\x1f\ufffe\uffff"
_ESCAPED = re.compile(rf"[{_CONTROL}]|_(?=x[0-9a-fA-F]{{4}}[_{_CONTROL}])")
_LAST_ROW = re.compile(rb'(<dimension ref="A1:[A-Z]+)1"')
_END_OF_ROWS = b"</sheetData>"
_FASTEST_DEFLATE = 1
_BLOCK_BYTES = 256 * 1024


class SheetRows:
    """The rows under the header of `sheet`, kept in `file` until they are spliced in."""

    def __init__(self, sheet: Any, file: Path, column_formats: Sequence[Any]) -> None:
        self.sheet, self.count = sheet, 0
        self._file, self._formats = file, column_formats
        file.touch()

    def add(
        self,
        columns: Sequence[Column],
        cell_formats: Mapping[int, Sequence[Any]],
        heights_pt: Mapping[int, float],
    ) -> None:
        """`cell_formats` replace those of some columns. `heights_pt` count these rows from 0."""
        first = self.count + 2
        rows = [str(row) for row in range(first, first + len(columns[0]))]
        starts = [f'<row r="{row}">' for row in rows]
        for at, height in heights_pt.items():
            starts[at] = f'<row r="{rows[at]}" ht="{height}" customHeight="1">'
        cells = [
            _cells(place, rows, column, self._formats[place], cell_formats.get(place))
            for place, column in enumerate(columns)
            if not is_empty(column)
        ]
        with self._file.open("ab") as file:
            xml = "</row>".join([*map("".join, zip(starts, *cells, strict=True)), ""])
            file.write(xml.encode())
        self.count += len(rows)

    @property
    def size(self) -> int:
        return self._file.stat().st_size

    def within(self, frame: bytes) -> Iterator[bytes]:
        """The whole sheet, given the library's XML for it."""
        head, tail = frame.split(_END_OF_ROWS)
        yield _LAST_ROW.sub(rb'\g<1>%d"' % (self.count + 1), head, count=1)
        with self._file.open("rb") as file:
            yield from iter(partial(file.read, _BLOCK_BYTES), b"")
        yield _END_OF_ROWS + tail


def splice(
    frame: Path, sheets: Sequence[SheetRows], target: IO[bytes], on_part: Callable[[float], None]
) -> None:
    """Copies the workbook `frame`, with the rows. `on_part` learns what part of them is done."""
    rows_of = {f"xl/worksheets/sheet{rows.sheet.index + 1}.xml": rows for rows in sheets}
    done, total = 0, max(1, sum(rows.size for rows in sheets))
    with (
        ZipFile(frame) as source,
        ZipFile(target, "w", ZIP_DEFLATED, compresslevel=_FASTEST_DEFLATE) as book,
    ):
        for member in source.infolist():
            rows = rows_of.get(member.filename)
            # Only near the limit, since some spreadsheets cannot read zip64.
            is_large = member.file_size + (rows.size if rows else 0) > 0.9 * ZIP64_LIMIT
            with (
                source.open(member) as original,
                book.open(member.filename, "w", force_zip64=is_large) as copy,
            ):
                if rows is None:
                    shutil.copyfileobj(original, copy)
                    continue
                for block in rows.within(original.read()):
                    done += copy.write(block)
                    on_part(min(done / total, 1))


def _cells(
    place: int, rows: Sequence[str], column: Column, usual: Any, formats: Sequence[Any] | None
) -> list[str]:
    start = f'<c r="{xl_col_to_name(place)}'
    contents = map({value: _content(value) for value in set(column)}.__getitem__, column)
    styles = [_style(each or usual) for each in formats] if formats else [_style(usual)] * len(rows)
    return [
        content and f"{start}{row}{style}{content}"
        for row, style, content in zip(rows, styles, contents, strict=True)
    ]


def _style(format_: Any) -> str:
    # The library numbers its formats, and has no public way to tell a number.
    return f'" s="{format_._get_xf_index()}"'


def _content(value: Value) -> str:
    """A cell from its last attribute on. A text is never a formula, a link or a number."""
    if value is None or value == "":
        return ""
    if not isinstance(value, str):
        if not math.isfinite(value):
            raise ValueError(f"A workbook cannot hold the number {value}.")
        return f"><v>{value:.16G}</v></c>"
    if len(value) > _LONGEST_TEXT // 2:
        value = value.encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")
    if "_x" in value or not value.isprintable():
        value = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
    text = value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f' t="inlineStr"><is><t{space}>{text}</t></is></c>'
