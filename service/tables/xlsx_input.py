"""Reads the drives of a workbook."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from openpyxl.utils import range_boundaries

from schemas.problems import ProblemError, quoted
from service.tables.grid import Grid, find_header, no_header
from service.tables.model import GridRow, ReadOptions, Table, unreadable
from service.tables.xlsx_parts import Workbook

_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, ExpatError, LookupError, OSError),
    *(RuntimeError, StopIteration, TypeError, ValueError),
)


@contextmanager
def reporting_damage() -> Iterator[None]:
    try:
        yield
    except ProblemError:
        raise
    except _DAMAGE as error:
        raise unreadable(
            f"This is not a readable XLSX workbook ({quoted(str(error), 120)}). "
            "Save it again as .xlsx or CSV."
        ) from None


def read_xlsx(archive: ZipFile, options: ReadOptions) -> Table:
    # zipfile stops at a part's declared size, so the sum is a true limit.
    if sum(part.file_size for part in archive.infolist()) > options.max_unpacked_bytes:
        detail = f"A workbook may unpack to at most {options.max_unpacked_bytes:,} bytes. Send CSV."
        raise ProblemError.of("too-large", detail)
    with reporting_damage():
        workbook = Workbook(archive)
        part, header = _sheet_with_drives(workbook, options.sheet)
    grid = None

    def refuse_merged_inputs(cells: str) -> None:
        """Only a merged range's first cell has its value; the other drives would lose it."""
        left, top, right, bottom = range_boundaries(cells)
        if (
            grid
            and bottom > top > header.number
            and any(c.field for c in grid.columns[left - 1 : right])
        ):
            detail = f"Cells {cells} are merged. Unmerge them, and give each row its value."
            raise ProblemError.of("invalid-table", detail)

    def rows() -> Iterator[GridRow]:
        with reporting_damage():
            yield from workbook.rows(part, refuse_merged_inputs)

    grid = Grid(rows, header, options)
    return grid.table


def _sheet_with_drives(workbook: Workbook, wanted: str | None) -> tuple[str, GridRow]:
    sheets = workbook.sheets
    if wanted and wanted not in sheets:
        detail = f"There is no sheet {quoted(wanted)}, only {', '.join(map(quoted, sheets))}."
        raise ProblemError.of("invalid-table", detail)
    found = {
        name: header
        for name in ([wanted] if wanted else sheets)
        if (header := find_header(workbook.rows(sheets[name]))[1])
    }
    if not found:
        raise no_header()
    if len(found) > 1:
        names = " and ".join(map(quoted, found))
        detail = f"Sheets {names} each hold drives. Name one in the option sheet."
        raise ProblemError.of("invalid-table", detail)
    ((name, header),) = found.items()
    return sheets[name], header
