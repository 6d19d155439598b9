"""Columns for geometry alone, a move, a gearbox and a reading."""

import pytest

from schemas.problems import ProblemError

AXIS = ("application;mass_kg;belt_speed_m_s;centre_distance_mm", "linear;20;2;2000")
POWER = ("power_kw;speed_rpm;centre_distance_mm", "3;1450;400")
GEOMETRY = ("driver_teeth;centre_distance_mm", "20;200")


def row_of(read, drive, header, cell):
    (row,) = read(f"{drive[0]};{header}\n{drive[1]};{cell}\n").rows
    assert row.problem is None
    return row


@pytest.mark.parametrize(
    ("drive", "header", "cell", "field", "value"),
    [
        (AXIS, "efficiency", "0.9", "efficiency", 0.9),
        (AXIS, "efficiency", "90 %", "efficiency", 0.9),
        (AXIS, "efficiency [%]", "90", "efficiency", 0.9),
        (AXIS, "Getriebewirkungsgrad [%]", "90", "efficiency", 0.9),
        (AXIS, "Gearbox ratio", "20:1", "gearbox_ratio", 20),
        (AXIS, "gearbox_ratio", "20 : 1", "gearbox_ratio", 20),
        (AXIS, "Verfahrweg [m]", "1.5", "stroke_mm", 1500),
        (AXIS, "Carriage gap", "80", "carriage_gap_mm", 80),
        (AXIS, "Riemenanordnung", "Omega", "arrangement", "omega"),
        (AXIS, "Ramp time [ms]", "200", "acceleration_time_s", 0.2),
        (AXIS, "Décélération", "8", "deceleration_m_s2", 8),
        (AXIS, "Reibkraft [kN]", "0.1", "friction_force_n", 100),
        (POWER, "measured_frequency_hz", "62 Hz", "measured_frequency_hz", 62),
        (POWER, "Fréquence mesurée [Hz];Brin mesuré", "62;390", "measured_span_mm", 390),
        (GEOMETRY, "Nur Geometrie;Teilung", "ja;2", "pitch_mm", 2),
    ],
)
def test_it_is_an_input(read, drive, header, cell, field, value):
    assert row_of(read, drive, header, cell).fields[field] == value


@pytest.mark.parametrize(
    ("drive", "header", "cell"),
    [
        (POWER, "Pitch", "10"),
        (POWER, "pitch_mm", "10"),
        (POWER, "Frequency [Hz]", "50"),
        (POWER, "efficiency", "0.9"),
        (POWER, "Stroke", "120"),
        (AXIS, "Efficiency", "0.9"),
        (AXIS, "efficiency", "92"),
        (AXIS, "Getriebe", "20"),
        (AXIS, "Gearbox ratio", "1:20"),
        (AXIS, "Hub", "40"),
    ],
)
def test_it_stays_the_companys_own(read, drive, header, cell):
    assert row_of(read, drive, header, cell).extra == {header: cell}


@pytest.mark.parametrize("cell", ["20", "20:1"])
def test_a_gear_ratio_on_an_axis_is_asked_about(read, cell):
    with pytest.raises(ProblemError, match="ratio, gearbox_ratio"):
        row_of(read, AXIS, "Gear ratio", cell)


def test_a_title_block_may_state_the_pitch_and_the_mains(read):
    assert len(read(f"Pitch:;10\nFrequency:;50 Hz\n\n{POWER[0]}\n{POWER[1]}\n").rows) == 1
