"""What conveyors and linear axes share: a mass that slides along the belt's way."""

from schemas.requests import Pairing, TransportRequest
from schemas.results import Motor
from worker.sizing import formulas
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load

# The top of each range in the BRECOFLEX sheet.
_PAIRINGS: dict[Pairing, float] = {"steel-pur": 0.7, "steel-paz": 0.4, "pe-pur": 0.4}


def friction_of(request: TransportRequest) -> float:
    friction = request.friction
    return _PAIRINGS[friction] if isinstance(friction, str) else friction or 0.0


def driver_speed_rpm(request: TransportRequest, driver_mm: float) -> float:
    return request.speed_rpm or formulas.pulley_speed_rpm(driver_mm, request.belt_speed_m_s or 0.0)


def motion_loads(
    request: TransportRequest,
    driver_mm: float,
    mass_kg: float,
    process_force_n: float = 0.0,
    own_mass_kg: float = 0.0,
) -> list[Load]:
    """Steady travel, and acceleration where given. Each belt also accelerates `own_mass_kg`."""
    speed_rpm = driver_speed_rpm(request, driver_mm)
    sliding_n = formulas.sliding_force_n(mass_kg, friction_of(request), request.incline_deg or 0.0)
    running_n = (sliding_n + process_force_n) / request.belts
    loads = [Load("running", running_n, speed_rpm)]
    if request.acceleration_m_s2:
        inertia_n = (mass_kg / request.belts + own_mass_kg) * request.acceleration_m_s2
        loads.append(Load("acceleration", running_n + inertia_n, speed_rpm))
    return loads


def motor_for(request: TransportRequest, drive: Drive, driver_mass_kg: float = 0.0) -> Motor:
    """`driver_mass_kg` is the driver's inertia as a mass on the belt; the motor accelerates it."""
    driver_mm, loads = drive.path.wheels[0].diameter_mm, drive.loading.loads
    speed_rpm = loads[0].driver_speed_rpm
    speed_m_s = formulas.belt_speed_m_s(driver_mm, speed_rpm)
    driver_n = driver_mass_kg * (request.acceleration_m_s2 or 0.0)
    running_n = request.belts * loads[0].force_n
    peak_n = request.belts * max(
        load.force_n + driver_n * (load.name == "acceleration") for load in loads
    )
    return Motor(
        speed_rpm=speed_rpm,
        torque_nm=formulas.torque_nm(running_n, driver_mm),
        power_kw=formulas.power_kw(running_n, speed_m_s),
        peak_torque_nm=formulas.torque_nm(peak_n, driver_mm),
        peak_power_kw=formulas.power_kw(peak_n, speed_m_s),
    )
