"""A factor or a start that is named, but with no plain number for its value."""

from datetime import date

import pytest

from schemas import ProblemError
from tests.support.workbooks import workbook

HEADER, DRIVE = "Pos;Belt;z1;z2;n1 [rpm];P [kW]", "1;50 AT10/1500;25;25;800;4"
TABLE = f"{HEADER}\n{DRIVE}"
ABOVE = ["{note}\n\n{table}\n", "{note}\n{table}\n"]
AROUND = [*ABOVE, "{table}\n\n{note}\n"]

STATED = [
    *("Service factor: two", "Service factor = high", "All drives with a service factor of two"),
    *("SF: tbd", "SF: 2x", "Service factor: 1.5-2", "Service factor (c2): ~2", "KA: zwei"),
    *("Betriebsfaktor: nach Absprache", "Facteur de service : deux", "Shock factor: high"),
    *("Start: three times rated torque", "Anlauf: 3-fach", "Anlauf: dreifach", "Start-up: heavy"),
    *("Starting torque: see motor data", "Note: the service factor is 2", "Safety factor: ?"),
    *("Service factor - tbd", "Service factors: two", "Service factor for all drives: tbd"),
    *("Start: 300 %", "Service factor two"),
]
IN_TWO_CELLS = [
    "Service factor, all drives;two",
    *("Service factor;two", "Service factor:;;ask Sales", "Project;Hall 2;SF;high"),
    *("Anlaufmoment [Nm];doppelt", "Start;3x", "Service factor c2;#REF!", "SF;;two;agreed"),
]
HARMLESS = [
    *("Service factor:", "Service factor: ____", "Service factor: none", "SF = service factor"),
    *("Start: March 2026", "Start: 1.3.2026", "Start: two weeks after order", "MA: Meier"),
    *("Power factor: see motor", "Sized without a service factor", "Peak 2"),
]


@pytest.mark.parametrize("note", STATED + IN_TWO_CELLS)
@pytest.mark.parametrize("layout", AROUND)
def test_outside_the_table_it_refuses_the_table(read, layout, note):
    with pytest.raises(ProblemError, match="outside the table") as raised:
        read(layout.format(note=note, table=TABLE))
    assert len(raised.value.problem.errors) == 1


@pytest.mark.parametrize(
    "note",
    [
        *HARMLESS,
        *("Service factor:;;Date:;May", "Service factor;;Hall;B", "Drawn;MA;May"),
        *("Service factor;\nDrawn by;Sales", "Project;Service factor;Date\nHall B;;May"),
    ],
)
@pytest.mark.parametrize("layout", AROUND[::2])
def test_words_that_state_no_factor_leave_the_drives_as_they_are(read, layout, note):
    drive = read(layout.format(note=note, table=TABLE)).rows[0]
    assert (drive.problem, drive.fields) == (None, read(TABLE).rows[0].fields)


@pytest.mark.parametrize("note", STATED)
def test_in_a_remark_it_is_the_rows_problem(read, note):
    (error,) = read(f"{HEADER};Remarks\n{DRIVE};{note}\n").rows[0].problem["errors"]
    assert error["column"] == "Remarks"


@pytest.mark.parametrize("note", HARMLESS)
def test_a_remark_that_states_no_factor_is_carried(read, note):
    (row,) = read(f"{HEADER};Remarks\n{DRIVE};{note}\n").rows
    assert (row.problem, row.unused) == (None, None)


@pytest.mark.parametrize("layout", AROUND)
def test_a_note_that_is_carried_lets_the_drives_through(read, layout):
    content = layout.format(note="Service factor: two", table=TABLE)
    assert read(content, carry=("Service factor",)).rows[0].problem is None


def test_a_value_under_its_label_is_found(read):
    block = "Project;Service factor;Date\nHall B;{};May\n\n" + TABLE
    mapping = {"Service factor (cell B2)": "service_factor"}
    assert read(block.format(2), columns=mapping).rows[0].fields["service_factor"] == 2
    with pytest.raises(ProblemError, match="outside the table"):
        read(block.format("two"))


@pytest.mark.parametrize("value", ["two", "2"])
def test_a_value_under_its_label_in_a_footer_is_found(read, value):
    with pytest.raises(ProblemError, match="cell A5"):
        read(f"{TABLE}\nTotal;;;;;4\nService factor\n{value}\n")


def test_a_factor_that_the_spreadsheet_turned_into_a_date_is_asked_about(read):
    rows = [line.split(";") for line in (HEADER, DRIVE)]
    with pytest.raises(ProblemError, match="cell B1"):
        read(workbook(["Service factor", date(2026, 5, 1)], [], *rows))


def test_a_footer_under_three_columns_of_text_is_found(read):
    content = "reference;profile;family;speed_rpm\na;T5;brecoflex;900\nNote;Service factor;two\n"
    with pytest.raises(ProblemError, match="cell C3"):
        read(content)


@pytest.mark.parametrize("layout", AROUND)
def test_a_note_on_a_column_is_asked_about_only_if_a_drive_lacks_the_factor(read, layout):
    note, table = "Service factor: by our standard", f"{HEADER};SF\n{DRIVE};1.5"
    assert read(layout.format(note=note, table=table)).rows[0].fields["service_factor"] == 1.5
    with pytest.raises(ProblemError, match="outside the table"):
        read(layout.format(note=note, table=f"{table}\n{DRIVE};"))


def test_a_repeated_header_states_no_factor(read):
    header = f"{HEADER};Service factor;Remarks"
    rows = read(f"{header}\n{DRIVE};2\n{DRIVE};\n{header}\n{DRIVE};2\n").rows
    assert rows[-1].fields["service_factor"] == 2
