"""Whether a pulley that is named by designation or diameter suits a belt."""

import math
import re

from schemas.names import profile_meant
from schemas.pulleys import PulleyName
from schemas.results import Status
from worker.sizing import formulas
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.numeric import at_most

# Our rule: makers' lists differ by about this much for one pulley's outside diameter.
_LISTS_DIFFER_MM = 0.1
_LEADING_WIDTH = re.compile(r"\d+(?:\.\d+)?")


def teeth_with_diameter(named: PulleyName, belt: BeltType) -> list[int]:
    """The teeth with which a pulley for this belt has the named pitch or outside diameter."""
    under_pitch_mm = [] if named.measured_over == "outside" else [0.0]
    if named.measured_over != "pitch" and belt.pitch_minus_outside_diameter_mm:
        under_pitch_mm.append(belt.pitch_minus_outside_diameter_mm)
    fitting = []
    for under_mm in under_pitch_mm:
        pitch_diameter_mm = (named.diameter_mm or 0.0) + under_mm
        nearest = round(pitch_diameter_mm * math.pi / belt.pitch_mm)
        for teeth in (nearest - 1, nearest, nearest + 1):
            off_mm = abs(formulas.pitch_diameter_mm(teeth, belt.pitch_mm) - pitch_diameter_mm)
            if teeth > 0 and off_mm <= named.rounding_mm + _LISTS_DIFFER_MM:
                fitting.append(teeth)
    return fitting


def diameter_fit(named: PulleyName, belt: BeltType, teeth: int) -> Status:
    if named.diameter_mm is None or teeth in teeth_with_diameter(named, belt):
        return "pass"
    may_be_outside = named.measured_over != "pitch" and not belt.pitch_minus_outside_diameter_mm
    return "unverified" if may_be_outside else "fail"


def profile_fit(named: PulleyName, belt: BeltType) -> Status:
    """No rating that we have covers HTD teeth on GT grooves of the same pitch, or the reverse."""
    if named.profile is None:
        return "pass"
    shapes = {profile_meant(named.profile), belt.tooth_shape}
    if len(shapes) == 1:
        return "pass"
    return "unverified" if len({shape.removesuffix("GT") for shape in shapes}) == 1 else "fail"


def width_fit(named: PulleyName, belt: BeltType, width_mm: float) -> Status:
    """A designation with the overall width says which belt it takes only by a stock list."""
    if named.belt_width_mm:
        return "pass" if at_most(width_mm, named.belt_width_mm) else "fail"
    overall_mm = named.overall_width_mm
    if overall_mm is None:
        return "pass"
    is_listed = False
    for pulleys in belt.stock_pulleys.values():
        for pulley in pulleys:
            listed = _LEADING_WIDTH.match(pulley.designation or "")
            if listed and float(listed[0]) <= overall_mm:
                if at_most(width_mm, pulley.belt_width_mm):
                    return "pass"
                is_listed = is_listed or float(listed[0]) == overall_mm
    return "fail" if is_listed or width_mm > overall_mm else "unverified"
