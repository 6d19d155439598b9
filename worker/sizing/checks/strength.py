"""Checks of the belt under load: teeth, cords, speed, pretension and clamps."""

from schemas.results import Check
from worker.sizing.drive import Drive, cord_status, shear_status
from worker.sizing.formulas import belt_speed_m_s
from worker.sizing.numeric import at_most, down, plain, up


def tooth_shear(drive: Drive) -> Check:
    demand, width_mm = drive.demand, drive.width.width_mm
    status = shear_status(demand, drive.loading, drive.width)
    needed_mm = demand.required_width_mm if demand.fully_rated or status == "fail" else None
    if status == "pass":
        message = "The teeth carry every load case."
    elif status == "fail" and demand.widest_case:
        message = (
            f"The {demand.widest_case.name} case needs a width of "
            f"{up(demand.required_width_mm)} mm. {_wider(drive)}, or cut that load to "
            f"{down(100 * width_mm / demand.required_width_mm)} %."
        )
    elif not demand.fully_rated:
        message = "The rating table does not reach this speed."
    else:
        message = _lacks(drive.loading.missing_figure)
    utilisation = needed_mm and needed_mm / width_mm
    source = drive.belt.rating.source
    return Check("tooth_shear", status, needed_mm, width_mm, "mm", utilisation, source, message)


def cord_tension(drive: Drive) -> Check:
    width, force_n = drive.width, drive.demand.max_span_force_n
    status, limit_n = cord_status(drive.demand, drive.loading, width), width.allowable_tension_n
    if status == "pass":
        message = "The cords carry the largest span force."
    elif limit_n is None:
        message = _lacks(f"an allowable tension for a width of {plain(width.width_mm)} mm")
    elif status == "fail":
        what = "the load and the pretension" if drive.request.pretension_n else "the load"
        message = (
            f"The tight span carries {up(force_n)} N. {_wider(drive)}, or cut {what} to "
            f"{down(100 * limit_n / force_n)} %."
        )
    else:
        message = _lacks(drive.loading.missing_figure)
    utilisation = limit_n and force_n / limit_n
    return Check("cord_tension", status, force_n, limit_n, "N", utilisation, width.source, message)


def _lacks(figure: str | None) -> str:
    return f"The catalogue lacks {figure}."


def _wider(drive: Drive) -> str:
    demand, loading = drive.demand, drive.loading
    for width in drive.belt.widths:
        if "fail" in (shear_status(demand, loading, width), cord_status(demand, loading, width)):
            continue
        most_mm = drive.request.max_width_mm
        verb = "Use" if at_most(width.width_mm, most_mm or width.width_mm) else "Make room for"
        return f"{verb} a width of {plain(width.width_mm)} mm"
    return "No listed width is enough: use larger pulleys or a stronger profile"


def speed(drive: Drive) -> Check:
    """The nearer of two limits: the end of the rating table, and the belt's top speed."""
    belt, wheels = drive.belt, drive.path.wheels
    driver_rpm = max([load.driver_speed_rpm for load in drive.loading.loads])
    demand = driver_rpm * max([wheel.speed_ratio for wheel in wheels if wheel.teeth])
    limit, unit, source = belt.rating.speed_rpm[-1], "rpm", belt.rating.source
    belt_m_s, most_m_s = belt_speed_m_s(wheels[0].diameter_mm, driver_rpm), belt.spec.max_speed_m_s
    if most_m_s and belt_m_s / most_m_s > demand / limit:
        demand, limit, unit, source = belt_m_s, most_m_s, "m/s", belt.source
    utilisation = demand / limit
    if at_most(demand, limit):
        message = "The speed is within the belt's range."
        return Check("speed", "pass", demand, limit, unit, utilisation, source, message)
    message = (
        f"The drive reaches {up(demand)} {unit}; the belt is rated up to {plain(limit)} {unit}. "
        f"Keep the driver at or below {down(driver_rpm / utilisation)} rpm."
    )
    return Check("speed", "fail", demand, limit, unit, utilisation, source, message)


def pretension(drive: Drive) -> Check | None:
    given_n = drive.request.pretension_n
    if given_n is None:
        return None
    least_n = drive.loading.rule.min_pretension * drive.demand.force_n
    check = Check("pretension", "pass", given_n, least_n, "N", least_n / given_n, "method", "")
    if at_most(least_n, given_n):
        check.message = "The slack span stays taut."
    else:
        check.status, check.message = "fail", f"Raise the pretension to at least {up(least_n)} N."
    return check


def clamp_teeth(drive: Drive) -> Check | None:
    held, least = drive.loading.clamp_teeth, drive.belt.spec.min_clamp_teeth
    if held is None:
        return None
    utilisation = least and least / held
    check = Check(
        "clamp_teeth",
        "pass",
        float(held),
        least and float(least),
        "teeth",
        utilisation,
        drive.belt.source,
        "",
    )
    if least is None:
        check.status, check.message = "unverified", _lacks("a minimum of clamped teeth")
    elif held < least:
        check.status, check.message = "fail", f"Clamp at least {least} teeth at each end."
    else:
        check.message = "The clamps hold enough teeth."
    return check
