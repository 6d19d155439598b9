"""Checks that the parts can be made, and have room."""

import math

from schemas.requests import PulleyBodies
from schemas.results import Check
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.drive import Drive
from worker.sizing.loads.shafts import bore_of
from worker.sizing.numeric import down, up, whole_above
from worker.sizing.records import lacks, lower_limit, upper_limit, worst_of

# Our rule: on each side of a bore, a pitch for the teeth and the rim beneath them.
_WALL_PITCHES = 2


def largest_bore_mm(belt: BeltType, pitch_diameter_mm: float) -> float:
    """Where the outside diameter is not known, no bore above this can pass."""
    outside_mm = pitch_diameter_mm - (belt.pitch_minus_outside_diameter_mm or 0.0)
    return max(0.0, outside_mm - _WALL_PITCHES * belt.pitch_mm)


def bore(drive: Drive) -> Check | None:
    """Judges the pulley that is worst off."""
    request, belt = drive.request, drive.belt
    if not isinstance(request, PulleyBodies) or not request.pulley_width_mm:
        return None
    checks = []
    for wheel, is_driven in zip(drive.path.wheels, (False, True), strict=True):
        _, bore_mm = bore_of(request, is_driven=is_driven)
        if not bore_mm:
            continue
        most_mm = largest_bore_mm(belt, wheel.diameter_mm)
        check = upper_limit("bore", demand=bore_mm, limit=most_mm, unit="mm", source="method")
        # No profile's outside diameter is a whole pitch under its pitch diameter.
        in_doubt = (
            belt.pitch_minus_outside_diameter_mm is None and bore_mm > most_mm - belt.pitch_mm
        )
        if check.status == "fail":
            wall_mm = _WALL_PITCHES * belt.pitch_mm + (belt.pitch_minus_outside_diameter_mm or 0.0)
            least_pulley_mm = bore_mm + wall_mm
            teeth = whole_above(least_pulley_mm * math.pi / belt.pitch_mm)
            check.message = (
                f"The {wheel.name} pulley takes a bore of at most {down(most_mm)} mm; a larger one "
                f"reaches its teeth. Give it at least {teeth} teeth."
            )
        elif in_doubt:
            check.status = "unverified"
            check.message = lacks("the pulleys' outside diameter, which this bore comes near")
        else:
            check.message = "Every bore leaves a rim under the teeth."
        checks.append(check)
    return worst_of(checks)


def clearance(drive: Drive) -> Check | None:
    pinch, wheels = drive.path.pinch, drive.path.wheels
    if pinch is None:
        return None
    check = lower_limit(
        "clearance",
        demand=max(0.0, pinch.distance_mm),
        limit=max(0.0, pinch.needed_mm),
        unit="mm",
        source=drive.belt.section.source,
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
