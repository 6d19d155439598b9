"""Building a candidate in the right width."""

from collections.abc import Sequence

from schemas.requests import BeltRequest, DesignRequest
from worker.sizing.applications import application_for
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.checks.practice import departures, is_wider_than_pulley
from worker.sizing.drive import Drive
from worker.sizing.numeric import at_most
from worker.sizing.path.belt_path import Candidate
from worker.sizing.rating import method_for


def allowed_widths(request: BeltRequest, belt: BeltType) -> tuple[Width, ...]:
    """Narrowest first, and never none: a belt that is too wide fails `max_width`."""
    if request.width_mm:
        return (belt.width(request.width_mm),)
    most = request.max_width_mm
    if most is None:
        return belt.widths
    return tuple(width for width in belt.widths if at_most(width.width_mm, most)) or belt.widths[:1]


def build(request: DesignRequest, candidate: Candidate) -> Drive:
    """The narrowest width that passes; else the narrowest that does not fail; else the widest.

    The `margin` objective goes on to the widest that passes and keeps to good practice.
    """
    application, belt = application_for(request), candidate.belt
    method = method_for(belt.rating)
    rate_each = application.loads_depend_on_width or method.demand_depends_on_width
    passing = unverified = made_range = None
    for width in allowed_widths(request, belt):
        new_path = width.teeth_range != made_range
        if new_path:
            made_range = width.teeth_range
            path = application.path(request, candidate, width)
        if new_path or rate_each:
            loading = application.loading(request, belt, path, width)
            demand = method.rate(request, belt, path, loading, width)
        status = method.status(demand, loading, width)
        fewest, most = width.teeth_range
        if status == "fail" or not fewest <= path.length.teeth <= most:
            continue
        drive = Drive(request, candidate, belt, width, path, loading, demand)
        if status == "unverified":
            unverified = unverified or drive
        elif request.objective != "margin":
            return drive
        elif passing is None or (
            not is_wider_than_pulley(drive) and departures(drive) <= departures(passing)
        ):
            passing = drive
    return passing or unverified or Drive(request, candidate, belt, width, path, loading, demand)


def build_in_each(
    request: DesignRequest, candidate: Candidate, belts: Sequence[BeltType]
) -> list[Drive]:
    """The same drive in each of several families, on the length that the first of them gets."""
    first = build(request, candidate._replace(belt=belts[0]))
    same = candidate._replace(belt_teeth=first.path.length.teeth)
    others = [build(request, same._replace(belt=belt)) for belt in belts[1:]]
    for drive in others:
        drive.candidate = candidate._replace(belt=drive.belt)
    return [first, *others]
