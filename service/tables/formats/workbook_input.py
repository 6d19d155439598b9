"""Reads the drives of a workbook: XLSX, XLS or ODS."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

from openpyxl.utils import get_column_letter

from schemas.problems import ProblemError, quoted
from service.tables.formats.workbook import Range, Workbook, reporting_damage
from service.tables.formats.xlsx_parts import XlsxWorkbook
from service.tables.meaning.headers import outright_score
from service.tables.meaning.headings import SURELY_A_HEADER, find_header, no_header
from service.tables.model import GridRow, ReadOptions, Table
from service.tables.rows.grid import Grid
from service.tables.rows.own_results import as_inputs

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@contextmanager
def open_workbook(path: Path, options: ReadOptions) -> Iterator[Workbook]:
    """The readers of XLS and ODS are slow to load, so they are imported on demand."""
    with path.open("rb") as file:
        start = file.read(4)
    if start == OLD_OFFICE:
        from service.tables.formats.xls_input import XlsWorkbook

        with reporting_damage(".xls"):
            old = XlsWorkbook(path, options)
        yield _Guarded(old, ".xls")
        return
    with reporting_damage("XLSX or ODS"):
        archive = ZipFile(path)
    with archive:
        yield _unpacked(archive, options)


def _unpacked(archive: ZipFile, options: ReadOptions) -> Workbook:
    # zipfile stops at a part's declared size, so the sum is a true limit.
    if sum(part.file_size for part in archive.infolist()) > options.max_unpacked_bytes:
        detail = f"A workbook may unpack to at most {options.max_unpacked_bytes:,} bytes. Send CSV."
        raise ProblemError.of("too-large", detail)
    if "content.xml" in archive.namelist():
        from service.tables.formats.ods_input import OdsWorkbook

        with reporting_damage(".ods"):
            return _Guarded(OdsWorkbook(archive, options), ".ods")
    with reporting_damage("XLSX"):
        return _Guarded(XlsxWorkbook(archive), "XLSX")


class _Guarded:
    """A workbook whose damage is reported as a problem, wherever it comes to light."""

    def __init__(self, workbook: Workbook, kind: str) -> None:
        self._workbook, self._kind, self.sheets = workbook, kind, workbook.sheets

    def rows(self, sheet: str) -> Iterator[GridRow]:
        with reporting_damage(self._kind):
            yield from self._workbook.rows(sheet)

    def merged(self, sheet: str) -> Iterator[Range]:
        with reporting_damage(self._kind):
            yield from self._workbook.merged(sheet)


def read_workbook(workbook: Workbook, options: ReadOptions) -> Table:
    sheet, header = _sheet_with_drives(workbook, options)
    grid = None

    def rows() -> Iterator[GridRow]:
        yield from as_inputs(workbook.rows(sheet))
        if grid:
            _refuse_merged_inputs(workbook.merged(sheet), grid)

    grid = Grid(rows, header, options, merged=lambda: workbook.merged(sheet))
    return grid.table


def _refuse_merged_inputs(merged: Iterator[Range], grid: Grid) -> None:
    """Only a merged range's first cell has its value; the other drives would lose it."""
    for top, left, bottom, right in merged:
        # A part number that is only borrowed as the reference may span its drives.
        inputs = (c for c in grid.columns[left - 1 : right] if c.field != "reference" or c.outright)
        if bottom > top > grid.last_header_row and any(column.field for column in inputs):
            first, last = (get_column_letter(min(place, 16_384)) for place in (left, right))
            cells = f"{first}{top}:{last}{bottom}"
            detail = f"Cells {cells} are merged. Unmerge them, and give each row its value."
            raise ProblemError.of("invalid-table", detail)


def _sheet_with_drives(workbook: Workbook, options: ReadOptions) -> tuple[str, GridRow]:
    sheets, wanted = workbook.sheets, options.sheet
    if wanted and wanted not in sheets:
        detail = f"There is no sheet {quoted(wanted)}, only {', '.join(map(quoted, sheets))}."
        raise ProblemError.at("/sheet", detail, "invalid-table")
    ranked: dict[int, dict[str, GridRow]] = {}
    for name in [wanted] if wanted else sheets:
        score, header = find_header(as_inputs(workbook.rows(name)), options)
        if header:
            # A list of motors or parts beside the drives has a few of our words too.
            is_sure = score > SURELY_A_HEADER or outright_score(header.cells) > 1
            ranked.setdefault(is_sure + (score >= 1), {})[name] = header
    found = ranked[max(ranked)] if ranked else {}
    if not found:
        raise no_header()
    if len(found) > 1:
        names = " and ".join(map(quoted, found))
        detail = f"Sheets {names} each hold drives. Name one in the option sheet."
        raise ProblemError.at("/sheet", detail, "invalid-table")
    ((name, header),) = found.items()
    return name, header
