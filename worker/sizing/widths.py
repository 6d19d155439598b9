"""Building a candidate in the right width."""

from schemas.requests import DesignRequest
from worker.sizing.applications import application_for
from worker.sizing.belts import BeltType, Width
from worker.sizing.drive import Drive, cord_status, rate, shear_status
from worker.sizing.model import Candidate
from worker.sizing.numeric import at_most


def allowed_widths(request: DesignRequest, belt: BeltType) -> tuple[Width, ...]:
    """Narrowest first, and never none: a belt that is too wide fails `max_width`."""
    if request.width_mm:
        return (belt.width(request.width_mm),)
    most = request.max_width_mm
    if most is None:
        return belt.widths
    return tuple(width for width in belt.widths if at_most(width.width_mm, most)) or belt.widths[:1]


def build(request: DesignRequest, candidate: Candidate) -> Drive:
    """The narrowest width that passes; else the narrowest that does not fail; else the widest.

    The `margin` objective goes on to the widest that passes and is no wider than its pulleys.
    """
    application, belt = application_for(request), candidate.belt
    passing = unverified = made_range = None
    for width in allowed_widths(request, belt):
        new_path = width.teeth_range != made_range
        if new_path:
            made_range = width.teeth_range
            path = application.path(request, candidate, width)
        if new_path or application.loads_depend_on_width:
            loading = application.loading(request, belt, path, width)
            demand = rate(request, belt, path, loading)
        shear = shear_status(demand, loading, width)
        if shear == "fail" or (cords := cord_status(demand, loading, width)) == "fail":
            continue
        if not width.teeth_range[0] <= path.length.teeth <= width.teeth_range[1]:
            continue
        drive = Drive(request, candidate, belt, width, path, loading, demand)
        if not shear == cords == "pass":
            unverified = unverified or drive
        elif request.objective != "margin":
            return drive
        elif passing is None or at_most(width.width_mm, drive.smallest_pulley_mm):
            passing = drive
    return passing or unverified or Drive(request, candidate, belt, width, path, loading, demand)
