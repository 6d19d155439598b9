"""Loads that act against the running one. Expected values are worked by hand."""

import math

import pytest
from pytest import approx

from schemas.examples import EXAMPLES
from tests.support.designs import changed, check, sized

CONVEYOR = changed(EXAMPLES["conveyor"], belts=None, mass_kg=100)
# The side through the third pulley is the tight one when driving.
LOPSIDED = {
    "application": "layout",
    "family": "brecoflex",
    "profile": "T10",
    "speed_rpm": 100,
    "force_n": 200,
    "pulleys": [
        {"x_mm": 0, "y_mm": 0, "teeth": 20},
        {"x_mm": 300, "y_mm": 0, "teeth": 20},
        # With T10's teeth on it, its pitch line is as large as the pulleys'.
        {"x_mm": 0, "y_mm": 400, "diameter_mm": 200 / math.pi - 6.85},
    ],
}


def words(result):
    return " ".join(result.warnings)


def test_goods_that_run_downhill_need_their_whole_push_as_pretension_and_a_brake():
    result = sized(CONVEYOR, friction=0.05, incline_deg=-30)
    # 981 N × (0.5 − 0.05 × 0.866), at a radius of 47.75 mm.
    assert result.tension.pretension_n == approx(448.02, abs=0.01)
    assert "brake of 21.4 Nm" in words(result)
    weak = sized(CONVEYOR, friction=0.05, incline_deg=-30, pretension_n=440)
    assert check(weak, "pretension").status == "fail"


def test_braking_counts_on_the_least_friction_of_a_pairing():
    result = sized(CONVEYOR, friction="steel-paz", acceleration_m_s2=10)
    assert result.tension.pretension_n == approx(100 * (10 - 0.2 * 9.81))


def test_goods_uphill_pull_one_way_only_but_need_a_backstop():
    result = sized(CONVEYOR, friction=0.05, incline_deg=30)
    assert result.tension.pretension_n == approx(532.98 / 2, abs=0.01)
    assert "run back with 448.1 N" in words(result)


def test_a_further_case_also_brakes():
    result = sized(LOPSIDED, load_cases=[{"name": "stop", "force_n": 500}])
    # The short side: 300 mm, and half of the arcs of 90° and 126.87° at its ends.
    long_part = 1 - (300 + 200 * 216.87 / 720) / 1400
    assert result.tension.pretension_n == approx(500 * long_part, rel=1e-5)
    assert result.tension.spans[0].force_n == approx(1000 * long_part, rel=1e-5)
    assert "load_cases" not in [each.field for each in result.assumptions]


def test_without_such_a_case_the_one_direction_is_an_assumption():
    assert "load_cases" in [each.field for each in sized(LOPSIDED).assumptions]


@pytest.mark.parametrize(
    ("example", "are_bounds"),
    [("roller-table", False), ("conveyor", True), ("linear", True), ("layout", True)],
)
def test_span_forces_say_whether_they_are_bounds(example, are_bounds):
    assert sized(EXAMPLES[example]).tension.span_forces_are_bounds is are_bounds


def test_a_lift_names_its_falling_load():
    assert "falls with 1472 N" in words(sized(EXAMPLES["linear"], incline_deg=90))
    assert "falls" not in words(sized(EXAMPLES["linear"]))
