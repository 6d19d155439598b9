"""Belts rated by power. Expected values are the tables' own cells, worked on by hand."""

import json
import math
import subprocess
import sys

import pytest
from pytest import approx

from schemas.examples import EXAMPLES
from tests.support.designs import (
    DATA,
    ROOT,
    as_chosen,
    assumed,
    changed,
    check,
    extended,
    problem_of,
    sized,
)
from worker.catalogue import builtin_catalogue

OPTIBELT, GATES = (case["request"] for case in json.loads((DATA / "rubber.json").read_text()))
CELLS = {
    (r.family, r.profile, r.teeth, r.speed_rpm): r.power_kw
    for r in builtin_catalogue().document.power
}
# Equal pulleys, the table's own width, and a length factor of 1.
PLAIN = changed(
    OPTIBELT,
    driven_teeth=None,
    width_mm=20,
    power_kw=1,
    duty=None,
    hours_per_day=None,
    service_factor=1,
)
OPEN = {"power_kw": 3, "speed_rpm": 1450, "centre_distance_mm": 400}


def cell(teeth, speed_rpm, family="omega-hp", profile="8M"):
    return CELLS[family, profile, teeth, speed_rpm]


def capacity_kw(**changes):
    return sized(PLAIN, **changes).capacity.power_kw


def test_the_table_gives_the_capacity_and_the_factors_multiply_it():
    assert capacity_kw() == approx(22.92, rel=1e-3)
    assert capacity_kw(width_mm=30, belt_length_mm=1280) == approx(22.92 * 1.58 * 1.1, rel=1e-3)
    assert capacity_kw(width_mm=40) == approx(22.92 * 1.58, rel=1e-3)


def test_between_cells_power_is_linear_and_a_withheld_row_is_bridged():
    corners = [cell(teeth, rpm) for teeth in (40, 44) for rpm in (1000, 1200)]
    assert capacity_kw(driver_teeth=42, speed_rpm=1100) == approx(sum(corners) / 4)
    assert ("omega-hp", "8M", 36, 700) not in CELLS
    assert capacity_kw(speed_rpm=700) == approx((cell(36, 600) + cell(36, 800)) / 2)


def test_under_the_lowest_row_its_torque_is_kept():
    assert capacity_kw(driver_teeth=72, speed_rpm=2, power_kw=0.001) == approx(cell(72, 10) / 5)


def test_a_coarse_cell_takes_the_torque_of_the_next_faster_row():
    assert capacity_kw(driver_teeth=22, speed_rpm=10, power_kw=0.001) == approx(cell(22, 20) / 2)


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"driver_teeth": 81, "speed_rpm": 1000}, "incomplete"),
        ({"driver_teeth": 21}, "fail"),
        ({"speed_rpm": 8001}, "fail"),
        ({"width_mm": 100, "driver_teeth": 44}, "incomplete"),
        # All of its rows above 800 rpm are withheld.
        (
            {
                "family": "omega-hl",
                "profile": "14M",
                "width_mm": 40,
                "belt_length_mm": 2100,
                "speed_rpm": 850,
            },
            "fail",
        ),
        (
            {
                "family": "powergrip-htd",
                "profile": "5M",
                "width_mm": 9,
                "driver_teeth": 14,
                "belt_length_mm": 300,
                "power_kw": 0.01,
            },
            "incomplete",
        ),
    ],
)
def test_nothing_is_extrapolated(changes, verdict):
    result = sized(PLAIN, **changes)
    assert (result.verdict, check(result, "power_rating").status) == (verdict, "unverified")


def test_few_teeth_in_mesh_lower_the_rating():
    # At 296.8 mm the wrap is 86.4°, which is 5.3 teeth; the makers' formula gives 5.6.
    result = sized(PLAIN, driver_teeth=22, driven_teeth=192, belt_length_mm=1616, speed_rpm=1000)
    assert result.capacity.power_kw == approx(cell(22, 1000) * 1.1 * 0.8)


def test_a_step_up_drive_is_entered_with_its_small_pulley():
    assert capacity_kw(driver_teeth=72, driven_teeth=36, speed_rpm=1425) == approx(22.92, rel=1e-3)


@pytest.mark.parametrize(
    ("width_mm", "teeth", "status"), [(50, 27, "fail"), (50, 28, "pass"), (85, 33, "fail")]
)
def test_a_wide_belt_needs_a_large_enough_pulley(width_mm, teeth, status):
    assert (
        check(sized(GATES, width_mm=width_mm, driver_teeth=teeth), "pulley_for_width").status
        == status
    )


@pytest.mark.parametrize(
    ("request_", "changes", "factor"),
    [
        (OPTIBELT, {"hours_per_day": 16}, 1.6),
        (OPTIBELT, {"hours_per_day": 17}, 1.9),
        (OPTIBELT, {"duty": "very_heavy", "prime_mover": "uneven"}, 2.2),
        (OPTIBELT, {"outside_idler_mm": 80}, 1.8),
        (OPTIBELT, {"driver_teeth": 72, "driven_teeth": 36}, 1.8),
        (GATES, {"hours_per_day": 7.9}, 1.3),
        (GATES, {"hours_per_day": 8, "duty": "heavy", "prime_mover": "uneven"}, 2.1),
        (GATES, {"outside_idler_mm": 80}, 1.7),
        (GATES, {"driver_teeth": 144, "driven_teeth": 72}, 1.9),
        (OPTIBELT, {"family": "powergrip-htd", "profile": "5M", "duty": "light"}, 1.5),
        (OPTIBELT, {"family": "brecoflex", "profile": "T10", "duty": "light"}, 1.3),
    ],
)
def test_each_maker_has_its_own_service_factor(request_, changes, factor):
    assert sized(request_, **changes).service_factor == approx(factor)


def test_a_duty_multiplies_the_running_load_only_and_a_given_factor_every_load():
    load = {"power_kw": None, "force_n": 100, "startup_factor": 3}
    assert [c.force_n for c in sized(OPTIBELT, **load).load_cases] == approx([160, 300])
    assert [c.force_n for c in sized(PLAIN, service_factor=2, **load).load_cases] == approx(
        [200, 600]
    )
    assert problem_of(OPTIBELT, service_factor=2).errors[0].pointer == "/service_factor"


def test_without_duty_or_factor_rubber_is_sized_for_medium_duty_also_when_sent_back():
    result = sized(PLAIN, service_factor=None)
    assert (result.service_factor, assumed(result)["duty"]) == (1.6, "medium")
    assert sized(result.request).service_factor == sized(as_chosen(result)).service_factor == 1.6
    assert sized(as_chosen(sized(PLAIN, duty="included"))).service_factor == 1


def test_a_factor_of_1_is_set_aside_for_the_duty_and_the_result_says_so():
    result = sized(PLAIN, service_factor=1)
    assert (result.service_factor, assumed(result)["service_factor"]) == (1.6, 1.6)
    assert "service_factor" not in assumed(sized(PLAIN, service_factor=None))


def test_gates_pretension_and_deflection_test_in_its_own_units():
    result, lbf = sized(GATES), 4.44822
    thousand_ft_min = 72 * 8 * 1160 / 304.8 / 1000
    tension_lbf = 20 * 40 / thousand_ft_min + 1.35 * thousand_ft_min**2
    assert result.tension.pretension_n == approx(tension_lbf * lbf, rel=1e-4)
    stiffness_lbf = 105.73 * result.geometry.span_mm / 2400
    assert result.fitting.max_deflection_force_n == approx(
        (1.1 * tension_lbf + stiffness_lbf) / 16 * lbf, rel=1e-4
    )
    assert result.fitting.deflection_mm == approx(result.geometry.span_mm / 64)
    assert sized(GATES, power_kw=1, width_mm=50).tension.pretension_n == approx(
        56.2 * lbf, rel=1e-4
    )


@pytest.mark.parametrize(("factor", "part"), [(1.3, 0.812), (1.2, 1.05)])
def test_sdp_pretension_is_from_the_torque_with_its_factor(factor, part):
    request = changed(
        PLAIN, family="powergrip-htd", profile="5M", width_mm=15, power_kw=None, speed_rpm=1
    )
    result = sized(request, torque_nm=5, service_factor=factor)
    assert result.tension.pretension_n == approx(part * 5000 * factor / (180 / math.pi), rel=1e-4)


def test_optibelts_fitting_data():
    fitting = sized(OPTIBELT).fitting
    assert (fitting.travel_to_fit_mm, fitting.travel_to_fit_both_flanged_mm) == (22, 33)
    assert fitting.travel_to_tension_mm == approx(0.004 * 415.22, rel=1e-4)
    assert (fitting.min_deflection_force_n, fitting.deflection_mm) == approx((67.6, 8.29), rel=1e-3)


def test_a_stated_start_raises_the_pretension_so_that_no_span_goes_slack():
    result = sized(PLAIN, power_kw=None, force_n=100, startup_factor=3)
    assert result.tension.pretension_n == approx(150)
    assert "maker's pretension for the running load is 55 N" in " ".join(result.warnings)


def test_the_start_that_it_holds_is_the_lowest_rows_torque():
    most = sized(PLAIN, driver_teeth=72, speed_rpm=1000).capacity.startup_factor
    assert most == approx(cell(72, 10) * 100)


@pytest.mark.parametrize(
    ("names", "material"),
    [
        ({}, "polyurethane"),
        ({"profile": "XL"}, "polyurethane"),
        ({"profile": "XL", "material": "rubber"}, "rubber"),
        *(({"profile": name}, "rubber") for name in ("HTD 8M", "8M", "HTD5M", "GT2", "2GT")),
        ({"family": "optibelt OMEGA HP"}, "rubber"),
    ],
)
def test_polyurethane_is_the_default_and_yields_to_a_name_that_only_rubber_has(names, material):
    result = sized(OPEN, power_kw=0.02, centre_distance_mm=200, **names)
    assert (result.verdict, result.belt.material) == ("pass", material)


def test_a_material_that_contradicts_the_belt_is_refused():
    assert "only in rubber" in problem_of(OPEN, profile="8M", material="polyurethane").detail


def test_any_material_compares_the_two_for_the_same_duty():
    result = sized(OPEN, material="any")
    other = result.alternatives[0]
    assert other.reason == "other_material"
    assert {result.belt.material, other.belt.material} == {"polyurethane", "rubber"}
    again = sized(other.request)
    assert (assumed(result)["duty"], assumed(again)["duty"], again.verdict) == (
        "medium",
        "medium",
        "pass",
    )


def test_a_rubber_axis_passes_only_on_a_known_working_tension():
    axis = changed(
        EXAMPLES["linear"],
        family=None,
        process_force_n=None,
        mass_kg=1,
        centre_distance_mm=400,
        belt_speed_m_s=0.3,
        duty="included",
    )
    result = sized(axis, profile="GT2", width_mm=6)
    assert (result.verdict, result.belt.availability, check(result, "working_tension").limit) == (
        "pass",
        "cut",
        26,
    )
    assert sized(axis, profile="GT2", width_mm=6, mass_kg=2).verdict == "fail"
    assert sized(axis, profile="8M", material="rubber", driver_teeth=30).verdict == "incomplete"
    assert sized(axis, profile=None, material="any").belt.material == "polyurethane"


def test_a_layout_of_two_pulleys_is_rated_as_the_power_drive_though_one_is_past_the_table():
    pulleys = [{"x_mm": 0, "y_mm": 0, "teeth": 72}, {"x_mm": 762, "y_mm": 0, "teeth": 144}]
    plain = dict.fromkeys(("driver_teeth", "driven_teeth", "centre_distance_mm"))
    layout = sized(GATES, application="layout", pulleys=pulleys, **plain)
    assert (layout.verdict, layout.capacity.power_kw) == ("pass", approx(75.17, rel=2e-3))


@pytest.mark.parametrize(
    ("text", "families"),
    [
        ("1200 8M HP 30", {"omega-hp"}),
        ("2400-8MGT-50", {"powergrip-gt3"}),
        ("HTD 450-5M-15", {"omega", "powergrip-htd"}),
        ("Gates PowerGrip GT3 450-5MGT-15", {"powergrip-gt3"}),
        ("GT2-200-6", {"powergrip-gt2"}),
        ("180XL037", {"powergrip-timing"}),
    ],
)
def test_a_designation_is_checked_as_the_weakest_belt_that_it_may_be(text, families):
    result = sized({"belt": text, "driver_teeth": 28, "speed_rpm": 1000, "power_kw": 0.01})
    assert (result.verdict, result.belt.family in families) == ("pass", True)


@pytest.mark.slow
def test_derating_lowers_a_power_table():
    lowered = extended(derate=[{"profile": "HTD 8M", "factor": 0.9}])
    assert sized(PLAIN, lowered).capacity.power_kw == approx(0.9 * 22.92, rel=1e-3)


def own_table(factor_of):
    rows = [
        r for r in builtin_catalogue().document.power if (r.family, r.profile) == ("omega-hp", "8M")
    ]
    return [r.model_dump() | {"power_kw": r.power_kw * factor_of(r)} for r in rows]


@pytest.mark.slow
def test_a_table_in_watts_is_doubted_and_a_slipped_digit_is_refused():
    assert sized(PLAIN, extended(power=own_table(lambda row: 1000))).verdict == "incomplete"
    with pytest.raises(ValueError, match="36 teeth at 1000 rpm"):
        extended(power=own_table(lambda row: 10 if (row.teeth, row.speed_rpm) == (36, 1000) else 1))


@pytest.mark.slow
def test_sizing_polyurethane_does_not_read_the_rubber_tables():
    code = (
        "from worker.catalogue import builtin_catalogue, shipped; from worker.sizing import size; "
        f"size({OPEN}, builtin_catalogue()); print(shipped._part.cache_info().currsize)"
    )
    ran = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert ran.stdout.strip() == "1"


def test_a_code_without_a_mark_is_not_taken_for_a_marked_family():
    result = sized({"belt": "1610 14M 40", "power_kw": 5, "speed_rpm": 1450, "driver_teeth": 32})
    assert (result.verdict, result.belt.family) == ("pass", "omega")


def test_a_rubber_code_on_an_axis_is_checked_as_rubber_too():
    axis = {"application": "linear", "mass_kg": 1, "belt_speed_m_s": 0.3, "driver_teeth": 30}
    result = sized(axis | {"belt": "1236-3M-6"})
    said = next(each.message for each in result.assumptions if each.field == "family")
    assert "powergrip-htd" in said


def test_a_stock_pulley_without_a_listed_bore_takes_at_most_half_its_diameter():
    result = sized(OPEN | {"profile": "8M", "driver_shaft_mm": 38})
    # 38 mm is half of 29.8 teeth of 8 mm.
    assert result.geometry.pulleys[0].teeth >= 30
    assert result.parts[1].availability == "stock"


def test_a_width_that_is_not_listed_makes_no_listed_part():
    assert sized(OPEN | {"profile": "8M", "width_mm": 25}).parts[0].availability == "not_listed"
    assert sized(OPEN | {"profile": "8M", "width_mm": 30}).parts[0].availability == "listed"


def test_a_pretension_far_above_the_makers_does_not_pass():
    result = sized(changed(PLAIN, pretension_n=50_000))
    assert (result.verdict, check(result, "pretension").status) == ("incomplete", "unverified")


def test_a_factor_of_one_that_yields_to_a_duty_is_named():
    result = sized(changed(PLAIN, duty="heavy"))
    assert [each.value for each in result.assumptions if each.field == "service_factor"] == [1.8]


GT2_AXIS = {
    "application": "linear",
    "profile": "GT2",
    "width_mm": 6,
    "mass_kg": 3,
    "acceleration_m_s2": 3,
    "friction": 0.1,
    "belt_speed_m_s": 0.5,
    "driver_teeth": 20,
    "centre_distance_mm": 500,
}


@pytest.mark.parametrize(("factor", "status"), [(1.05, "pass"), (2, "fail")])
def test_a_given_factor_reaches_the_working_tension(factor, status):
    # Pretension and load are each F_U = 3 · (3 + 0.981) N, before the belt's own mass.
    tension = check(sized(GT2_AXIS | {"service_factor": factor}), "working_tension")
    assert (tension.status, tension.demand) == (status, approx(factor * 2 * 11.94, rel=0.01))


@pytest.mark.slow
def test_a_working_tension_far_above_the_built_in_ones_is_doubted():
    rows = [
        row.model_dump(exclude_none=True) | {"allowable_tension_n": 100 * row.allowable_tension_n}
        for row in builtin_catalogue().document.widths
        if row.profile == "2MGT" and row.allowable_tension_n
    ]
    result = sized(GT2_AXIS | {"service_factor": 2}, extended(widths=rows))
    assert check(result, "plausible_rating").status == "unverified"


def test_a_duty_keeps_the_room_for_a_start():
    result = sized(OPEN | {"profile": "AT5", "duty": "light"})
    assert result.capacity.startup_factor >= 2.5


def test_a_belt_that_may_be_in_hand_is_told_that_its_family_was_chosen():
    in_hand = {"profile": "8M", "width_mm": 20, "belt_length_mm": 1200, "driver_teeth": 30}
    result = sized(in_hand | {"power_kw": 3, "speed_rpm": 1450})
    assert any("another family may not hold" in each.message for each in result.assumptions)


def test_a_case_without_a_service_factor_is_not_said_to_have_one():
    drive = {"belt": "1200 8M HP 30", "driver_teeth": 30, "driven_teeth": 60, "speed_rpm": 1450}
    start = check(sized(drive, power_kw=1, startup_torque_nm=900), "power_rating")
    running = check(sized(drive, power_kw=90, service_factor=2), "power_rating")
    assert start.message.startswith("The startup case asks 900 Nm. ")
    assert running.message.startswith("The running case asks 180 kW, with its service factor. ")
