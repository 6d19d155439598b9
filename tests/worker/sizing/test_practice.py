"""What the sheets leave out: it changes no figure, but earns a warning and a lower rank."""

import pytest
from pytest import approx

from schemas.examples import EXAMPLES
from tests.support.designs import ROLLER_TABLE, changed, sized

RUNNING = changed(ROLLER_TABLE, startup_torque_nm=None, power_kw=None, width_mm=25)


def warning(result, words):
    return next((each for each in result.warnings if words in each), None)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_earn_no_warning_about_their_pretension(name):
    assert warning(sized(EXAMPLES[name]), "pretension") is None


def test_a_centrifugal_force_over_half_the_pretension_is_named():
    # 4800 rpm is 20 m/s, and 0.138 kg/m × 400 m²/s² is 55.2 N.
    fast = changed(RUNNING, speed_rpm=4800)
    assert warning(sized(fast, force_n=222), "centrifugal") is None
    result = sized(fast, force_n=220)
    assert "55.2 N" in warning(result, "centrifugal")
    assert (result.verdict, result.tension.pretension_n) == ("pass", approx(110))


def test_a_pretension_that_lets_the_belt_sag_is_named_and_its_remedy_earns_no_warning():
    # 0.138 kg/m × 9.81 × (5 m)² / (8 × 20 N) is 212 mm.
    slow = changed(RUNNING, speed_rpm=10, centre_distance_mm=5000, force_n=30)
    assert "sags by 212 mm" in warning(sized(slow), "own weight")
    assert "pretension_n of 42.31" in warning(sized(slow), "own weight")
    assert warning(sized(slow, pretension_n=42.31), "pretension") is None


def test_a_pretension_far_above_the_need_is_named():
    assert warning(sized(RUNNING, force_n=400, pretension_n=400), "bearings") is None
    assert "5 times the 200 N" in warning(
        sized(RUNNING, force_n=400, pretension_n=1000), "bearings"
    )


def test_the_choice_stops_short_of_pulleys_on_which_the_belt_lifts_off():
    request = {"power_kw": 1, "speed_rpm": 3000, "centre_distance_mm": 600, "profile": "T10"}
    result = sized(request, objective="low_shaft_load", startup_factor=1)
    assert warning(result, "centrifugal") is None
    larger = sized(request, driver_teeth=60)
    assert larger.verdict == "pass"
    assert larger.tension.shaft_load_n < result.tension.shaft_load_n
    assert warning(larger, "centrifugal")


def test_a_belt_that_drags_more_than_its_goods_is_named():
    assert warning(sized(EXAMPLES["conveyor"]), "own drag") is None
    assert warning(sized(EXAMPLES["conveyor"], mass_kg=1), "own drag")
