"""A gearbox between the motor and the driver."""

from collections.abc import Iterator
from typing import Any

from schemas.requests import DrivenLoads, TransportRequest
from schemas.results import Assumption, Motor
from worker.sizing.loads.loading import Load
from worker.sizing.loads.shafts import motor_under
from worker.sizing.path.belt_path import BeltPath


def at_the_motor(at_driver: Motor, request: DrivenLoads | TransportRequest) -> Motor:
    ratio, efficiency = request.gearbox_ratio or 1.0, request.efficiency or 1.0
    return Motor(
        speed_rpm=at_driver.speed_rpm * ratio,
        torque_nm=at_driver.torque_nm / (ratio * efficiency),
        power_kw=at_driver.power_kw / efficiency,
        peak_torque_nm=at_driver.peak_torque_nm / (ratio * efficiency),
        peak_power_kw=at_driver.peak_power_kw / efficiency,
        inertia_kgm2=None if at_driver.inertia_kgm2 is None else at_driver.inertia_kgm2 / ratio**2,
    )


def motor_section(request: DrivenLoads, loads: list[Load], path: BeltPath) -> dict[str, Any]:
    """A drive that transmits power shows its motor if the request speaks of one."""
    if not (request.motor_speed_rpm or request.gearbox_ratio or request.efficiency):
        return {}
    return {"motor": at_the_motor(motor_under(loads, path.wheels[0].diameter_mm, None), request)}


def gearbox_assumptions(request: DrivenLoads | TransportRequest) -> Iterator[Assumption]:
    """`request` is as it was sent."""
    for field in ("speed_rpm", "torque_nm", "startup_torque_nm") if request.gearbox_ratio else ():
        if value := getattr(request, field, None):
            message = f"{field} is taken at the driver pulley, after the gearbox, not at the motor."
            yield Assumption(field, value, message)
    if request.motor_speed_rpm and request.gearbox_ratio is None:
        message = "The motor is taken to turn the driver directly. If not, give gearbox_ratio."
        yield Assumption("gearbox_ratio", 1.0, message)
