"""Writes the bill of materials of stored rows, in constant memory."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from itertools import accumulate
from pathlib import Path
from typing import IO

import orjson

from schemas.problems import ProblemError
from schemas.results import DesignResult
from service.tables.model import text_of
from service.tables.output.bill_lines import lines_of
from service.tables.output.bill_seals import BILL_HEADINGS, BillLine
from service.tables.output.csv_output import csv_header, csv_rows, unambiguous
from service.tables.output.spill import Spill
from service.tables.output.stored import Row, read_parts_of_row, read_row
from service.tables.output.writing import in_groups
from service.tables.output.xlsx_book import ROWS_PER_SHEET, TOP, VERDICT_STYLES, new_book
from service.tables.output.xlsx_output import new_sheet
from service.tables.output.xlsx_rows import SheetRows, splice
from service.tables.rows.cells import is_empty
from service.tables.shapes.structure import key_of_name
from worker.batch.entries import Entry, entry_of

_SHEET, _UNNAMED = "Bill of materials", "Drive"
_NAME, _QUANTITY, _SEAL = map(BillLine._fields.index, ("name", "quantity", "seal"))
# A pass has a belt and two wheels below its own line.
_FEWEST_PARTS = 3
# Where the drives would fit with so many lines each, counting first is not worth its time.
_SELDOM_MORE_LINES = 10


def lone_row(result: DesignResult, unused: Iterable[str]) -> Row:
    members = {"index": 0, "row": 0, "reference": result.reference, "unused": list(unused)}
    return read_row(entry_of(members | {"result": orjson.loads(result.to_json())}))


def bill_as_csv(rows: Iterable[Row]) -> Iterator[bytes]:
    yield csv_header([heading.title for heading in BILL_HEADINGS])
    for lines in _lines(rows):
        columns = list(zip(*lines, strict=True))
        columns[_QUANTITY] = tuple(unambiguous(columns[_QUANTITY]))
        yield csv_rows(columns)


def require_room_in_a_sheet(counts: Mapping[str, int], entries: Iterable[Entry]) -> None:
    """Refuses a bill that is too long before any of it is built. `counts` are by outcome."""
    drives = sum(counts.values())
    if drives + _FEWEST_PARTS * counts["pass"] > ROWS_PER_SHEET:
        raise _too_long()
    if drives * _SELDOM_MORE_LINES > ROWS_PER_SHEET:
        rows = map(read_parts_of_row, entries)
        parts = accumulate(len(row.result.parts) for row in rows if row.result)
        if any(drives + so_far > ROWS_PER_SHEET for so_far in parts):
            raise _too_long()


def bill_as_workbook(
    rows: Iterable[Row], on_progress: Callable[[int], None] = lambda done: None
) -> IO[bytes]:
    """Gives an open temporary file. `on_progress` learns how many drives are done."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as on_failure:
        frame = Path(folder) / "frame.xlsx"
        with new_book(frame) as book:
            sheet = new_sheet(book, _SHEET, BILL_HEADINGS, {})
            sheet.freeze_panes(1, 0)
            usual, warning = (book.add_format(TOP | each) for each in ({}, VERDICT_STYLES["fail"]))
            for at, heading in enumerate(BILL_HEADINGS):
                sheet.set_column(at, at, heading.width, None, {"hidden": at == _SEAL})
            body, done = SheetRows(sheet, frame.parent, [usual] * len(BILL_HEADINGS)), 0
            for lines in _lines(rows):
                if body.count + len(lines) > ROWS_PER_SHEET:
                    raise _too_long()
                names = [usual if line.quantity else warning for line in lines]
                body.add(list(zip(*lines, strict=True)), {_NAME: names}, {})
                done += sum(line.level == 0 for line in lines)
                on_progress(done)
            sheet.autofilter(0, 0, body.count, len(BILL_HEADINGS) - 1)
        file = on_failure.enter_context(tempfile.TemporaryFile())
        splice(frame, [body], file, lambda part: on_progress(done))
        on_failure.pop_all()
    return file


def _too_long() -> ProblemError:
    detail = f"A workbook's sheet holds at most {ROWS_PER_SHEET:,} lines. Ask for bom.csv."
    return ProblemError.of("too-large", detail)


def _lines(rows: Iterable[Row]) -> Iterator[list[BillLine]]:
    # The names that are taken spill into a temporary file.
    with closing(Spill()) as taken:
        taken.execute("CREATE TABLE name (key TEXT PRIMARY KEY) WITHOUT ROWID")
        for group in in_groups(rows):
            taken.note_growth()
            yield [line for row in group for line in lines_of(row, _own_name(row, taken))]


def _own_name(row: Row, taken: Spill) -> str:
    """A name that a check tells from that of every earlier drive. A lone drive has the row 0."""
    name, place = text_of(row.reference or ""), f" (row {row.row})"
    if is_empty(name) or not key_of_name(name):
        name = _UNNAMED + place * bool(row.row)
    while not taken.execute("INSERT OR IGNORE INTO name VALUES (?)", [key_of_name(name)]).rowcount:
        name += place
    return name
