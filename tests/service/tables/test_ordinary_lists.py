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
