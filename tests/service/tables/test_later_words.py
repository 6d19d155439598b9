"""A batch that could be read before a word was known is still read the same."""

import pytest

HEADER, DRIVE = "Tag,Power (kW),Speed (rpm),Profile,Centre distance (mm)", "A,3,1450,AT10,400"


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Potencia", "x"),
        ("Moc", "4"),
        ("Ancho", "20"),
        ("driver_pulley", "P-1001"),
        ("either_drives", "ask Tom"),
        ("construction", "steel"),
        ("task", "replace"),
    ],
)
def test_a_column_that_was_carried_stays_so(read, header, cell):
    (plain,) = read(f"{HEADER}\n{DRIVE}").rows
    (row,) = read(f"{HEADER},{header}\n{DRIVE},{cell}").rows
    assert (row.fields, row.extra[header], row.problem) == (plain.fields, cell, None)


@pytest.mark.parametrize(
    ("content", "field", "value"),
    [
        (f"{HEADER},工况系数\n{DRIVE},2", "service_factor", 2),
        (f"{HEADER},driver_pulley\n{DRIVE},24T", "driver_pulley", "24T"),
        ("Moc,Obroty,Profile,z1,Ancho\n3,1450,AT10,24,25", "width_mm", 25),
    ],
)
def test_but_not_a_load_or_a_table_that_needs_it(read, content, field, value):
    assert read(content).rows[0].fields[field] == value
