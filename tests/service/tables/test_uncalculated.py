"""A program that does not calculate saves 0 as each formula's result."""

import io
import re

import pytest
import xlsxwriter
from odfdo import Cell, Document, Row, Table

from schemas import ProblemError
from tests.support.workbooks import repacked

HEADER, DRIVE = ["Reference", "Mass (kg)", "Belt speed (m/s)"], ["a", 80, 0.5]
XLSXWRITER = '<calcPr calcId="124519" fullCalcOnLoad="1"/>'


def xlsx(header="Incline", write=lambda sheet: sheet.write_formula("D3", "=10+5"), calc=XLSXWRITER):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, cells in enumerate([[*HEADER, header], DRIVE, DRIVE], 1):
            sheet.write_row(number, 0, cells)
        write(sheet)
    return repacked(
        file.getvalue(), "xl/workbook.xml", lambda xml: re.sub("<calcPr.*?/>", calc, xml)
    )


def ods(generator):
    document, table, file = Document("spreadsheet"), Table("Drives"), io.BytesIO()
    table.set_values([[*HEADER, "Incline"]])
    row = Row()
    row.extend_cells([*map(Cell, DRIVE), Cell(0, formula="of:=5-5")])
    table.append_row(row)
    document.body.clear()
    document.body.append(table)
    document.meta.generator = generator
    document.save(file)
    return file.getvalue()


def refused(row):
    return [error["pointer"] for error in row.problem["errors"]] if row.problem else []


@pytest.mark.parametrize(
    ("header", "field"),
    [
        *(("Incline", "incline_deg"), ("α [°]", "incline_deg"), ("µ", "friction")),
        *(("friction_force_n", "friction_force_n"), ("Contraflexure", "contraflexure")),
    ],
)
@pytest.mark.parametrize("result", [0, "0", ""])
def test_a_placeholder_is_the_rows_problem(read, header, field, result):
    content = xlsx(header, lambda sheet: sheet.write_formula("D3", "=10+5", None, result))
    assert refused(read(content).rows[0]) == [f"/{field}"]


@pytest.mark.parametrize(
    "calc", ["", '<calcPr calcId="0"/>', '<calcPr calcMode="manual" calcOnSave="0"/>']
)
def test_other_signs_that_a_workbook_was_not_calculated(read, calc):
    assert refused(read(xlsx(calc=calc)).rows[0]) == ["/incline_deg"]


@pytest.mark.parametrize(
    "calc", ['<calcPr calcId="191029"/>', '<calcPr iterateCount="100"/>', "<calcPr/>"]
)
def test_a_calculated_zero_is_read(read, calc):
    content = xlsx(write=lambda sheet: sheet.write_formula("D3", "=5-5"), calc=calc)
    assert read(content).rows[0].fields["incline_deg"] == 0


def test_a_typed_zero_and_a_result_that_the_writer_gave_are_read(read):
    def write(sheet):
        sheet.write_formula("D3", "=10+5", None, 15)
        sheet.write("D4", 0)

    assert [row.fields["incline_deg"] for row in read(xlsx(write=write)).rows] == [15, 0]


def test_every_cell_of_an_array_formula_is_a_placeholder(read):
    def write(sheet):
        sheet.write_array_formula("D3:D4", "{=B3:B4/8}")
        sheet.write_row("A5", [*DRIVE, 0])

    rows = read(xlsx(write=write)).rows
    assert list(map(refused, rows)) == [["/incline_deg"], ["/incline_deg"], []]


@pytest.mark.parametrize("header", ["Safety factor", "Stoß"])
def test_placeholders_under_a_header_like_a_load_are_asked_about(read, header):
    with pytest.raises(ProblemError, match="option columns"):
        read(xlsx(header))


def test_a_placeholder_in_the_title_block_is_asked_about(read):
    with pytest.raises(ProblemError, match="cell B1"):
        read(xlsx("Note", lambda sheet: sheet.write_row("A1", ["Incline", "=10+5"])))


def test_placeholders_in_a_carried_column_or_a_sum_spoil_no_drive(read):
    def write(sheet):
        sheet.write_formula("D3", "=B3*2")
        sheet.write_row("A5", ["Total", "=SUM(B3:B4)"])

    assert list(map(refused, read(xlsx("Price", write)).rows)) == [[], []]


def test_an_ods_zero_counts_only_if_a_spreadsheet_program_saved_it(read):
    assert refused(read(ods("ODFPY/1.4.1")).rows[0]) == ["/incline_deg"]
    assert read(ods("LibreOffice/7.6")).rows[0].fields["incline_deg"] == 0
