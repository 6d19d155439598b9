"""The one set of checks that judges every application."""

from typing import NamedTuple

from schemas.results import Check, Governing, Verdict
from worker.sizing.checks.bending import idler_diameter, min_teeth
from worker.sizing.checks.clearance import clearance
from worker.sizing.checks.limits import max_pulley_diameter, max_width, ratio
from worker.sizing.checks.plausibility import plausible_rating
from worker.sizing.checks.pulleys import bore, pulley_supply
from worker.sizing.checks.running import clamp_teeth, pretension, speed
from worker.sizing.checks.supply import construction, length
from worker.sizing.drive import Drive
from worker.sizing.rating import method_for

# Beside the rating method's own. Each gives None where it does not apply.
_CHECKS = (
    plausible_rating,
    min_teeth,
    idler_diameter,
    speed,
    length,
    pretension,
    clamp_teeth,
    construction,
    bore,
    pulley_supply,
    clearance,
    ratio,
    max_width,
    max_pulley_diameter,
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
    failed = [check for check in checks if check.status == "fail"]
    unverified = any(check.status == "unverified" for check in checks)
    verdict: Verdict = "fail" if failed else "incomplete" if unverified else "pass"
    worst = max(failed or strength, key=lambda check: check.utilisation or 0)
    return Judged(drive, checks, verdict, Governing(worst.name, worst.utilisation))
