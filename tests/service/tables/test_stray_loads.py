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
