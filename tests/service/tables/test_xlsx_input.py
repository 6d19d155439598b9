import io
from datetime import date

import pytest
import xlsxwriter

from schemas import ProblemError
from tests.support.workbooks import workbook

HEADER = ["Reference", "Speed (rpm)", "Power (kW)"]


def test_values_text_and_formats_are_read_as_shown(read):
    def edit(sheet):
        sheet["A4"].number_format = "0000"
        sheet["C4"].number_format = '0" W"'
        sheet["E4"].number_format = "0%"
        sheet.parent.create_sheet("Cover", 0).append(["Drives of hall 2"])

    header = [*HEADER, "Checked", "Ratio tolerance", "Contraflexure"]
    rows = [[42, 1450.5, 500, date(2026, 3, 1), 0.02, True], [], ["0007", "1.450", "1,5"]]
    table = read(workbook(["Hall 2"], [], header, *rows, edit=edit))
    assert [(row.row, row.fields) for row in table.rows] == [
        (
            4,
            {"reference": "0042", "speed_rpm": 1450.5, "power_kw": 0.5}
            | {"ratio_tolerance_percent": 2, "contraflexure": True},
        ),
        (6, {"reference": "0007", "speed_rpm": 1450, "power_kw": 1.5}),
    ]
    assert table.rows[0].extra == {"Checked": "2026-03-01"}


@pytest.mark.parametrize("inline", [True, False])
def test_inline_and_shared_text_and_a_calculated_formula(read, inline):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": inline}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_rich_string(1, 0, "Fö", book.add_format({"bold": True}), "rd & <Co>")
        sheet.write_formula(1, 2, "=1+2", None, 3)
    assert read(file.getvalue()).rows[0].fields == {"reference": "Förd & <Co>", "power_kw": 3}


@pytest.mark.parametrize("cell", ["#DIV/0!", "=B2*2", date(2026, 5, 1)])
def test_an_error_an_uncalculated_formula_or_a_date_is_no_empty_load(read, cell):
    assert (
        read(workbook(HEADER, ["a", 900, cell])).rows[0].problem["errors"][0]["pointer"]
        == "/power_kw"
    )


def test_an_input_merged_over_several_drives_is_refused(read):
    content = workbook(HEADER, ["a", 1, 2], ["b", 1], edit=lambda sheet: sheet.merge_cells("C2:C3"))
    with pytest.raises(ProblemError, match="C2:C3 are merged"):
        read(content)


def test_of_two_sheets_with_drives_one_must_be_named(read):
    content = workbook(HEADER, ["a", 1, 2], edit=lambda sheet: sheet.parent.copy_worksheet(sheet))
    with pytest.raises(ProblemError, match="each hold drives"):
        read(content)
    assert len(read(content, sheet="Sheet Copy").rows) == 1


def test_a_workbook_past_the_unpacked_limit_or_cut_off_is_refused(read):
    content = workbook(HEADER, ["a", 1, 2])
    with pytest.raises(ProblemError, match="unpack to at most 1,000 bytes"):
        read(content, max_unpacked_bytes=1000)
    with pytest.raises(ProblemError, match="not a readable XLSX"):
        read(content[:-200])
