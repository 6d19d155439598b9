"""What conveyors and linear axes share: a mass that slides along the belt's way."""

import math

from schemas.requests import Pairing, TransportRequest
from schemas.results import Motor
from worker.sizing import formulas
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load
from worker.sizing.loads.shafts import motor_under
from worker.sizing.numeric import up

# The ranges in the BRECOFLEX sheet.
_PAIRINGS: dict[Pairing, tuple[float, float]] = {
    "steel-pur": (0.6, 0.7),
    "steel-paz": (0.2, 0.4),
    "pe-pur": (0.3, 0.4),
}


def most_friction(request: TransportRequest) -> float:
    """For a load that friction resists."""
    friction = request.friction
    return _PAIRINGS[friction][1] if isinstance(friction, str) else friction or 0.0


def least_friction(request: TransportRequest) -> float:
    """For a load that friction helps to hold."""
    friction = request.friction
    return _PAIRINGS[friction][0] if isinstance(friction, str) else friction or 0.0


def driver_speed_rpm(request: TransportRequest, driver_mm: float) -> float:
    return request.speed_rpm or formulas.pulley_speed_rpm(driver_mm, request.belt_speed_m_s or 0.0)


def motion_loads(
    request: TransportRequest,
    driver_mm: float,
    mass_kg: float,
    acceleration_m_s2: float | None,
    process_force_n: float = 0.0,
    own_mass_kg: float = 0.0,
) -> list[Load]:
    """Steady travel, and any acceleration. Each belt also accelerates `own_mass_kg`."""
    speed_rpm = driver_speed_rpm(request, driver_mm)
    sliding_n = formulas.sliding_force_n(mass_kg, most_friction(request), request.incline_deg or 0)
    running_n = (sliding_n + process_force_n) / request.belts
    loads = [Load("running", running_n, speed_rpm)]
    if acceleration_m_s2:
        inertia_n = (mass_kg / request.belts + own_mass_kg) * acceleration_m_s2
        loads.append(Load("acceleration", running_n + inertia_n, speed_rpm))
    return loads


def runaway_force_n(request: TransportRequest, mass_kg: float) -> float:
    """With which the mass runs down its slope when nothing holds it; negative if it stays."""
    incline = math.radians(request.incline_deg or 0.0)
    down_the_slope = abs(math.sin(incline)) - least_friction(request) * math.cos(incline)
    return mass_kg * formulas.GRAVITY_M_S2 * down_the_slope


def holding(force_n: float, drive: Drive) -> str:
    torque_nm = formulas.torque_nm(force_n, drive.path.wheels[0].diameter_mm)
    return f"{up(torque_nm)} Nm at the driver"


def start_basis_n(loads: list[Load]) -> float:
    """The running force, or that of the motor's stated torque if it is more."""
    return max([load.force_n for load in loads if load.name in ("running", "motor")])


def with_start(request: TransportRequest, loads: list[Load]) -> list[Load]:
    if request.startup_factor:
        loads.append(Load("startup", request.startup_factor * start_basis_n(loads), 0.0))
    return loads


def motor_for(
    request: TransportRequest, drive: Drive, drag_n: float = 0.0, inertia_n: float = 0.0
) -> Motor:
    """Beside the belts' loads, it overcomes `drag_n` always and `inertia_n` in acceleration."""
    extra_n = {
        "acceleration": drag_n + inertia_n,
        "startup": (request.startup_factor or 1) * drag_n,
    }
    loads = [
        load._replace(force_n=request.belts * load.force_n + extra_n.get(load.name, drag_n))
        for load in drive.loading.loads
    ]
    return motor_under(loads, drive.path.wheels[0].diameter_mm)
