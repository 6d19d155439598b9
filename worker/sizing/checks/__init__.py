"""The one set of checks that judges every application."""

from typing import NamedTuple

from schemas.results import Check, Governing, Verdict
from worker.sizing.checks.axis import clamp_teeth, stroke
from worker.sizing.checks.bending import idler_diameter, min_teeth
from worker.sizing.checks.clearance import clearance
from worker.sizing.checks.limits import max_pulley_diameter, max_width, ratio
from worker.sizing.checks.plausibility import plausible_rating
from worker.sizing.checks.pulleys import bore, pulley_supply
from worker.sizing.checks.running import pretension, speed
from worker.sizing.checks.supply import construction, length
from worker.sizing.drive import Arrangement, Drive
from worker.sizing.rating import method_for
from worker.sizing.records import upper_limit

# Each gives None where it does not apply. Those that take an `Arrangement` need no load.
_OF_GEOMETRY = (
    min_teeth,
    idler_diameter,
    length,
    clamp_teeth,
    stroke,
    construction,
    bore,
    clearance,
    ratio,
    max_width,
    max_pulley_diameter,
)
# Beside the rating method's own, in the order in which they are listed.
_CHECKS = (
    *(min_teeth, idler_diameter, speed, length, pretension, clamp_teeth, stroke, construction),
    *(bore, pulley_supply, clearance, ratio, max_width, max_pulley_diameter, plausible_rating),
)


class Judged(NamedTuple):
    drive: Drive
    checks: list[Check]
    verdict: Verdict
    governing: Governing


def judge(drive: Drive) -> Judged:
    method = method_for(drive.belt.rating)
    strength = method.checks(drive)
    checks = strength + method.further_checks(drive)
    checks += [outcome for check in _CHECKS if (outcome := check(drive))]
    return Judged(drive, checks, *_conclusion(checks, strength))


def judge_geometry(arrangement: Arrangement) -> tuple[list[Check], Verdict, Governing]:
    """Never a pass, since strength stays unverified."""
    strength = upper_limit("strength", demand=None, limit=None, unit="", source="request")
    strength.message = (
        "Only the geometry is checked. For a verdict, give a load in place of geometry_only."
    )
    checks = [strength, *(outcome for check in _OF_GEOMETRY if (outcome := check(arrangement)))]
    return checks, *_conclusion(checks, [strength])


def _conclusion(checks: list[Check], strength: list[Check]) -> tuple[Verdict, Governing]:
    failed = [check for check in checks if check.status == "fail"]
    unverified = any(check.status == "unverified" for check in checks)
    verdict: Verdict = "fail" if failed else "incomplete" if unverified else "pass"
    worst = max(failed or strength, key=lambda check: check.utilisation or 0)
    return verdict, Governing(worst.name, worst.utilisation)
