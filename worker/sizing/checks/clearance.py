"""Checks that the belt's runs have room."""

from schemas.results import Check
from worker.sizing.drive import Arrangement
from worker.sizing.numeric import up
from worker.sizing.records import Rule


def clearance(rule: Rule, drive: Arrangement) -> Check | None:
    pinch, wheels = drive.path.pinch, drive.path.wheels
    if pinch is None:
        return None
    check = rule.compare(
        max(0.0, pinch.distance_mm), max(0.0, pinch.needed_mm), "mm", drive.belt.section.source
    )
    other = wheels[pinch.other].name
    if pinch.other_is_span:
        other = f"the span from {other} to {wheels[(pinch.other + 1) % len(wheels)].name}"
    if check.status == "pass":
        check.message = "No run touches another, or a pulley that it passes."
    else:
        check.message = (
            f"The belt touches between {wheels[pinch.pulley].name} and {other}. Move them at "
            f"least {up(pinch.needed_mm - pinch.distance_mm)} mm further apart."
        )
    return check
