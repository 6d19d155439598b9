"""The fitted belt through chains of recalculations."""

import json
from itertools import product
from typing import NamedTuple

import pytest

from schemas.batches import BatchRow, Change, InputRow
from tests.support.catalogues_without import without, without_belt
from tests.support.designs import DATA, ROLLER_TABLE, changed, extended, lowered_rating
from worker.batch.brief import brief_result
from worker.batch.chunks import Watch, new_chunks, recalculation_chunk, run_chunk
from worker.batch.entries import as_json, entry_of
from worker.batch.lines import Lines
from worker.batch.packing import pack, unpack
from worker.batch.replacement import replacement, tensioned_anew
from worker.catalogue import builtin_catalogue, load_catalogue
from worker.sizing import size

BUILTIN = builtin_catalogue()
LOWERED = extended(**lowered_rating())
# On 12 teeth of 73.5 N/cm, 250 Nm needs 71.2 mm, and with a fifth off 89.0 mm.
MARGINAL = changed(ROLLER_TABLE, family="brecoflex", startup_torque_nm=250)
FITTED = "75 AT 10 / 1500"
LACKING = load_catalogue(without_belt("brecoflex", "AT10"))


class Step(NamedTuple):
    line: bytes
    change: Change | None = None

    @property
    def row(self):
        return BatchRow.model_validate_json(self.line)

    def then(self, mode, catalogue, crash=False):
        earlier = Lines(b"\0", pack([entry_of(json.loads(self.line))]))
        chunk = recalculation_chunk(earlier, mode, "new", catalogue)
        watch = Watch(frozenset([0]), lambda row: None) if crash else None
        listings = run_chunk(chunk.payload, lambda _: catalogue, watch).listings
        (line,), changes = (lines_in(listings[name]) for name in ("rows", "changes"))
        return Step(line, *map(Change.model_validate_json, changes))


def lines_in(listing):
    return [as_json(entry) for entry in unpack(listing.packed)]


def first(request, catalogue=BUILTIN):
    (chunk,) = new_chunks([InputRow(1, dict(request))], {}, "old", lambda _: catalogue)
    return Step(*lines_in(run_chunk(chunk.payload, lambda _: catalogue).listings["rows"]))


def parts(result):
    teeth = [pulley.teeth for pulley in result.geometry.pulleys]
    return result.belt.family, result.belt.order_code, teeth


@pytest.mark.slow
def test_an_open_drive_keeps_its_belt_through_every_chain_of_two_steps():
    start = first({"power_kw": 3, "speed_rpm": 1450, "centre_distance_mm": 400})
    result = start.row.result
    lacking = load_catalogue(without_belt(result.belt.family, result.belt.profile))
    weak = extended(**lowered_rating(result.rating.table, 0.1))
    steps = [
        *product(["verify", "resize"], [BUILTIN, lacking, weak]),
        ("verify", BUILTIN, True),
        ("resize", BUILTIN, True),
    ]
    for one in steps:
        middle = start.then(*one)
        for other in steps:
            end = middle.then(*other).then("verify", weak).row.result
            assert (end.verdict, parts(end)) == ("fail", parts(result))


@pytest.mark.parametrize("mode", ["verify", "resize"])
@pytest.mark.parametrize("between", [(LACKING, False), (BUILTIN, True)], ids=["lacking", "crash"])
def test_a_problem_in_between_does_not_hide_that_the_belt_newly_fails(mode, between):
    problem = first(MARGINAL).then("verify", *between)
    assert (problem.change.after.verdict, problem.change.as_built.order_code) == ("problem", FITTED)
    again = problem.then("verify", *between).change
    assert (again and again.change) == ("belt_missing" if between[0] is LACKING else None)
    change = problem.then(mode, LOWERED).change
    assert (change.change, change.as_built.verdict) == ("newly_failing", "fail")
    assert change.replacement.order_code == "100 AT 10 / 1500"


AS_A_CHECK = changed(MARGINAL, task="check", profile=None, centre_distance_mm=None)


@pytest.mark.parametrize("mode", ["verify", "resize"])
@pytest.mark.parametrize(
    "belt", [{"belt": FITTED}, {"profile": "AT10", "width_mm": 75, "centre_distance_mm": 625}]
)
def test_a_checked_belt_is_replaced_by_the_next_width_that_holds(mode, belt):
    change = first(AS_A_CHECK | belt).then(mode, LOWERED).change
    assert (change.change, change.replacement.order_code) == ("newly_failing", "100 AT 10 / 1500")
    assert change.replacement.utilisation == pytest.approx(89.05 / 100, 1e-3)


@pytest.mark.parametrize("task", ["design", "check"])
def test_a_belt_of_unknown_pitch_is_not_replaced_by_one_of_a_guessed_pitch(task):
    drive = {"belt": "300-GT3-6", "driver_teeth": 30, "driven_teeth": 60, "speed_rpm": 1450}
    load = {"power_kw": 0.12, "service_factor": 1.5, "startup_factor": 1, "task": task}
    halved = extended(derate=[{"profile": "3MGT", "factor": 0.5}])
    change = first(drive | load).then("verify", halved).change
    assert (change.change, change.replacement) == ("newly_failing", None)


def test_a_designated_belt_is_first_replaced_in_its_own_family():
    drive = {"belt": "8MGT-1280-12", "driver_teeth": 30, "driven_teeth": 60, "speed_rpm": 1450}
    start = first(drive | {"power_kw": 4, "service_factor": 1.5, "startup_factor": 1})
    change = start.then("verify", extended(derate=[{"profile": "8MGT", "factor": 0.6}])).change
    assert (change.before.family, change.change) == ("polychain-gt2", "newly_failing")
    assert change.replacement.order_code == "8MGT-1280-21"


def test_a_checked_belt_that_was_only_too_slack_needs_no_wider_one():
    # 70 Hz on 625 mm is 3,338 N at 0.436 kg/m and 2,670 N with a fifth off. It needs 3,142 N.
    start = first(AS_A_CHECK | {"belt": FITTED, "measured_frequency_hz": 70})
    lighter = without()
    for width in lighter["widths"]:
        if (width["family"], width["profile"], width["width_mm"]) == ("brecoflex", "AT10", 75):
            width["mass_kg_per_m"] = 0.349
    change = start.then("verify", load_catalogue(lighter)).change
    assert (change.change, change.replacement.order_code) == ("newly_failing", FITTED)
    assert change.message.endswith(" Tensioned anew, the same belt holds.")
    assert "Tensioned" not in start.then("verify", LOWERED).change.message


def test_a_check_with_unconfirmed_columns_gets_no_replacement():
    request = AS_A_CHECK | {"belt": FITTED, "unconfirmed_columns": ["Gearbox"]}
    change = first(request).then("verify", LOWERED).change
    assert (change.change, change.replacement) == ("newly_failing", None)


def test_resize_says_that_the_belt_as_built_fails():
    change = first(MARGINAL).then("resize", LOWERED).change
    assert change.change == "newly_failing"
    assert (change.after.verdict, change.after.order_code) == ("pass", "100 AT 10 / 1500")
    assert (change.as_built.verdict, change.as_built.order_code) == ("fail", FITTED)
    assert change.as_built.utilisation == pytest.approx(89.05 / 75, 1e-3)
    assert change.message.startswith(f"The belt as built, {FITTED}, fails. ")


def test_a_proposal_stays_listed_while_the_belt_as_built_fails():
    change = first(MARGINAL).then("resize", LOWERED).then("resize", LOWERED).change
    assert (change.change, change.as_built.verdict) == ("belt_changed", "fail")


def test_a_lighter_proposal_for_a_belt_that_holds_is_no_failure():
    change = first(MARGINAL, LOWERED).then("resize", BUILTIN).change
    assert (change.change, change.message) == ("belt_changed", None)
    assert (change.as_built.verdict, change.as_built.order_code) == ("pass", "100 AT 10 / 1500")


@pytest.mark.slow
def test_resize_says_that_the_catalogue_lacks_the_belt_as_built():
    start = first(changed(MARGINAL, family=None))
    lacking = load_catalogue(without_belt(start.row.result.belt.family, "AT10"))
    change = start.then("resize", lacking).change
    assert (change.change, change.after.verdict) == ("belt_missing", "pass")
    assert f"{FITTED}, cannot be checked" in change.message


GIVEN_LENGTH = {"belt_length_mm": 1500, "centre_distance_mm": None}


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["verify", "resize"])
@pytest.mark.parametrize(
    ("family", "given", "kind", "words"),
    [
        ("brecoflex", GIVEN_LENGTH, "belt_changed", "no longer listed; it is made to order"),
        ("brecoflex", {}, "belt_changed", "no longer listed; it is made to order"),
        ("synchroflex", GIVEN_LENGTH, "belt_changed", "neither listed nor made"),
        ("synchroflex", {}, "newly_failing", "neither listed nor made"),
    ],
)
def test_a_withdrawn_length_makes_a_change(mode, family, given, kind, words):
    fewer = load_catalogue(without("lengths", family=family, profile="AT10", length_mm=1500))
    start = first(changed(MARGINAL, family=family, **given))
    assert start.row.result.belt.availability == "listed"
    step = start.then(mode, fewer)
    assert (step.change.change, step.change.withdrawn) == (kind, ["length"])
    assert step.change.message.startswith(f"The length of {FITTED} is ")
    assert words in step.change.message
    assert start.then("verify", fewer).then("verify", fewer).change is None


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["verify", "resize"])
@pytest.mark.parametrize("width_mm", [None, 75])
def test_a_withdrawn_width_makes_a_change_even_after_a_problem(mode, width_mm):
    fewer = load_catalogue(without("widths", family="brecoflex", profile="AT10", width_mm=75))
    start = first(changed(MARGINAL, startup_torque_nm=200, width_mm=width_mm))
    with_nulls = Step(start.row.model_dump_json().encode())
    for earlier in (start, with_nulls, start.then("verify", LACKING)):
        change = earlier.then(mode, fewer).change
        assert change.withdrawn == ["width"]
        assert f"The width of {FITTED} is no longer listed." in change.message


@pytest.mark.parametrize("width_mm", [3, 80, 400])
def test_a_width_that_never_was_listed_is_not_withdrawn(width_mm):
    assert first(changed(MARGINAL, width_mm=width_mm)).then("verify", BUILTIN).change is None


def test_a_width_between_listed_ones_is_known_by_a_member_whatever_the_warnings_say():
    sized = first(changed(MARGINAL, width_mm=80))
    row = json.loads(sized.line)
    assert row["rated_as_mm"] == 75
    row["result"]["warnings"] = []
    assert Step(json.dumps(row).encode()).then("verify", BUILTIN).change is None
    late = first(changed(MARGINAL, width_mm=80), LACKING).then("verify", BUILTIN)
    assert late.row.rated_as_mm == 75


def test_a_released_row_says_so_only_in_its_warning():
    row = json.loads(first(changed(MARGINAL, width_mm=80)).line)
    del row["rated_as_mm"]
    row["result"]["warnings"] = [
        "A width of 80 mm is not listed; it takes the allowable tension of 75 mm."
    ]
    assert Step(json.dumps(row).encode()).then("verify", BUILTIN).change is None


def test_a_problem_row_with_only_a_request_is_sized_and_says_so():
    problem = first(MARGINAL, LACKING)
    assert set(json.loads(problem.line)) == {"index", "row", "reference", "request", "problem"}
    step = problem.then("verify", BUILTIN)
    assert (step.change.change, step.change.as_built) == ("verdict_changed", None)
    assert "holds no belt" in step.change.message
    assert step.then("resize", LOWERED).change.as_built.order_code == FITTED


@pytest.mark.parametrize("mode", ["verify", "resize"])
def test_rows_without_a_record_from_the_first_release_recalculate(mode):
    sized, verified, problem = map(Step, (DATA / "released_rows.jsonl").read_bytes().splitlines())
    for step in (sized, verified):
        change = step.then(mode, LOWERED).change
        assert (change.change, change.as_built.order_code) == ("newly_failing", FITTED)
    assert problem.then(mode, BUILTIN).row.result.belt.order_code == FITTED


def test_an_assumed_start_still_binds_the_belt_as_built_and_still_shows_as_assumed():
    sized = first({"power_kw": 3, "speed_rpm": 1450, "centre_distance_mm": 400})
    verified = sized.then("verify", BUILTIN).then("verify", BUILTIN)
    assert verified.change is None
    assert verified.row.result.assumptions == sized.row.result.assumptions[:1] != []


BELT = {"profile": "AT10", "driver_teeth": 25, "centre_distance_mm": 1000}
AXIS = BELT | {"application": "linear", "profile": "T10", "mass_kg": 20, "belt_speed_m_s": 2}


@pytest.mark.parametrize("mode", ["verify", "resize"])
@pytest.mark.parametrize(
    "request_",
    [
        BELT | {"geometry_only": True},
        {"geometry_only": True, "pitch_mm": 2, "driver_teeth": 20, "belt_teeth": 200},
        AXIS | {"arrangement": "omega", "stroke_mm": 500},
        AXIS | {"centre_distance_mm": None, "stroke_mm": 900, "carriage_gap_mm": 85},
        BELT
        | {"belt": "25 AT10/2250", "power_kw": 1, "speed_rpm": 1450, "measured_frequency_hz": 20},
    ],
)
def test_geometry_a_move_and_a_reading_are_unchanged_by_the_same_catalogue(request_, mode):
    before = first(request_)
    after = before.then(mode, BUILTIN).then(mode, BUILTIN)
    assert before.then(mode, BUILTIN).change is after.change is None
    assert after.row.result.belt == before.row.result.belt


def test_a_missing_belt_stays_visible_to_the_earlier_gateway_that_took_the_job():
    earlier = Lines(b"\0", pack([entry_of(json.loads(first(MARGINAL).line))]))
    payload = recalculation_chunk(earlier, "verify", "new", LACKING).payload
    in_format_2 = payload.replace(b'"format": 3', b'"format": 2', 1)
    tags = [
        run_chunk(each, lambda _: LACKING).listings["changes"].tags
        for each in (in_format_2, payload)
    ]
    assert tags == [b"\0", b"\4"]


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["verify", "resize"])
def test_a_belt_of_no_named_family_does_not_pass_because_its_weakest_is_withdrawn(mode):
    drive = {"belt": "1200-8M-30", "driver_teeth": 30, "driven_teeth": 60, "speed_rpm": 1450}
    start = first(drive | {"power_kw": 5})
    assert (start.row.result.verdict, start.row.result.belt.family) == ("fail", "omega")
    tables = ("belts", "widths", "lengths", "power", "length_factors", "advised_teeth")
    no_family = start.then(mode, load_catalogue(without(*tables, family="omega"))).change
    assert (no_family.change, no_family.as_built.verdict) == ("belt_missing", "problem")
    fewer = load_catalogue(without("lengths", family="omega", profile="8M", length_mm=1200))
    no_length = start.then(mode, fewer).change
    assert (no_length.as_built.verdict, no_length.withdrawn) == ("fail", ["length"])


def test_a_slack_belt_is_not_replaced_by_itself_in_a_width_that_is_withdrawn():
    fewer = load_catalogue(without("widths", family="brecoflex", profile="AT10", width_mm=75))
    request = AS_A_CHECK | {"belt": FITTED, "startup_torque_nm": 150, "measured_frequency_hz": 5}
    assert tensioned_anew(request, BUILTIN).order_code == FITTED
    assert tensioned_anew(request, fewer) is None
    fitted = brief_result(size(request, fewer))
    assert replacement(request, request, fitted, fewer).order_code == "100 AT 10 / 1500"


@pytest.mark.parametrize("task", ["design", "check"])
def test_no_replacement_has_a_length_that_its_family_does_not_make(task):
    fewer = load_catalogue(without("lengths", family="synchroflex", profile="AT10", length_mm=1500))
    drive = changed(MARGINAL, family="synchroflex", width_mm=50, task=task, **GIVEN_LENGTH)
    families = [
        another and another.family
        for catalogue in (BUILTIN, fewer)
        for another in [replacement(drive, drive, brief_result(size(drive, catalogue)), catalogue)]
    ]
    assert families == ["synchroflex", "brecoflex" if task == "design" else None]


@pytest.mark.parametrize("task", ["design", "check"])
@pytest.mark.parametrize(
    "belt", [{"belt": "25 AT10/1500"}, {"profile": "AT10", "width_mm": 25, "belt_teeth": 150}]
)
def test_new_tension_is_no_remedy_for_a_belt_that_may_be_of_too_weak_a_family(task, belt):
    drive = {"driver_teeth": 30, "driven_teeth": 60, "speed_rpm": 1450, "power_kw": 6, "task": task}
    start = first(drive | belt | {"startup_factor": 1, "measured_frequency_hz": 52.6})
    # The one family now reads slack, which hides that the other's teeth are overloaded.
    new = without() | {"derate": [{"family": "synchroflex", "profile": "AT10", "factor": 0.5}]}
    for width in new["widths"]:
        if (width["family"], width["profile"]) == ("brecoflex", "AT10"):
            width["mass_kg_per_m"] *= 0.4
    change = start.then("verify", load_catalogue(new)).change
    assert (change.change, change.after.governing_check) == ("newly_failing", "pretension")
    assert "Tensioned" not in change.message
