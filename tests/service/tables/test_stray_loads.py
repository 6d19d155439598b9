"""Loads that stand outside the input columns, or under headers that the vocabulary lacks."""

import pytest

from schemas import ProblemError

HEADER, DRIVE = "Pos;Belt;z1;z2;n1 [rpm];P [kW]", "1;50 AT10/1500;25;25;800;4"


def with_column(header, cell):
    return f"{HEADER};{header}\n{DRIVE};{cell}\n"


@pytest.mark.parametrize("units", [";;;;rpm;kW", ";;;;;[kW]"])
def test_a_row_of_other_units_among_the_drives_refuses_the_table(read, units):
    with pytest.raises(ProblemError, match="Row 3 gives other units"):
        read(f"{HEADER.replace('kW', 'W')}\n{DRIVE}\n{units}\n{DRIVE}\n")


def test_a_row_that_repeats_the_units_leaves_the_drives_as_they_are(read):
    rows = read(f"{HEADER}\n{DRIVE}\n;;;;1/min;kW\n{DRIVE}\n").rows
    assert rows[-1].fields["power_kw"] == 4


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *((name, "2") for name in ("Ks", "fB", "Tpk", "Stoß", "Inrush", "Bremse")),
        *((name, "2") for name in ("Column1", "Unnamed: 9", "Spalte 3", "Colonne2")),
        *((name, "20") for name in ("Zähnezahl klein", "Denti puleggia piccola")),
        ("SF (%)", "200"),
        ("SF", "200 %"),
        ("Anlauf", "3-fach"),
        ("Peak", "about 300 Nm"),
    ],
)
def test_a_load_under_an_odd_header_is_asked_about(read, header, cell):
    with pytest.raises(ProblemError, match="option columns") as raised:
        read(with_column(header, cell))
    assert [error.column for error in raised.value.problem.errors] == [header]


def test_the_index_of_a_data_frame_is_carried(read):
    assert read(with_column("Unnamed: 0", "0")).rows[0].extra["Unnamed: 0"] == "0"


def test_teeth_and_speed_are_read_under_their_everyday_names(read):
    content = "Zähnezahl treibend;Zähnezahl getrieben;Giri/min;P [kW]\n20;40;800;4\n"
    fields = {"driver_teeth": 20, "driven_teeth": 40, "speed_rpm": 800, "power_kw": 4}
    assert read(content).rows[0].fields == fields


@pytest.mark.parametrize(
    "note", ["SF 2.0", "Anlaufmoment 300 Nm", "start 300 Nm", "Line 2 (service factor 2)"]
)
def test_a_remark_with_a_factor_or_start_that_the_row_lacks_is_its_problem(read, note):
    content = with_column("Remarks", note)
    (error,) = read(content).rows[0].problem["errors"]
    assert error["column"] == "Remarks"
    carried = read(content, carry=("Remarks",)).rows[0]
    assert (carried.problem, carried.unused) == (None, ["Remarks"])


@pytest.mark.parametrize(
    ("note", "unused"),
    [
        *((note, ["Remarks"]) for note in ("11 kW IE3", "Motor 15kW 4p", "SF 2.0")),
        *((note, None) for note in ("Hall 2", "start 2024", "Line 3 N", "M8 x 20")),
    ],
)
def test_a_remark_with_a_load_in_it_is_marked_as_unused(read, note, unused):
    (row,) = read(with_column("SF;Remarks", f"2;{note}")).rows
    assert (row.problem, row.unused) == (None, unused)


@pytest.mark.parametrize(
    "note",
    ["Note: Anlaufmoment 300 Nm", "Start: 3 x rated torque", "Ks = 2", "Line 2 (service factor 2)"],
)
@pytest.mark.parametrize("layout", ["{note}\n\n{table}\n", "{table}\n\n{note}\n"])
def test_a_factor_or_start_outside_the_table_refuses_it(read, layout, note):
    with pytest.raises(ProblemError, match="outside the table"):
        read(layout.format(note=note, table=f"{HEADER}\n{DRIVE}"))


def test_a_carried_position_that_repeats_the_reference_is_not_unused(read):
    content = f"reference;{HEADER};Qty\n1;{DRIVE};1\n"
    assert read(content, carry=("Pos",)).rows[0].unused == ["Qty"]


def test_a_gearmotors_type_is_not_taken_for_a_factor(read):
    (row,) = read(with_column("Description", "Gearmotor SF 37")).rows
    assert (row.problem, row.unused) == (None, None)


@pytest.mark.parametrize(("header", "cell"), [("Tension", "400 V"), ("Safety", "see EN 953")])
def test_words_with_a_number_that_is_no_load_are_carried(read, header, cell):
    assert read(with_column(header, cell)).rows[0].extra[header] == cell
