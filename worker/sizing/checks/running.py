"""Checks of the belt in service: speed, pretension and clamps."""

from schemas.results import Check
from worker.sizing.checks.practice import pretension_needs
from worker.sizing.drive import Drive
from worker.sizing.formulas import belt_speed_m_s
from worker.sizing.numeric import down, plain, up
from worker.sizing.rating import method_for
from worker.sizing.records import lacks, lower_limit, upper_limit


def speed(drive: Drive) -> Check:
    """The nearer of two limits: the end of the rating table, and the belt's top speed."""
    belt, wheels = drive.belt, drive.path.wheels
    driver_rpm = max([load.driver_speed_rpm for load in drive.loading.loads])
    fastest = max([wheel for wheel in wheels if wheel.teeth], key=lambda wheel: wheel.speed_ratio)
    demand = driver_rpm * fastest.speed_ratio
    limit, unit, source = (
        method_for(belt.rating).top_speed_rpm(belt, fastest.teeth),
        "rpm",
        belt.rating.source,
    )
    belt_m_s, most_m_s = belt_speed_m_s(wheels[0].diameter_mm, driver_rpm), belt.spec.max_speed_m_s
    if most_m_s and belt_m_s / most_m_s > demand / limit:
        demand, limit, unit, source = belt_m_s, most_m_s, "m/s", belt.source
    check = upper_limit("speed", demand=demand, limit=limit, unit=unit, source=source)
    if check.status == "pass":
        check.message = "The speed is within the belt's range."
    else:
        check.message = (
            f"The drive reaches {up(demand)} {unit}; the belt is rated up to {plain(limit)} "
            f"{unit}. Keep the driver at or below {down(driver_rpm * limit / demand)} rpm."
        )
    return check


def pretension(drive: Drive) -> Check | None:
    given_n, least_n = drive.request.pretension_n, drive.demand.forces.min_pretension_n
    if given_n is None:
        return None
    check = lower_limit("pretension", demand=given_n, limit=least_n, unit="N", source="method")
    if check.status != "pass":
        check.message = f"Raise the pretension to at least {up(least_n)} N."
    elif drive.belt.spec.material == "rubber" and pretension_needs(drive).is_excessive(given_n):
        # No other check bounds it: a power table says nothing of the cords.
        check.status = "unverified"
        check.message = lacks("a limit for a pretension so far above the maker's")
    else:
        check.message = "The slack span stays taut."
    return check


def clamp_teeth(drive: Drive) -> Check | None:
    held, least = drive.loading.clamp_teeth, drive.belt.spec.min_clamp_teeth
    if held is None:
        return None
    check = lower_limit(
        "clamp_teeth",
        demand=float(held),
        limit=None if least is None else float(least),
        unit="teeth",
        source=drive.belt.source,
    )
    check.message = {
        "pass": "The clamps hold enough teeth.",
        "unverified": lacks("a minimum of clamped teeth"),
        "fail": f"Clamp at least {least} teeth at each end.",
    }[check.status]
    return check
