import io
import struct
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

from schemas import ProblemError
from service.tables.formats.workbook_input import open_workbook
from service.tables.model import ReadOptions
from tests.support.workbooks import repacked

SHEETS = Path(__file__).parents[2] / "data" / "sheets"
HEADER = ["Reference", "Speed (rpm)", "Power (kW)"]
MIXER = {"profile": "AT10", "driver_teeth": 20, "driven_teeth": 40, "speed_rpm": 1450}
MIXER |= {"centre_distance_mm": 350, "power_kw": 4, "width_mm": 25}


def edited(name, part, edit):
    return repacked((SHEETS / name).read_bytes(), part, edit)


def xlsx(power, code="General", edit=lambda sheet: None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("Drives")
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["a", 900])
        sheet.write(1, 2, power, book.add_format({"num_format": code}))
        edit(sheet)
    return file.getvalue()


def xls(power, code="General", edit=lambda sheet: None):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Drives", cell_overwrite_ok=True)
    for row, values in enumerate([HEADER, ["a", 900]]):
        for place, value in enumerate(values):
            sheet.write(row, place, value)
    sheet.write(1, 2, power, xlwt.easyxf(num_format_str=code))
    edit(sheet)
    book.save(file)
    return file.getvalue()


def cell(text="", attributes='office:value-type="string"'):
    return (
        f"<table:table-cell {attributes}>{text and f'<text:p>{text}</text:p>'}</table:table-cell>"
    )


def number(value, text, more=""):
    return cell(text, f'office:value-type="float" office:value="{value}" {more}')


def ods(power, row="", styles=""):
    def edit(xml):
        rows = f"<table:table-row>{''.join(map(cell, HEADER))}</table:table-row>"
        rows += f"<table:table-row {row}>{cell('a')}{cell('900')}{power}</table:table-row>"
        xml = xml[: xml.index("<table:table-row ")] + rows + xml[xml.index("</table:table>") :]
        return xml.replace("</office:automatic-styles>", f"{styles}</office:automatic-styles>")

    return edited("11-drives.ods", "content.xml", edit)


@pytest.mark.parametrize(
    "name",
    [
        *("10-backslash-paths.xlsx", "10-dates-1904.xlsx", "10-inline-string-with-value.xlsx"),
        *("10-scaled-number-format.xlsx", "11-drives.ods", "11-drives.xls"),
    ],
)
def test_the_same_drive_is_read_however_it_was_saved(read, name):
    (row,) = read((SHEETS / name).read_bytes()).rows
    assert (row.row, row.problem) == (2, None)
    assert row.fields.items() >= MIXER.items()


def test_dates_count_from_the_workbooks_own_epoch(read):
    (row,) = read((SHEETS / "10-dates-1904.xlsx").read_bytes()).rows
    assert list(row.extra.values()) == ["2024-03-01"]

    def edit(sheet):
        sheet.parent.dates_1904 = True
        sheet.write(0, 3, "Checked")
        sheet.write(1, 3, 43890, xlwt.easyxf(num_format_str="yyyy-mm-dd"))

    assert read(xls(4, edit=edit)).rows[0].extra == {"Checked": "2024-03-01"}


@pytest.mark.parametrize(
    "inside",
    [
        "<is><t>4</t></is><v>4</v>",
        "<v>4</v><is/>",
        "<is><t>4</t><rPh><t>7</t></rPh></is>",
    ],
)
def test_inline_text_is_read_once(read, inside):
    content = edited(
        "10-inline-string-with-value.xlsx",
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace("<v>4</v><is><t>4</t></is>", inside),
    )
    assert read(content).rows[0].fields["power_kw"] == 4


@pytest.mark.parametrize("target", ["worksheets\\sheet1.xml", "/XL/Worksheets/Sheet%31.xml"])
def test_a_part_is_found_however_its_path_is_spelt(read, target):
    content = edited(
        "10-dates-1904.xlsx",
        "xl/_rels/workbook.xml.rels",
        lambda xml: xml.replace("worksheets/sheet1.xml", target),
    )
    assert read(content).rows[0].fields["power_kw"] == 4


@pytest.mark.parametrize("save", [xlsx, xls])
@pytest.mark.parametrize(
    ("value", "code", "power_kw"),
    [
        (4000, '#,##0.0," kW"', 4),
        (4_000_000, '0.0,," kW"', 4),
        (4000, '#,##0" W"', 4),
        (4000, '[>=1000]0.0," kW";0" W"', 4),
        (500, '[>=1000]0.0," kW";0" W"', 0.5),
        (500, "0\\ [$W-407]", 0.5),
    ],
)
def test_a_number_is_read_in_the_scale_and_unit_shown(read, save, value, code, power_kw):
    assert read(save(value, code)).rows[0].fields["power_kw"] == power_kw


def scaled(text):
    style = '<number:number-style style:name="N1"><number:number number:display-factor="1000"/>'
    return ods(number(4000, text), styles=f"{style}</number:number-style>")


def test_ods_numbers_keep_their_precision_and_take_the_unit_shown(read):
    assert read(ods(number(512.5, "513 W"))).rows[0].fields["power_kw"] == 0.5125
    assert read(scaled("4,0 kW")).rows[0].fields["power_kw"] == 4


NO_POWERS = {
    "xlsx scaled without a unit": lambda: xlsx(4000, "0.0,"),
    "xlsx in thousands": lambda: xlsx(4000, '0.0,"k"'),
    "xls date": lambda: xls(date(2026, 5, 1), "yyyy-mm-dd"),
    "xls formula": lambda: xls(xlwt.Formula("B2*2")),
    "xls error": lambda: xls(1, edit=lambda sheet: sheet.row(1).set_cell_error(2, "#DIV/0!")),
    "xls percentage": lambda: xls(0.5, "0%"),
    "ods date": lambda: ods(cell("", 'office:value-type="date" office:date-value="2026-05-01"')),
    "ods formula": lambda: ods(cell("", 'table:formula="of:=[.B2]*2"')),
    "ods error": lambda: ods(cell("#N/A", 'office:string-value="" calcext:value-type="error"')),
    "ods error as zero": lambda: ods(number(0, "#DIV/0!", 'table:formula="of:=1/0"')),
    "ods percentage": lambda: ods(cell("50%", 'office:value-type="percentage" office:value=".5"')),
    "ods scaled or grouped": lambda: scaled("4.000 kW"),
}


@pytest.mark.parametrize("case", NO_POWERS)
def test_what_is_no_clear_power_is_the_rows_problem(read, case):
    assert read(NO_POWERS[case]()).rows[0].problem["errors"][0]["pointer"] == "/power_kw"


def hide_and_merge_xlsx(sheet):
    sheet.set_row(1, options={"hidden": True})
    sheet.merge_range("C2:D3", 4)


def hide_and_merge_xls(sheet):
    sheet.row(1).hidden = True
    sheet.merge(1, 2, 2, 3)


SPANS = 'table:number-rows-spanned="2" table:number-columns-spanned="2"'


@pytest.mark.parametrize(
    "save",
    [
        lambda: xlsx(4, edit=hide_and_merge_xlsx),
        lambda: xls(4, edit=hide_and_merge_xls),
        lambda: ods(number(4, "4", SPANS), row='table:visibility="filter"'),
    ],
)
def test_every_format_tells_hidden_rows_and_merged_cells(read, tmp_path, save):
    path = tmp_path / "book"
    path.write_bytes(save())
    with open_workbook(path, ReadOptions(100, 10**7)) as book:
        assert [row.hidden for row in book.rows("Drives")] == [False, True]
        assert list(book.merged("Drives")) == [(2, 3, 3, 4)]
    with pytest.raises(ProblemError, match="C2:D3 are merged"):
        read(save())


def test_no_merged_range_is_lost_between_blocks(tmp_path):
    def edit(sheet):
        for row in range(2, 6002):
            sheet.merge_range(row, 0, row, 1, "")

    path = tmp_path / "book"
    path.write_bytes(xlsx(4, edit=edit))
    with open_workbook(path, ReadOptions(100, 10**7)) as book:
        assert list(book.merged("Drives")) == [(row, 1, row, 2) for row in range(3, 6003)]


def test_repeated_ods_rows_are_each_a_drive(read):
    rows = read(ods(number(4, "4"), row='table:number-rows-repeated="3"')).rows
    assert [(row.row, row.fields["power_kw"]) for row in rows] == [(2, 4), (3, 4), (4, 4)]


@pytest.mark.parametrize(
    ("rows", "columns", "limit"),
    [(10**9, 1, "10,000 rows"), (1, 10**9, "16,384 columns"), (9000, 9000, "2,000,000 cells")],
)
def test_ods_repeats_past_a_limit_are_refused(read, rows, columns, limit):
    power = number(4, "4", f'table:number-columns-repeated="{columns}"')
    with pytest.raises(ProblemError, match=limit):
        read(ods(power, row=f'table:number-rows-repeated="{rows}"'))


def test_an_xls_past_the_limit_or_cut_off_is_refused(read):
    with pytest.raises(ProblemError, match="at most 1,000 bytes"):
        read(xls(4), max_unpacked_bytes=1000)
    with pytest.raises(ProblemError, match=r"not a readable \.xls"):
        read(xls(4)[:1500])


def test_a_password_is_named_as_the_cause(read):
    code_page, file_pass = struct.pack("<HHH", 0x42, 2, 1200), struct.pack("<HHH", 0x2F, 2, 0)
    for content in (
        xls(4).replace(code_page, file_pass),
        b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
        edited("11-drives.ods", "META-INF/manifest.xml", lambda _: "<manifest:encryption-data/>"),
    ):
        with pytest.raises(ProblemError, match="protected by a password"):
            read(content)


def test_an_xls_whose_sectors_form_a_loop_is_refused(read):
    content = bytearray((SHEETS / "11-drives.xls").read_bytes())
    (table_sector,) = struct.unpack_from("<i", content, 60)
    struct.pack_into("<i", content, 512 * (table_sector + 1), 0)
    with pytest.raises(ProblemError, match="form a loop"):
        read(bytes(content))
