"""The checks of a belt that is rated by tooth force, and the remedy for any weak belt."""

import math

from schemas.results import Check
from worker.sizing.drive import Drive
from worker.sizing.numeric import at_most, down, plain, up
from worker.sizing.rating import method_for
from worker.sizing.records import Rule, lacks


def tooth_shear(rule: Rule, drive: Drive) -> Check | None:
    if drive.belt.power:
        return None
    demand, width_mm = drive.demand, drive.width.width_mm
    check = rule.compare(demand.required_width_mm, width_mm, "mm", drive.belt.rating.source)
    if check.status == "fail" and demand.worst_case:
        check.message = (
            f"The {demand.worst_case.name} case needs a width of "
            f"{up(demand.required_width_mm)} mm. {wider(drive)}, or cut that load to "
            f"{down(100 * width_mm / demand.required_width_mm)} %."
        )
    elif not demand.fully_rated:
        check.status, check.demand, check.utilisation = "unverified", None, None
        check.message = "The rating table does not reach this speed."
    elif drive.loading.missing_figure:
        check.status, check.message = "unverified", lacks(drive.loading.missing_figure)
    else:
        check.message = "The teeth carry every load case."
    return check


def cord_tension(rule: Rule, drive: Drive) -> Check | None:
    if drive.belt.power:
        return None
    width, force_n = drive.width, drive.demand.forces.max_span_force_n
    limit_n = width.allowable_tension_n
    check = rule.compare(force_n, limit_n, "N", width.source)
    if limit_n is None:
        check.message = lacks(f"an allowable tension for a width of {plain(width.width_mm)} mm")
    elif check.status == "fail":
        what = "the load and the pretension" if drive.request.pretension_n else "the load"
        check.message = (
            f"The tight span carries {up(force_n)} N. {wider(drive)}, or cut {what} to "
            f"{down(100 * limit_n / force_n)} %."
        )
    elif drive.loading.missing_figure:
        check.status, check.message = "unverified", lacks(drive.loading.missing_figure)
    else:
        check.message = "The cords carry the largest span force."
    return check


def wider(drive: Drive) -> str:
    """The remedy for a belt that is too weak."""
    method, most_mm = method_for(drive.belt.rating), drive.request.max_width_mm or math.inf
    for width in drive.belt.standard_widths:
        demand = drive.demand
        if method.demand_depends_on_width:
            demand = method.rate(drive.request, drive.belt, drive.path, drive.loading, width)
        if method.status(demand, drive.loading, width) != "fail":
            verb = "Use" if at_most(width.width_mm, most_mm) else "Make room for"
            return f"{verb} a width of {plain(width.width_mm)} mm"
    return "No listed width is enough: use larger pulleys or a stronger profile"
