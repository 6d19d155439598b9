import pytest

from schemas import ProblemError
from schemas.requests import REQUEST_FIELDS
from service.tables.meaning import vocabulary

POWER = ("profile;width_mm;centre_distance_mm;speed_rpm;power_kw", "AT10;25;600;1450;4")
OPEN = ("centre_distance_mm;speed_rpm;power_kw", "600;1450;4")
CONVEYOR = ("application;centre_distance_mm;mass_kg;friction", "conveyor;3000;80;0.3")


def table_of(base, header, *cells):
    return "\n".join((f"{base[0]};{header}", *(f"{base[1]};{cell}" for cell in cells), ""))


@pytest.mark.parametrize(
    ("base", "header", "cell", "field", "value"),
    [
        *((POWER, name, "1,8", "service_factor", 1.8) for name in ("Betriebsfaktor", "KA", "c2")),
        (POWER, "Facteur de service", "2", "service_factor", 2),
        (POWER, "Anlaufmoment", "90", "startup_torque_nm", 90),
        (POWER, "Coppia di spunto [Nm]", "90", "startup_torque_nm", 90),
        (POWER, "Speed ratio", "3", "ratio", 3),
        (POWER, "Uebersetzung i", "3", "ratio", 3),
        (OPEN, "Riemenbreite [mm]", "25", "width_mm", 25),
        *(
            (OPEN, name, "16T5-455", "belt", "16T5-455")
            for name in ("Riemen", "Order code", "X", "")
        ),
        (OPEN, "Belt", "AT10", "profile", "AT10"),
        (OPEN, "Part number", "16T5-455", "belt", "16T5-455"),
        (OPEN, "Part number", "16T5-455", "reference", "16T5-455"),
        (OPEN, "Family", "Synchroflx", "family", "Synchroflx"),
        (OPEN, "Family", "Gates PowerGrip", "family", "Gates PowerGrip"),
        (OPEN, "family", "Packaging", "family", "Packaging"),
        (OPEN, "Application", "Convyor", "application", "convyor"),
        (CONVEYOR, "Speed [m/min]", "30", "belt_speed_m_s", 0.5),
        (CONVEYOR, "Speed", "0.5 m/s", "belt_speed_m_s", 0.5),
        (CONVEYOR, "a [m/s²]", "2", "acceleration_m_s2", 2),
        (CONVEYOR, "Width", "25", "width_mm", 25),
    ],
)
def test_a_column_is_read_by_its_header_and_cells(read, base, header, cell, field, value):
    assert read(table_of(base, header, cell)).rows[0].fields[field] == value


@pytest.mark.parametrize(
    ("base", "header", "cell"),
    [
        *((POWER, name, "2") for name in ("P", "p", "n", "N", "T", "t", "Length", "Safety factor")),
        *((POWER, name, "2") for name in ("Sicherheitsfaktor", "FoS", "Peak load", "Tmax")),
        *((POWER, name, "2") for name in ("Stoßfaktor", "Betriebsfakor", "Leistung", "")),
        (POWER, "Xq", "1.8"),
        (POWER, "Jam", "90 Nm"),
        (OPEN, "Description", "Mixer 2, belt 25 AT10/1500"),
        (OPEN, "Type", "AT10"),
        *((CONVEYOR, name, "400") for name in ("Speed", "Width", "Gear ratio", "Weight")),
        (CONVEYOR, "Pallet [kg]", "20"),
    ],
)
def test_a_column_that_could_mean_a_load_or_a_belt_is_asked_about(read, base, header, cell):
    content = table_of(base, header, cell)
    with pytest.raises(ProblemError, match="option columns") as raised:
        read(content)
    (error,) = raised.value.problem.errors
    assert read(content, columns={error.column: None}).rows[0].extra == {error.column: cell}


@pytest.mark.parametrize(
    ("header", "cell", "is_unused"),
    [
        *((name, "2", True) for name in ("Qty", "Station", "Weight (kg)", "T [°C]", "I", "Masse")),
        *((name, "1.8", True) for name in ("Price", "Rev", "p [bar]")),
        *((name, "0.9", True) for name in ("Efficiency", "efficiency", "Stroke", "stroke_mm")),
        *((name, "10", True) for name in ("Pitch", "pitch_mm", "hours_per_day", "Hours per day")),
        ("Material", "Rubber", False),
        ("material", "1.4301 steel", False),
        ("Duty", "Heavy", False),
        ("duty", "S1", False),
        ("Arrangement", "loop", False),
        ("Last", "Smith", False),
        ("Belt", "B-1001", False),
    ],
)
def test_a_companys_own_column_stays_carried(read, header, cell, is_unused):
    table = read(table_of(POWER, header, cell))
    (row,) = table.rows
    assert (len(row.fields), row.extra) == (5, {header: cell})
    assert (row.unused or [], table.unused_columns) == ([header] * is_unused,) * 2


@pytest.mark.parametrize(
    ("header", "cell", "is_input"),
    [
        ("duty", "heavy", True),
        ("duty", "haevy", True),
        ("duty", "S1", False),
        ("Duty", "heavy", False),
        ("material", "rubber", True),
        ("Material", "rubber", False),
    ],
)
def test_a_field_that_is_not_outright_needs_its_exact_name_and_cells(read, header, cell, is_input):
    assert (header.lower() in read(table_of(POWER, header, cell)).rows[0].fields) == is_input


def test_every_outright_name_is_a_field_and_no_word_has_two():
    assert set(vocabulary.OUTRIGHT_FIELDS) <= set(REQUEST_FIELDS)
    assert [key for key, fields in vocabulary.WORDS.items() if len(fields) > 1] == []


def test_one_real_family_makes_the_whole_column_an_input(read):
    rows = read(table_of(OPEN, "Family", "Packaging", "acme"), families={"acme"}).rows
    assert [row.fields["family"] for row in rows] == ["Packaging", "acme"]


def test_a_reference_outranks_a_part_number_and_that_a_position(read):
    assert read(table_of(OPEN, "Pos;Part no", "1;77")).rows[0].fields["reference"] == "77"
    assert read(table_of(OPEN, "Part no;Reference", "77;a")).rows[0].fields["reference"] == "a"


@pytest.mark.parametrize(("header", "cell"), [("Xq", "90 Nm"), ("X", "16T5-455"), ("FoS", "2")])
def test_a_cell_far_down_is_judged_like_the_first(read, header, cell):
    with pytest.raises(ProblemError, match=header):
        read(table_of(OPEN, header, *[""] * 400, cell))


def test_an_output_speed_that_contradicts_the_ratio_is_the_rows_problem(read):
    agrees, differs = read(table_of(OPEN, "Gear ratio;Output speed", "3;483", "3;48")).rows
    assert (agrees.problem, differs.problem["errors"][0]["pointer"]) == (None, "/driven_speed_rpm")


def test_a_belt_named_in_a_carried_column_is_reported_if_another_is_checked(read):
    content = table_of(POWER, "Notes", "is 25 AT10/1500", "was 16 AT10/1500", "new")
    assert read(content).warnings[-1].endswith("is not the one that was checked: row 3.")


def test_a_mapping_reads_any_headers_in_their_units(read):
    mapping = {"Vermogen (W)": "power_kw", "Koppel lbf·ft": "startup_torque_nm", "Prijs": None}
    content = "Lijst\nVermogen (W);Koppel lbf·ft;Prijs\n500;10;3\n"
    (row,) = read(content, columns=mapping).rows
    assert row.fields == {"power_kw": 0.5, "startup_torque_nm": pytest.approx(13.55818)}
    del mapping["Prijs"]
    with pytest.raises(ProblemError, match="'Prijs' holds numbers, and the mapping does not"):
        read(content, columns=mapping)


@pytest.mark.parametrize("remark", ["All drives: service factor 1.8", "SF = 2", "Betriebsfaktor;2"])
def test_a_factor_above_or_below_the_table_is_refused(read, remark):
    for content in (f"{remark}\n{table_of(OPEN, 'X', '')}", f"{table_of(OPEN, 'X', '')}{remark}\n"):
        with pytest.raises(ProblemError, match="outside the table"):
            read(content)


def test_a_title_without_loads_is_passed_over(read):
    assert read(f"Line 4;Rev;2\nTotal power;4 kW\n\n{table_of(OPEN, 'X', '')}").rows[0].row == 5


def test_groups_without_merged_cells_name_the_columns_under_them(read):
    content = "Driver;;Driven;Start-up\nTeeth;Speed;Teeth;Torque\n20;1450;40;90\n"
    fields = {"driver_teeth": 20, "speed_rpm": 1450, "driven_teeth": 40, "startup_torque_nm": 90}
    assert read(content).rows[0].fields == fields


def test_an_unfinished_drive_is_no_footer_and_an_open_application_no_guess(read):
    table = read("reference;mass_kg;friction;belt_speed_m_s\na;80;0.3;1\nb;;;\n")
    assert [row.fields.get("application") for row in table.rows] == [None, None]
