"""Loads that are stated at a shaft: power, torque and inertia."""

from schemas import requests
from schemas.problems import ProblemError
from worker.sizing import formulas
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.loads.loading import Load
from worker.sizing.numeric import down
from worker.sizing.path.belt_path import IMPOSSIBLE, BeltPath


def peripheral_force_n(load: requests.Load, diameter_mm: float, speed_rpm: float) -> float:
    """F_U from whichever of power, torque and force is given; 0 from none."""
    if load.power_kw:
        speed_m_s = formulas.belt_speed_m_s(diameter_mm, speed_rpm)
        return formulas.force_from_power_n(load.power_kw, speed_m_s)
    if load.torque_nm:
        return formulas.force_from_torque_n(load.torque_nm, diameter_mm)
    return load.force_n or 0.0


def driver_loads(request: requests.DrivenLoads, driver_mm: float, running_n: float) -> list[Load]:
    """Running, start-up and the further named cases."""
    loads = [Load("running", running_n, request.speed_rpm)]
    if request.startup_torque_nm:
        startup_n = formulas.force_from_torque_n(request.startup_torque_nm, driver_mm)
        loads.append(Load("startup", startup_n, 0.0))
    elif request.startup_factor:
        loads.append(Load("startup", running_n * request.startup_factor, 0.0))
    for case in request.load_cases or ():
        speed_rpm = request.speed_rpm if case.speed_rpm is None else case.speed_rpm
        loads.append(Load(case.name, peripheral_force_n(case, driver_mm, speed_rpm), speed_rpm))
    return loads


def pulley_inertias_kgm2(
    request: requests.PulleyBodies, belt: BeltType, path: BeltPath
) -> tuple[float, float]:
    """J of the driver and the driven pulley; 0 where the request does not describe them.

    Where the outside diameter is not known the pitch diameter, which is larger, stands in.
    """
    width_mm, density = request.pulley_width_mm, request.pulley_density_kg_dm3
    if not (width_mm and density):
        return 0.0, 0.0
    driven_field = "pulley_bore_mm" if request.driven_bore_mm is None else "driven_bore_mm"
    inertias = []
    for wheel, field in zip(path.wheels, ("pulley_bore_mm", driven_field), strict=True):
        bore_mm = getattr(request, field) or 0.0
        outside_mm = wheel.diameter_mm - (belt.pitch_minus_outside_diameter_mm or 0.0)
        if bore_mm >= outside_mm:
            raise ProblemError.at(
                f"/{field}",
                f"The bore must be smaller than the {wheel.name} pulley, {down(outside_mm)} mm.",
                IMPOSSIBLE,
            )
        inertias.append(formulas.pulley_inertia_kgm2(outside_mm, bore_mm, width_mm, density))
    return inertias[0], inertias[1]
