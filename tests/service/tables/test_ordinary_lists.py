"""Lists as companies keep them come right with one confirmation."""

import pytest

from tests.support.sheets import result_of

HEADER = "Tag;Power (kW);Motor speed (rpm);Belt;z1;z2"
DRIVE = "A;3;1450;25 AT10/1250;24;48"


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Gearbox ratio", "/", "gearbox_ratio", 1),
        ("Reducer", "n/a", "gearbox_ratio", 1),
        ("Construction", "moulded endless", "construction", "endless"),
        ("Construction", "endless, joined (V)", "construction", "welded"),
        ("Unión", "abierta, con bridas", "construction", "open"),
    ],
)
def test_a_cell_in_a_companys_words(confirm, header, cell, field, value):
    (row,) = confirm(f"{HEADER};{header}\n{DRIVE};{cell}")
    assert (row.problem, row.fields.get(field)) == (None, value)


@pytest.mark.parametrize("cells", ["Joint\n{};not endless", "Gearbox ratio\n{};#N/A"])
def test_but_not_one_that_leaves_it_open(confirm, cells):
    (row,) = confirm(f"{HEADER};{cells.format(DRIVE)}")
    assert result_of(row) is None


@pytest.mark.parametrize(
    ("name", "belt", "application"),
    [
        ("Tag", "25 T10 M", "linear"),
        ("Axis", "25 T10/4240", "linear"),
        ("Conveyor", "25 T10/4240", "conveyor"),
        ("Tag", "25 T10/4240", None),
    ],
)
def test_axes_and_conveyors_need_no_column_that_says_so(confirm, name, belt, application):
    header = "Belt;z1;Centre distance mm;Moving mass kg;Speed m/s;Acceleration m/s2;Friction"
    (row,) = confirm(f"{name};{header}\nX;{belt};24;2000;40;1;2;0.05")
    assert row.fields.get("application") == application
    assert bool(result_of(row)) == bool(application)


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Rapp. riduttore", "28", "gearbox_ratio", 28),
        ("MA/MN", "2,4", "startup_factor", 2.4),
        ("Entre centros (mm)", "443", "centre_distance_mm", 443),
    ],
)
def test_a_short_header(confirm, header, cell, field, value):
    assert confirm(f"{HEADER};{header}\n{DRIVE};{cell}")[0].fields.get(field) == value


def test_the_short_headers_of_an_axis(confirm):
    header = "Eje;Réf. courroie;Ancho;Nº correas;z1;Masa movida (kg);v (m/s);Coef. rozamiento"
    (row,) = confirm(f"{header}\nX;AT10-4240;25;2;24;40;1;0.05")
    read = [row.fields.get(name) for name in ("reference", "belt", "belts", "friction")]
    assert read == ["X", "AT10-4240", 2, 0.05]


def test_the_speed_at_a_gearboxs_output_is_the_drivers(confirm):
    header = "Tag;Power (kW);n (1/min);Gear output (1/min);Belt;z1;z2"
    geared, direct = confirm(
        f"{header}\nA;3;1450;145;25 AT10/1250;24;48\n{DRIVE.replace('1450', '1450;')}"
    )
    assert (geared.fields["gearbox_ratio"], direct.fields["motor_speed_rpm"]) == (10, 1450)
