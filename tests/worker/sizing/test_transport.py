"""Conveyors and linear axes, worked from the sheets' formulas and tables."""

import math

import pytest
from pytest import approx

from schemas.examples import EXAMPLES
from tests.support.designs import changed, check, extended, named, sized

CONVEYOR, AXIS = EXAMPLES["conveyor"], EXAMPLES["linear"]
ALPHA_AXIS = changed(AXIS, family="alpha-linear", profile="AT5", driver_teeth=30, mass_kg=20)


@pytest.mark.parametrize(
    ("friction", "coefficient"),
    [("steel-pur", 0.7), ("steel-paz", 0.4), ("pe-pur", 0.4), (0.25, 0.25)],
)
def test_a_level_conveyor_pulls_its_share_of_the_friction(friction, coefficient):
    assert sized(CONVEYOR, friction=friction).load_cases[0].force_n == approx(
        9.81 * 60 * coefficient
    )


@pytest.mark.parametrize("incline_deg", [30, -30])
def test_incline_and_acceleration_add_to_the_pull(incline_deg):
    result = sized(CONVEYOR, incline_deg=incline_deg, acceleration_m_s2=2)
    # 60 kg a belt × 9.81 × (0.5 + 0.7 × 0.866) = 651.12 N, and 120 N more to accelerate.
    assert [case.force_n for case in result.load_cases] == approx([651.12, 771.12], abs=0.01)
    # 0.5 m/s on 300 mm a turn is 100 rpm: 44.8 N/cm, and six teeth for a welded belt.
    assert check(result, "tooth_shear").demand == approx(7711.2 / (6 * 44.8), rel=1e-5)
    assert result.tension.max_span_force_n == approx(1.5 * 771.12, rel=1e-5)
    assert result.belt.width_mm == 32
    # The motor also drags each carrying run of 3 m over the bed, and accelerates 6.3 m of belt.
    own_n = result.belt.mass_kg_per_m * (3 * 9.81 * 0.7 * 0.866025 + 6.3 * 2)
    assert result.motor.peak_power_kw == approx(2 * (771.12 + own_n) * 0.5 / 1000, rel=1e-5)


def test_a_line_load_lies_on_the_whole_conveyor_unless_its_length_is_given():
    assert sized(CONVEYOR, line_load_kg_m=10).transport.mass_kg == 150
    assert (
        sized(CONVEYOR, mass_kg=None, line_load_kg_m=10, loaded_length_mm=500).transport.mass_kg
        == 5
    )


@pytest.mark.parametrize(
    ("family", "verdict", "limit_n"),
    [("alpha-v-short-joint", "pass", 260), ("alpha-v", "fail", 530)],
)
def test_the_short_joint_is_shorter_and_half_as_strong(family, verdict, limit_n):
    belt = {"family": family, "profile": "AT5", "width_mm": 16, "belt_length_mm": 500}
    result = sized(CONVEYOR, centre_distance_mm=None, mass_kg=20, **belt)
    assert (result.verdict, check(result, "cord_tension").limit) == (verdict, limit_n)


def test_an_axis_accelerates_its_load_and_its_own_belt():
    result = sized(AXIS)
    # 150 kg × 9.81 × 0.05 + 200 N = 273.575 N. The belt: 5.4 m × 0.184 kg/m = 0.9936 kg.
    peak_n = 273.575 + 150.9936 * 8
    assert [case.force_n for case in result.load_cases] == approx([273.575, peak_n])
    assert (result.belt.width_mm, result.linear.cut_length_mm) == (25, 5400)
    assert result.tension.pretension_n == approx(peak_n)
    assert result.tension.max_span_force_n == approx(2 * peak_n)
    assert result.motor.speed_rpm == approx(300)
    assert result.motor.peak_torque_nm == approx(peak_n * 0.4 / math.tau)
    assert result.motor.power_kw == approx(0.54715)


def test_stiffness_is_that_of_two_halves_of_the_belt_side_by_side():
    axis, peak_n = sized(AXIS).linear, 1481.5238
    stiffness_n_per_mm = 2 * 870_000 / 2700
    assert axis.stiffness_n_per_mm == approx(stiffness_n_per_mm)
    assert axis.position_error_mm == approx(peak_n / stiffness_n_per_mm)
    assert axis.natural_frequency_hz == approx(10.4320, abs=1e-4)
    assert axis.tensioning_travel_mm == approx(peak_n * 2700 / 870_000)


def test_the_return_pulley_loads_the_belt_and_the_driver_only_the_motor():
    plain = sized(AXIS)
    heavy = sized(AXIS, pulley_width_mm=30, pulley_density_kg_dm3=7.85)
    # A solid disc of 124.474 mm, with J = m·r²/2, pulled at the pitch radius of 63.662 mm.
    disc_kg = 7.85e-6 * math.pi * 62.237**2 * 30
    extra_n = disc_kg / 2 * (62.237 / 63.662) ** 2 * 8
    assert heavy.load_cases[1].force_n - plain.load_cases[1].force_n == approx(extra_n, rel=1e-4)
    extra_nm = heavy.motor.peak_torque_nm - plain.motor.peak_torque_nm
    assert extra_nm == approx(2 * extra_n * 0.063662, rel=1e-4)


def test_a_lift_carries_the_weight_on_each_of_its_belts():
    result = sized(AXIS, incline_deg=90, process_force_n=None, belts=2)
    assert result.load_cases[0].force_n == approx(75 * 9.81)
    assert result.motor.torque_nm == approx(150 * 9.81 * 0.063662, rel=1e-5)


def test_an_axis_is_sized_from_motor_torque_alone_or_as_a_further_case():
    motion = dict.fromkeys(("mass_kg", "friction", "acceleration_m_s2", "process_force_n"))
    assert sized(AXIS, torque_nm=100, **motion).load_cases[0].force_n == approx(500 * math.pi)
    both = sized(AXIS, torque_nm=200)
    assert named(both.load_cases, "motor").force_n == approx(1000 * math.pi)
    assert both.belt.width_mm == 50


@pytest.mark.parametrize(("teeth", "status"), [(7, "fail"), (8, "pass")])
def test_optibelt_clamps_hold_eight_teeth(teeth, status):
    assert check(sized(ALPHA_AXIS, clamp_teeth=teeth), "clamp_teeth").status == status


def test_a_clamp_without_a_published_minimum_is_unverified():
    assert sized(AXIS, clamp_teeth=20).verdict == "incomplete"


def test_figures_are_null_where_the_catalogue_lacks_them():
    result = sized(ALPHA_AXIS, width_mm=25)
    span_n = 2 * (20 * 9.81 * 0.05 + 200 + (20 + 5.15 * 0.083) * 8)
    assert result.tension.safety_against_breaking == approx(9320 / span_n)
    assert result.linear.stiffness_n_per_mm is None
    assert sized(AXIS).tension.safety_against_breaking is None


def test_an_accelerating_axis_never_passes_without_the_belts_mass():
    width = {"family": "breco-m", "profile": "T20", "width_mm": 25, "allowable_tension_n": 3500}
    catalogue = extended(widths=[width])
    assert sized(AXIS, catalogue, width_mm=25).verdict == "incomplete"
    assert sized(AXIS, catalogue, width_mm=25, acceleration_m_s2=None).verdict == "incomplete"
    assert sized(AXIS, catalogue).belt.width_mm == 32
