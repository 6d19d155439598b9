"""A workbook that is fit to hand on."""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from service.tables.encoding import blocks
from service.tables.layouts import FIELD_SEPARATOR, Heading, Layout, Value

ROWS_PER_SHEET = 1_048_575

HEADER_STYLE = {"bold": True, "bg_color": "#1F3A56", "font_color": "white", "text_wrap": True}
_VERDICT_STYLES = {
    "pass": {"font_color": "#17663A"},
    "incomplete": {"bold": True, "bg_color": "#FFEB9C", "font_color": "#6B4E00"},
    "fail": {"bold": True, "bg_color": "#FFC7CE", "font_color": "#9C0006"},
    "problem": {"bold": True, "bg_color": "#E4D7F5", "font_color": "#4B2483"},
}
_ASSUMED_COLOURS = {"bg_color": "#DDEBF7", "font_color": "#1F3A56"}
# The cell shows more than it holds, so a formula or a program still finds `pass`.
_ASSUMED_PASS_STYLE = _ASSUMED_COLOURS | {"num_format": '@" (assumed)"'}
_MEANINGS = {
    "pass": "Every check holds.",
    "incomplete": "No check fails, but the catalogue lacks a figure.",
    "fail": "At least one check fails.",
    "problem": "The row could not be read, or the drive cannot be built.",
    "newly_failing": "The drive, or its belt as built, passed and no longer does, "
    "or was incomplete and now fails.",
    "verdict_changed": "Has another verdict, and no worse a one.",
    "belt_changed": "Has the same verdict on another belt or pulleys, "
    "or with a withdrawn length or width.",
    "utilisation_changed": "Has the same verdict and belt, and another utilisation.",
}


def built(fill: Callable[[Any], None]) -> Iterator[bytes]:
    """The bytes of a workbook that `fill` writes, row by row, through a temporary file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.xlsx"
        book = xlsxwriter.Workbook(
            path, {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        )
        fill(book)
        book.close()
        yield from blocks(path)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """Never as a formula, a link or a number."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # The library would take this for its own rich-text markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:32_000])
    else:
        sheet.write_string(row, column, text, style)


def workbook_blocks(
    layout: Layout,
    headings: Sequence[Heading],
    rows: Iterable[list[Value]],
    facts: Sequence[tuple[str, str]],
) -> Iterator[bytes]:
    """`headings` are the layout's, with the caller's own among them."""
    carried = len(headings) - len(layout.headings)
    places = {
        heading.name: at if at < layout.before_carried else at + carried
        for at, heading in enumerate(layout.headings)
    }
    coloured = {places[name] for name in layout.verdict_columns}
    counted, assumed_at = places[layout.counted_by], places.get("assumed_fields")

    def fill(book: Any) -> None:
        styles = {verdict: book.add_format(style) for verdict, style in _VERDICT_STYLES.items()}
        assumed_styles = {"pass": book.add_format(_ASSUMED_PASS_STYLE)}
        assumed_passes = Counter[str]()
        summary, counts = book.add_worksheet("Summary"), Counter[Value]()
        sheet, at = _new_sheet(book, layout.sheet, headings), 0
        for values in rows:
            if at == ROWS_PER_SHEET:
                sheet.autofilter(0, 0, at, len(headings) - 1)
                sheet, at = (
                    _new_sheet(book, f"{layout.sheet} {len(book.worksheets())}", headings),
                    0,
                )
            at += 1
            counts[values[counted]] += 1
            row_styles = styles
            if assumed_at and values[assumed_at] and values[counted] == "pass":
                assumed_passes[str(values[assumed_at])] += 1
                row_styles = assumed_styles
            for column, value in enumerate(values):
                if not isinstance(value, str):
                    if value is not None:
                        sheet.write_number(at, column, value)
                elif value:
                    write_text(
                        sheet, at, column, value, row_styles[value] if column in coloured else None
                    )
        sheet.autofilter(0, 0, at, len(headings) - 1)
        end = _write_summary(book, summary, headings[counted].title, counts, facts, styles)
        if assumed_passes:
            _write_assumed(book, summary, end + 2, assumed_passes)

    return built(fill)


def _new_sheet(book: Any, name: str, headings: Sequence[Heading]) -> Any:
    sheet, style = book.add_worksheet(name), book.add_format(HEADER_STYLE | {"valign": "top"})
    sheet.set_row(0, 32)
    for column, heading in enumerate(headings):
        numbers = book.add_format({"num_format": heading.number_format})
        sheet.set_column(
            column, column, heading.width, numbers, {"hidden": heading.title == "Index"}
        )
        write_text(sheet, 0, column, heading.title, style)
    sheet.freeze_panes(1, 4)
    sheet.set_landscape()
    sheet.repeat_rows(0)
    return sheet


def _write_summary(
    book: Any,
    sheet: Any,
    counted: str,
    counts: Counter[Value],
    facts: Sequence[tuple[str, str]],
    styles: dict[str, Any],
) -> int:
    """Gives the last row written."""
    bold, header = book.add_format({"bold": True}), book.add_format(HEADER_STYLE)
    sheet.hide_gridlines(2)
    for column, width in enumerate((22, 12, 85)):
        sheet.set_column(column, column, width, book.add_format({"align": "left"}))
    sheet.write_string(
        0, 0, "Toothed belt drives", book.add_format({"bold": True, "font_size": 15})
    )
    sheet.write_row(2, 0, (counted, "Drives", "Meaning"), header)
    kinds = [kind for kind in _MEANINGS if (kind in styles) == (counted == "Verdict")]
    for at, kind in enumerate(kinds, 3):
        sheet.write_string(at, 0, kind, styles.get("fail" if kind == "newly_failing" else kind))
        sheet.write_row(at, 1, (counts[kind], _MEANINGS[kind]))
    sheet.write_string(3 + len(kinds), 0, "All", bold)
    sheet.write_number(3 + len(kinds), 1, counts.total())
    notice = ("Before release", "Ratings come from published catalogues: confirm with the maker.")
    for at, (name, value) in enumerate([*facts, notice], 5 + len(kinds)):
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
    sheet.write_string(top + 1, 0, "Any field", book.add_format(_ASSUMED_COLOURS))
    meaning = "Passes on something that the row does not state: see the column Assumptions."
    sheet.write_row(top + 1, 1, (passes.total(), meaning))
    for at, (field, count) in enumerate(by_field.most_common(), top + 2):
        sheet.write_row(at, 0, (field, count, f"Give {field} to replace the assumption."))
