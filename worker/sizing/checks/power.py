"""The checks of a belt that is rated by power."""

import math

from schemas.results import Check
from worker.sizing import formulas
from worker.sizing.checks.remedies import loads_to_cut, remedy, wider
from worker.sizing.drive import Drive
from worker.sizing.numeric import plain, up, whole_above
from worker.sizing.rating.power_entry import small_wheel, table_of, teeth_in_mesh
from worker.sizing.records import Rule, lacks, worst_of


def power_rating(rule: Rule, drive: Drive) -> Check | None:
    """The figures are in kW or, for a case at standstill, the driver's torque."""
    if not drive.belt.power:
        return None
    demand, source = drive.demand, drive.belt.rating.source
    case = demand.worst_case or demand.cases[0]
    driver_mm = drive.path.wheels[0].diameter_mm
    speed_m_s = formulas.belt_speed_m_s(driver_mm, case.driver_speed_rpm)
    unit, per_n = (
        ("kW", formulas.power_kw(1, speed_m_s))
        if speed_m_s
        else ("Nm", formulas.torque_nm(1, driver_mm))
    )
    needed = per_n * case.force_n * drive.loading.share_of(case.pulley)
    limit = None if case.power is None else per_n * case.power.rated_force_n
    check = rule.compare(needed, limit, unit, source)
    if check.status == "fail":
        factored = "" if case.service_factor == 1 else ", with its service factor"
        check.message = (
            f"The {case.name} case asks {up(needed)} {unit}{factored}. "
            f"{remedy(drive, demand.rating_used, loads_to_cut(drive))}"
        )
    elif not demand.fully_rated:
        check.status, check.limit, check.utilisation = "unverified", None, None
        check.message = _why_unrated(drive)
    elif drive.loading.missing_figure:
        check.status, check.message = "unverified", lacks(drive.loading.missing_figure)
    else:
        check.message = "The belt is rated for every load case."
    return check


def working_tension(rule: Rule, drive: Drive) -> Check | None:
    """A power table is for belts between shafts, so one that carries needs this as well."""
    if not (drive.belt.power and drive.loading.carries):
        return None
    width, force_n = drive.width, drive.demand.forces.max_span_force_n
    check = rule.compare(force_n, width.allowable_tension_n, "N", width.source)
    if check.status == "fail":
        check.message = f"The tight span carries {up(force_n)} N. {wider(drive)}."
    elif check.status == "pass":
        check.message = "The largest span force is within the working tension."
    else:
        check.message = lacks("a working tension, which a rubber belt needs to carry a load")
    return check


def _why_unrated(drive: Drive) -> str:
    table, teeth = table_of(drive.belt), small_wheel(drive.path, drive.loading).teeth or 0
    if drive.width.power_factor is None:
        return lacks(f"a rating for a width of {plain(drive.width.width_mm)} mm")
    if not table.teeth[0] <= teeth <= table.teeth[-1]:
        return (
            f"The power table is for a small pulley of {table.teeth[0]} to {table.teeth[-1]} teeth."
        )
    if table.length_factor(drive.path.length.length_mm) is None:
        return lacks("a length factor for so short a belt")
    return "The power table does not reach this speed."


def pulley_for_width(rule: Rule, drive: Drive) -> Check | None:
    """The belt may be no wider than the small pulley, and its table may ask for more teeth."""
    if not drive.belt.power:
        return None
    small, width, source = small_wheel(drive.path, drive.loading), drive.width, drive.belt.source
    needed_mm = max(
        width.width_mm, formulas.pitch_diameter_mm(width.min_teeth or 0, drive.belt.pitch_mm)
    )
    check = rule.compare(small.diameter_mm, needed_mm, "mm", source)
    if check.status == "pass":
        check.message = "The small pulley is large enough for this width."
    else:
        teeth = whole_above(needed_mm * math.pi / drive.belt.pitch_mm)
        check.message = (
            f"A belt {plain(width.width_mm)} mm wide needs at least {teeth} teeth on {small.name}."
        )
    return check


def wrap(rule: Rule, drive: Drive) -> Check | None:
    if not drive.belt.power:
        return None
    path, maker, source = drive.path, drive.belt.power.maker, drive.belt.source
    checks = []
    for index, _ in drive.loading.meshes:
        wheel, in_mesh = path.wheels[index], float(max(1, teeth_in_mesh(path, index)))
        limits = [(in_mesh, float(maker.fewest_teeth_in_mesh), "teeth")]
        if maker.least_wrap_deg:
            limits.append((math.degrees(wheel.wrap_rad), maker.least_wrap_deg, "°"))
        for has, least, unit in limits:
            check = rule.compare(has, least, unit, source)
            check.message = "Every loaded pulley has enough of the belt round it."
            if check.status == "fail":
                what = "teeth in mesh" if unit == "teeth" else "degrees of wrap"
                check.message = f"Give {wheel.name} at least {plain(least)} {what}."
            checks.append(check)
    return worst_of(checks) or checks[0]
