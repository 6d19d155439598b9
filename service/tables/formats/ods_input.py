"""Reads OpenDocument spreadsheets.

Repeated rows and cells are counted here, since the library would copy each of them, and an
ordinary sheet ends in a million empty rows.
"""

import re
from collections.abc import Iterator
from io import BytesIO
from zipfile import ZipFile

from odfdo import Document, Element

from schemas.problems import ProblemError
from service.tables.formats.number_formats import percentage, with_unit
from service.tables.formats.workbook import UNCALCULATED, DamagedError, Range, password_protected
from service.tables.model import (
    HEADER_WITHIN_ROWS,
    MOST_ROW_CHARACTERS,
    Cell,
    GridRow,
    ReadOptions,
    Shown,
    too_many_rows,
)

# The library holds the whole document in memory.
MOST_ODS_BYTES = 16 * 1024 * 1024
_MOST_CELLS = 2_000_000
_MOST_PLACES = 16_384
_ROWS = "descendant::table:table-row[count(ancestor::table:table) = 1]"
_CELLS = "table:table-cell | table:covered-table-cell"
# A number as a cell shows it, and what its format writes before and after it.
_SHOWN_NUMBER = re.compile(r"(\D*)(\d(?:[\d.,'’\s/]*\d)?(?:E[-+]?\d+)?)(.*)", re.DOTALL)
_SAVED_BY_A_SPREADSHEET = re.compile(rb"generator>[^<]{0,200}(?i:office|gnumeric|calligra)")


def _too_large(limit: str) -> ProblemError:
    return ProblemError.of(
        "too-large", f"An .ods workbook may have at most {limit}. Send XLSX or CSV."
    )


def _count(element: Element, name: str) -> int:
    count = int(element.get_attribute_string(name) or 1)
    if count < 1:
        raise DamagedError(f"{name} is {count}")
    return count


def _checked_copy(archive: ZipFile) -> BytesIO:
    """The parts that hold the cells and their formats, without pictures."""
    names = archive.namelist()
    manifest = "META-INF/manifest.xml"
    parts = [name for name in ("mimetype", manifest, "content.xml", "styles.xml") if name in names]
    if sum(archive.getinfo(name).file_size for name in parts) > MOST_ODS_BYTES:
        raise _too_large(f"{MOST_ODS_BYTES:,} bytes of XML")
    copy = BytesIO()
    with ZipFile(copy, "w") as packed:
        for name in parts:
            content = archive.read(name)
            if name == manifest and b"encryption-data" in content:
                raise password_protected()
            if name != manifest and b"<!DOCTYPE" in content.replace(b"\0", b""):
                raise DamagedError("it has a document type declaration")
            packed.writestr(name, content)
    copy.seek(0)
    return copy


def _was_calculated(archive: ZipFile) -> bool:
    """A library saves 0 as a formula's result."""
    if "meta.xml" not in archive.namelist():
        return False
    with archive.open("meta.xml") as meta:
        return bool(_SAVED_BY_A_SPREADSHEET.search(meta.read(MOST_ODS_BYTES)))


class OdsWorkbook:
    def __init__(self, archive: ZipFile, options: ReadOptions) -> None:
        document = Document(_checked_copy(archive))
        self._options, self._was_calculated = options, _was_calculated(archive)
        self._cells_left, self._characters_left = _MOST_CELLS, options.max_unpacked_bytes
        roots = [document.content.root]
        if "styles.xml" in archive.namelist():
            roots.append(document.styles.root)
        # Every divisor that a number format of the document applies.
        self._divisors = {
            float(each.get_attribute_string("number:display-factor") or 1)
            for root in roots
            for each in root.get_elements("//number:number[@number:display-factor]")
        } - {1.0}
        hidden = {
            style.get_attribute_string("style:name")
            for style in roots[0].get_elements(
                "//style:style[style:table-properties/@table:display = 'false']"
            )
        }
        self.sheets = {
            table.get_attribute_string("table:name") or "": table
            for table in roots[0].get_elements("office:body/office:spreadsheet/table:table")
            if table.get_attribute_string("table:style-name") not in hidden
        }
        self._read: dict[str, tuple[list[tuple[GridRow, int]], list[Range]]] = {}

    def rows(self, sheet: str) -> Iterator[GridRow]:
        for row, repeats in self._sheet(sheet)[0]:
            for number in range(row.number, row.number + repeats):
                yield GridRow(number, list(row.cells), hidden=row.hidden)

    def merged(self, sheet: str) -> Iterator[Range]:
        return iter(self._sheet(sheet)[1])

    def _sheet(self, name: str) -> tuple[list[tuple[GridRow, int]], list[Range]]:
        if name not in self._read:
            rows: list[tuple[GridRow, int]] = []
            merged: list[Range] = []
            number = 1
            for row in self.sheets[name].get_elements(_ROWS):
                repeats = _count(row, "table:number-rows-repeated")
                if cells := self._cells(row, number, merged):
                    self._spend(cells, repeats)
                    hidden = row.get_attribute_string("table:visibility") in ("collapse", "filter")
                    rows.append((GridRow(number, cells, hidden=hidden), repeats))
                number += repeats
            self._read[name] = rows, merged
        return self._read[name]

    def _spend(self, cells: list[Cell], repeats: int) -> None:
        """Repeats count against the limits as if they were written out."""
        if repeats > self._options.max_rows + 2 * HEADER_WITHIN_ROWS:
            raise too_many_rows(self._options)
        characters = sum(len(str(cell)) for cell in cells)
        if characters > MOST_ROW_CHARACTERS:
            raise _too_large(f"{MOST_ROW_CHARACTERS:,} characters in a row")
        self._cells_left -= len(cells) * repeats
        self._characters_left -= characters * repeats
        if self._cells_left < 0:
            raise _too_large(f"{_MOST_CELLS:,} cells")
        if self._characters_left < 0:
            raise _too_large(f"{self._options.max_unpacked_bytes:,} characters")

    def _cells(self, row: Element, number: int, merged: list[Range]) -> list[Cell]:
        cells: list[Cell] = []
        place = 0
        for each in row.get_elements(_CELLS):
            repeats = _count(each, "table:number-columns-repeated")
            down = _count(each, "table:number-rows-spanned")
            across = _count(each, "table:number-columns-spanned")
            if down > 1 or across > 1:
                merged.append((number, place + 1, number + down - 1, place + across))
            if (cell := self._cell(each)) != "":
                if place + repeats > _MOST_PLACES:
                    raise _too_large(f"{_MOST_PLACES:,} columns")
                cells += [""] * (place - len(cells)) + [cell] * repeats
            place += repeats
        return cells

    def _cell(self, cell: Element) -> Cell:
        attribute = cell.get_attribute_string
        kind, text = attribute("office:value-type"), _text(cell)
        if attribute("calcext:value-type") == "error":
            return Shown(text or "#N/A")
        if kind in ("float", "currency", "percentage"):
            if not (value := attribute("office:value")):
                return Shown(text) if text else UNCALCULATED
            if attribute("table:formula") and re.match(r"#[A-Z]|Err:", text):
                return Shown(text)
            number = float(value)
            if not number and attribute("table:formula") and not self._was_calculated:
                return UNCALCULATED
            return percentage(number) if kind == "percentage" else self._as_shown(number, text)
        if kind == "date":
            moment = attribute("office:date-value") or text
            return Shown(moment.removesuffix("T00:00:00").replace("T", " "))
        if kind == "time":
            return Shown(text or attribute("office:time-value") or "")
        if kind == "boolean":
            return "TRUE" if attribute("office:boolean-value") in ("true", "1") else "FALSE"
        if attribute("table:formula") and not kind and not cell.get_elements("text:p"):
            return UNCALCULATED
        return attribute("office:string-value") or text

    def _as_shown(self, number: float, text: str) -> Cell:
        """The saved text shows what the format adds, whichever of its conditions applied."""
        if not (shown := _SHOWN_NUMBER.fullmatch(text)):
            return number
        before, figure, after = shown.groups()
        unit = f"{before.strip('-−+(., ')}{after.rstrip(')') if '(' in before else after}".strip()
        if not unit and re.fullmatch(r"0\d+", figure) and float(figure) == number:
            return Shown(figure, number)
        fitting = [by for by in self._divisors if _rounds_to(abs(number) / by, figure)]
        if not fitting or not number:
            return with_unit(number, unit)
        if len(fitting) > 1 or _rounds_to(abs(number), figure):
            # 4.000 may be 4000 with its digits grouped, or divided by a thousand.
            return f"{number:.15g} shown as {text}"
        return with_unit(number, unit, fitting[0])


def _rounds_to(number: float, figure: str) -> bool:
    """Whether the figure shows the number, if its last mark is decimal or if none is."""
    digits = re.sub(r"\D", "", figure)[:300]
    decimals = re.search(r"[.,](\d{1,30})$", figure)
    return any(
        abs(number * 10**places - int(digits)) <= 0.5001
        for places in {0, len(decimals[1]) if decimals else 0}
    )


def _text(cell: Element) -> str:
    lines = cell.get_elements("text:p")
    if lines and cell.get_elements("text:p//text:s[@text:c > 100]"):
        for spaces in cell.get_elements("text:p//text:s"):
            spaces.set_attribute("text:c", "1")  # The library would write them all out.
    return "\n".join(line.inner_text for line in lines)
