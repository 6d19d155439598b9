"""The first sheet of a workbook of results: its counts, what to mend, and what made it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from service.tables.output.layouts import FIELD_SEPARATOR, Column, Heading, Value
from service.tables.output.xlsx_book import (
    ASSUMED_COLOURS,
    HEADER_STYLE,
    TOP,
    fitting_height_pt,
    print_a_page_wide,
    write_text,
)

_MOST_TO_MEND = 10
_SUMMARY_WIDTHS = (22, 16, 100)
_MEANINGS = {
    "pass": "Every check holds.",
    "incomplete": "No check fails, but the catalogue lacks a figure, or only geometry was asked.",
    "fail": "At least one check fails.",
    "problem": "The row could not be read, or the drive cannot be built.",
    "newly_failing": "The drive, or its belt as built, passed and no longer does, "
    "or was incomplete and now fails.",
    "verdict_changed": "Has another verdict, and no worse a one.",
    "belt_changed": "Has the same verdict on another belt or pulleys, "
    "or with a withdrawn length or width.",
    "utilisation_changed": "Has the same verdict and belt, and another utilisation.",
}


class Summary:
    def __init__(self, book: Any, counted: Heading, styles: dict[str, Any]) -> None:
        """`styles` are the formats of the verdicts."""
        self._book, self._sheet = book, book.add_worksheet("Summary")
        self._counted, self._styles = counted, styles
        self._counts, self._assumed_passes = Counter[Value](), Counter[str]()
        self._to_mend: list[tuple[str, str, str]] = []

    def add(self, columns: Mapping[str, Column], assumed_in_passes: Column) -> None:
        kinds = columns[self._counted.name]
        self._counts.update(kinds)
        self._assumed_passes.update(map(str, filter(None, assumed_in_passes)))
        rows = zip(columns["reference"], columns["row"], kinds, columns["message"], strict=True)
        to_mend = (
            (str(reference or f"Row {row}"), str(kind), str(remedy))
            for reference, row, kind, remedy in rows
            if remedy
        )
        # One more than is shown is kept, so that the summary can say that there are more.
        self._to_mend += islice(to_mend, _MOST_TO_MEND + 1 - len(self._to_mend))

    def write(self, facts: Sequence[tuple[str, str]]) -> None:
        book, sheet, title = self._book, self._sheet, self._counted.title
        end = _write_counts(book, sheet, self._counted, self._counts, self._styles)
        if self._to_mend:
            end = _write_to_mend(book, sheet, end + 2, title, self._to_mend, self._styles)
        end = _write_facts(book, sheet, end + 2, facts)
        if self._assumed_passes:
            _write_assumed(book, sheet, end + 2, self._assumed_passes)


def _write_counts(
    book: Any, sheet: Any, counted: Heading, counts: Counter[Value], styles: dict[str, Any]
) -> int:
    """Gives the last row written."""
    bold, header = book.add_format({"bold": True}), book.add_format(HEADER_STYLE)
    sheet.hide_gridlines(2)
    print_a_page_wide(sheet)
    for column, width in enumerate(_SUMMARY_WIDTHS):
        sheet.set_column(column, column, width, book.add_format({"align": "left"}))
    sheet.write_string(
        0, 0, "Toothed belt drives", book.add_format({"bold": True, "font_size": 15})
    )
    sheet.write_row(2, 0, (counted.title, "Drives", "Meaning"), header)
    kinds = [kind for kind in _MEANINGS if (kind in styles) == (counted.name == "verdict")]
    for at, kind in enumerate(kinds, 3):
        sheet.write_string(at, 0, kind, styles.get("fail" if kind == "newly_failing" else kind))
        sheet.write_row(at, 1, (counts[kind], _MEANINGS[kind]))
    sheet.write_string(3 + len(kinds), 0, "All", bold)
    sheet.write_number(3 + len(kinds), 1, counts.total())
    return 3 + len(kinds)


def _write_to_mend(
    book: Any,
    sheet: Any,
    top: int,
    counted: str,
    drives: Sequence[tuple[str, str, str]],
    styles: dict[str, Any],
) -> int:
    """Gives the last row written."""
    wrapped = book.add_format(TOP | {"text_wrap": True})
    sheet.write_row(top, 0, ("To mend", counted, "What to mend"), book.add_format(HEADER_STYLE))
    for at, (drive, verdict, remedy) in enumerate(drives[:_MOST_TO_MEND], top + 1):
        sheet.set_row(at, fitting_height_pt(remedy, _SUMMARY_WIDTHS[2]))
        write_text(sheet, at, 0, drive, wrapped)
        write_text(sheet, at, 1, verdict, styles.get(verdict, wrapped))
        write_text(sheet, at, 2, remedy, wrapped)
    if len(drives) > _MOST_TO_MEND:
        at += 1
        sheet.write_string(at, 2, f"These are the first {_MOST_TO_MEND}. The next sheet has all.")
    return at


def _write_facts(book: Any, sheet: Any, top: int, facts: Sequence[tuple[str, str]]) -> int:
    """Gives the last row written."""
    bold = book.add_format({"bold": True})
    notice = ("Before release", "Ratings come from published catalogues: confirm with the maker.")
    for at, (name, value) in enumerate([*facts, notice], top):
        sheet.write_string(at, 0, name, bold)
        write_text(sheet, at, 1, value)
    return at


def _write_assumed(book: Any, sheet: Any, top: int, passes: Counter[str]) -> None:
    """`passes` counts by the cell of `assumed_fields`, which may name several."""
    by_field = Counter[str]()
    for fields, count in passes.items():
        by_field.update(dict.fromkeys(fields.split(FIELD_SEPARATOR), count))
    sheet.write_row(
        top, 0, ("Assumed in a pass", "Drives", "Meaning"), book.add_format(HEADER_STYLE)
    )
    sheet.write_string(top + 1, 0, "Any field", book.add_format(ASSUMED_COLOURS))
    meaning = "Passes on something that the row does not state: see the column Assumptions."
    sheet.write_row(top + 1, 1, (passes.total(), meaning))
    for at, (field, count) in enumerate(by_field.most_common(), top + 2):
        sheet.write_row(at, 0, (field, count, f"Give {field} to replace the assumption."))
