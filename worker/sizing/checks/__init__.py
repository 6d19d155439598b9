"""The one set of checks that judges every application."""

from schemas.results import Check, Governing, Verdict
from worker.sizing.checks.bending import idler_diameter, min_teeth
from worker.sizing.checks.limits import max_pulley_diameter, max_width, ratio
from worker.sizing.checks.strength import clamp_teeth, cord_tension, pretension, speed, tooth_shear
from worker.sizing.checks.supply import construction, length
from worker.sizing.drive import Drive

# Each gives None where it does not apply. The two load checks come first.
_CHECKS = (
    tooth_shear,
    cord_tension,
    min_teeth,
    idler_diameter,
    speed,
    length,
    pretension,
    clamp_teeth,
    construction,
    ratio,
    max_width,
    max_pulley_diameter,
)


def run_checks(drive: Drive) -> list[Check]:
    return [outcome for check in _CHECKS if (outcome := check(drive))]


def verdict_of(checks: list[Check]) -> Verdict:
    statuses = {check.status for check in checks}
    return "fail" if "fail" in statuses else "incomplete" if "unverified" in statuses else "pass"


def governing(checks: list[Check]) -> Governing:
    deciding = [check for check in checks if check.status == "fail"] or checks[:2]
    worst = max(deciding, key=lambda check: check.utilisation or 0)
    return Governing(worst.name, worst.utilisation)
