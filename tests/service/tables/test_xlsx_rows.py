import io
import math
import zipfile

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from service.tables.output.xlsx_book import new_book
from service.tables.output.xlsx_rows import SheetRows, splice

TEXTS = [
    *("=1+1", "0042", "http://a.example", " lead", "trail ", "\xa0", "a\nb", "a\r\n", "\ta"),
    *("<&>\"']]>", "</sheetData>", "\0\x1f\x7f", "\ufffe\uffff", "_x0041_", "é😀", "", None),
    *("x" * 40_000, "😀" * 17_000),
]
NUMBERS = [0, 7, 25.0, -1.5, 0.1 + 0.2, 1e-5, 5e-324, 1e16, 1e300, 10**20, None]


def spliced(folder, fill):
    """`fill` is given the book, its sheet, the rows of that sheet and their formats."""
    book, file = new_book(folder / "frame.xlsx"), io.BytesIO()
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ("a", "b"))
    formats = [book.add_format({"num_format": "0.0"}), book.add_format({"italic": True})]
    rows = SheetRows(sheet, folder, formats)
    fill(book, sheet, rows, formats)
    book.close()
    splice(folder / "frame.xlsx", [rows], file, lambda part: None)
    return file


def of_values(folder, values):
    return spliced(folder, lambda book, sheet, rows, formats: rows.add([values], {}, {}))


def sheet_xml(file):
    return zipfile.ZipFile(file).read("xl/worksheets/sheet1.xml")


def test_the_sheet_is_the_one_that_the_library_writes(tmp_path):
    columns = [[*TEXTS, *NUMBERS], [*NUMBERS, *TEXTS]]

    def by_us(book, sheet, rows, formats):
        bold = book.add_format({"bold": True})
        rows.add([column[:2] for column in columns], {}, {})
        rows.add([column[2:4] for column in columns], {1: [bold, None]}, {1: 45})
        rows.add([column[4:10] for column in columns], {}, {})
        rows.add([column[10:] for column in columns], {}, {})

    def by_the_library(book, sheet, rows, formats):
        bold = book.add_format({"bold": True})
        sheet.set_row(4, 45)
        for row, values in enumerate(zip(*columns, strict=True), 1):
            for column, value in enumerate(values):
                write = sheet.write_string if isinstance(value, str) else sheet.write_number
                if value not in (None, ""):
                    write(row, column, value, bold if (row, column) == (3, 1) else formats[column])

    ours = spliced(tmp_path, by_us)
    spliced(tmp_path, by_the_library)
    assert sheet_xml(ours) == sheet_xml(tmp_path / "frame.xlsx")


@pytest.mark.parametrize("text", ["<r>a</r>", "<r><t>a</t></r>", "_x0041_x0042_", "_x0041\x01"])
def test_a_text_that_looks_like_markup_stays_text(tmp_path, text):
    cell = openpyxl.load_workbook(of_values(tmp_path, [text])).active["A2"]
    assert (unescape(cell.value), cell.data_type) == (text, "s")


@pytest.mark.parametrize("number", [math.nan, math.inf, -math.inf])
def test_a_number_that_would_damage_the_workbook_is_refused(tmp_path, number):
    with pytest.raises(ValueError, match="cannot hold the number"):
        of_values(tmp_path, [1, number])


def test_only_a_sheet_past_the_limit_of_plain_zip_is_zip64(tmp_path, monkeypatch):
    monkeypatch.setattr("zipfile.ZIP64_LIMIT", 50_000)
    monkeypatch.setattr("service.tables.output.xlsx_rows.ZIP64_LIMIT", 50_000)
    file = of_values(tmp_path, range(2000))
    members = zipfile.ZipFile(file).infolist()
    large = [each.filename for each in members if each.extract_version >= zipfile.ZIP64_VERSION]
    assert large == ["xl/worksheets/sheet1.xml"]
    assert openpyxl.load_workbook(file).active["A2001"].value == 1999
