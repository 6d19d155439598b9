"""A workbook that is fit to hand on."""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from service.tables.encoding import blocks
from service.tables.layouts import FIELD_SEPARATOR, INPUT_PREFIX, SEAL, Heading, Layout, Value
from service.tables.parts_list import PART_HEADINGS, PARTS_SHEET

ROWS_PER_SHEET = 1_048_575

HEADER_STYLE = {"bold": True, "bg_color": "#1F3A56", "font_color": "white", "text_wrap": True}
_INPUT_HEADER_STYLE = HEADER_STYLE | {"bg_color": "#17663A"}
_UNUSED_COLOURS = {"bg_color": "#FCE4D6", "font_color": "#833C0B"}
# The cell shows more than it holds, so a program still finds the caller's header.
_UNUSED_HEADER_STYLE = HEADER_STYLE | _UNUSED_COLOURS | {"num_format": '@" (unused)"'}
_MOST_TO_MEND = 10
_A4 = 9
_LINE_PT, _TALLEST_PT = 15, 409
# The library remembers each height. Further down, the spreadsheet has to fit the rows itself.
_FITTED_ROWS = 10_000
_SUMMARY_WIDTHS = (22, 16, 100)
_TOP: dict[str, Any] = {"valign": "top"}
_VERDICT_STYLES: dict[str, dict[str, Any]] = {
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
    carried: int,
    unused: Sequence[int],
    parts: Callable[[], Iterable[Sequence[Value]]],
) -> Iterator[bytes]:
    """Among `headings` are `carried` of the caller's own; `unused` gives the places of some.

    `parts` is called after the last row.
    """
    places = {
        heading.name: at if at < layout.before_carried else at + carried
        for at, heading in enumerate(layout.headings)
    }
    coloured = {places[name] for name in layout.verdict_columns}
    counted, assumed_at = places[layout.counted_by], places.get("assumed_fields")
    remedy_at = places["message"]
    folded = {places[name] for name in layout.folded}
    last = range(len(layout.headings) + carried, len(headings))
    inputs = {at for at in last if headings[at].name.startswith(INPUT_PREFIX)}
    hidden = {places["index"], *(at for at in last if headings[at].name.startswith(SEAL.name))}
    header_styles = dict.fromkeys(inputs, _INPUT_HEADER_STYLE)
    header_styles |= dict.fromkeys(unused, _UNUSED_HEADER_STYLE)
    if unused:
        names = ", ".join(headings[at].title for at in unused)
        facts = [("Unused columns", f"No verdict rests on the numbers in: {names}."), *facts]
    if inputs:
        how = f"Edit the green {INPUT_PREFIX}* columns, on the right of {layout.sheet}."
        facts = [*facts, ("To send it again", f"{how} A + above the columns unfolds more.")]

    def finish(book: Any, sheet: Any, last_row: int, filled: set[int]) -> None:
        """Only after the last row is it known which inputs no drive gives."""
        for column, heading in enumerate(headings):
            is_folded = column in folded or (column in inputs and column not in filled)
            style: dict[str, Any] = {"num_format": heading.number_format, "align": "left"}
            style["text_wrap"] = column == remedy_at
            options = {"hidden": is_folded or column in hidden, "level": int(is_folded)}
            sheet.set_column(column, column, heading.width, book.add_format(_TOP | style), options)
        sheet.autofilter(0, 0, last_row, len(headings) - 1)
        sheet.print_area(0, 0, last_row, remedy_at)

    def new_sheet(book: Any, name: str) -> Any:
        sheet = _new_sheet(book, name, headings, header_styles)
        # A row takes its columns' formats as it is written.
        finish(book, sheet, 0, inputs)
        return sheet

    def fill(book: Any) -> None:
        styles = {
            verdict: book.add_format(_TOP | style) for verdict, style in _VERDICT_STYLES.items()
        }
        assumed_styles = {"pass": book.add_format(_TOP | _ASSUMED_PASS_STYLE)}
        assumed_passes = Counter[str]()
        summary, counts = book.add_worksheet("Summary"), Counter[Value]()
        sheet, at, filled = new_sheet(book, layout.sheet), 0, set[int]()
        to_mend: list[tuple[str, str, str]] = []
        for values in rows:
            if at == ROWS_PER_SHEET:
                finish(book, sheet, at, filled)
                sheet, at = new_sheet(book, f"{layout.sheet} {len(book.worksheets())}"), 0
            at += 1
            counts[values[counted]] += 1
            if values[remedy_at] and len(to_mend) <= _MOST_TO_MEND:
                drive = values[places["reference"]] or f"Row {values[places['row']]}"
                to_mend.append((str(drive), str(values[counted]), str(values[remedy_at])))
            if values[remedy_at] and at <= _FITTED_ROWS:
                _fit_row(sheet, at, str(values[remedy_at]), headings[remedy_at].width)
            row_styles = styles
            if assumed_at and values[assumed_at] and values[counted] == "pass":
                assumed_passes[str(values[assumed_at])] += 1
                row_styles = assumed_styles
            for column, value in enumerate(values):
                if value is None:
                    continue
                filled.add(column)
                if not isinstance(value, str):
                    sheet.write_number(at, column, value)
                elif value:
                    write_text(
                        sheet, at, column, value, row_styles[value] if column in coloured else None
                    )
        finish(book, sheet, at, filled)
        _write_parts(book, parts())
        end = _write_counts(book, summary, headings[counted].title, counts, styles)
        if to_mend:
            end = _write_to_mend(book, summary, end + 2, headings[counted].title, to_mend, styles)
        end = _write_facts(book, summary, end + 2, facts)
        if assumed_passes:
            _write_assumed(book, summary, end + 2, assumed_passes)

    return built(fill)


def _new_sheet(
    book: Any, name: str, headings: Sequence[Heading], styles: Mapping[int, dict[str, Any]]
) -> Any:
    """`styles` are for the headers that differ from the rest, by place."""
    sheet = book.add_worksheet(name)
    sheet.set_row(0, 46)
    for column, heading in enumerate(headings):
        style = book.add_format(_TOP | styles.get(column, HEADER_STYLE))
        write_text(sheet, 0, column, heading.title, style)
    sheet.freeze_panes(1, 4)
    print_a_page_wide(sheet)
    sheet.repeat_rows(0)
    return sheet


def _write_parts(book: Any, parts: Iterable[Sequence[Value]]) -> None:
    for count, (*texts, quantity) in enumerate(parts):
        full_sheets, at = divmod(count, ROWS_PER_SHEET)
        if at == 0:
            name = f"{PARTS_SHEET} {full_sheets + 1}" if full_sheets else PARTS_SHEET
            sheet = _new_sheet(book, name, PART_HEADINGS, {})
            for column, heading in enumerate(PART_HEADINGS):
                sheet.set_column(column, column, heading.width)
        for column, text in enumerate(texts):
            if text:
                write_text(sheet, at + 1, column, str(text))
        sheet.write_number(at + 1, len(texts), quantity)


def _fit_row(sheet: Any, row: int, text: str, width: int) -> None:
    """Not every spreadsheet makes room for wrapped text when it opens a file."""
    sheet.set_row(row, min(_LINE_PT * (1 + len(text) // (width - 4)), _TALLEST_PT))


def print_a_page_wide(sheet: Any) -> None:
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&L&A&RPage &P of &N")


def _write_counts(
    book: Any,
    sheet: Any,
    counted: str,
    counts: Counter[Value],
    styles: dict[str, Any],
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
    sheet.write_row(2, 0, (counted, "Drives", "Meaning"), header)
    kinds = [kind for kind in _MEANINGS if (kind in styles) == (counted == "Verdict")]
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
    wrapped = book.add_format(_TOP | {"text_wrap": True})
    sheet.write_row(top, 0, ("To mend", counted, "What to mend"), book.add_format(HEADER_STYLE))
    for at, (drive, verdict, remedy) in enumerate(drives[:_MOST_TO_MEND], top + 1):
        _fit_row(sheet, at, remedy, _SUMMARY_WIDTHS[2])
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
    sheet.write_string(top + 1, 0, "Any field", book.add_format(_ASSUMED_COLOURS))
    meaning = "Passes on something that the row does not state: see the column Assumptions."
    sheet.write_row(top + 1, 1, (passes.total(), meaning))
    for at, (field, count) in enumerate(by_field.most_common(), top + 2):
        sheet.write_row(at, 0, (field, count, f"Give {field} to replace the assumption."))
