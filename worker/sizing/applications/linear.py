"""Linear axes and lifts: a carriage clamped to a belt between two pulleys."""

import math
from collections.abc import Iterator
from typing import Any

from schemas.requests import LinearRequest
from schemas.results import Assumption, Inertia, LinearAxis, Transport
from worker.sizing import formulas
from worker.sizing.applications.transport import (
    driver_speed_rpm,
    holding,
    most_friction,
    motion_loads,
    motor_for,
    runaway_force_n,
    start_basis_n,
    with_start,
)
from worker.sizing.applications.two_pulley import Extremes, TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.shafts import pulley_inertia_kgm2, pulley_inertias_kgm2
from worker.sizing.loads.spans import ANY_BALANCE
from worker.sizing.numeric import at_most, figure, plain, up
from worker.sizing.path.belt_path import BeltPath


class Linear(TwoPulleyApplication[LinearRequest]):
    constructions = ("open",)
    loads_depend_on_width = True
    span_rule = ANY_BALANCE

    def least_loads(self, request: LinearRequest, belt: BeltType, extremes: Extremes) -> list[Load]:
        tail_kgm2 = pulley_inertia_kgm2(request, belt, extremes.driven_mm.least, is_driven=True)
        own_kg = extremes.belt_kg.least + _as_mass_kg(tail_kgm2, extremes.driven_mm.most)
        acceleration = _acceleration_m_s2(
            request, extremes.driver_mm.least, extremes.distance_mm.most
        )
        return _loads(request, extremes.driver_mm.most, acceleration, own_kg)

    def loading(
        self, request: LinearRequest, belt: BeltType, path: BeltPath, width: Width
    ) -> Loading:
        driver, tail = path.wheels
        _, tail_kgm2 = pulley_inertias_kgm2(request, belt, path)
        belt_kg = (width.mass_kg_per_m or 0.0) * path.length.length_mm / 1000
        own_kg = belt_kg + _as_mass_kg(tail_kgm2, tail.diameter_mm)
        acceleration = _acceleration_m_s2(request, driver.diameter_mm, tail.x_mm)
        loading = self.at_small_pulley(
            path, _loads(request, driver.diameter_mm, acceleration, own_kg)
        )
        loading.constructions = ("open", "welded", "endless")
        loading.start_basis_n = start_basis_n(loading.loads)
        loading.clamp_teeth, loading.belts = request.clamp_teeth, request.belts
        if request.mass_kg and width.mass_kg_per_m is None:
            loading.missing_figure = "the belt's mass, which the axis accelerates"
        return loading

    def assumptions(self, request: LinearRequest, drive: Drive) -> Iterator[Assumption]:
        if request.mass_kg and not request.acceleration_m_s2:
            driver, tail = drive.path.wheels
            least = _acceleration_m_s2(request, driver.diameter_mm, tail.x_mm)
            yield Assumption(
                "acceleration_m_s2",
                least,
                f"No acceleration above 0 is stated, so the axis takes {figure(least, 'm/s²')}: "
                f"the least that reaches {figure(drive.belt_speed_m_s, 'm/s')} and stops again "
                f"within {figure(tail.x_mm, 'mm')}. Most axes need more: give acceleration_m_s2.",
            )
        if request.mass_kg and request.friction is None:
            message = "No friction is given, so the guide counts as frictionless."
            yield Assumption("friction", 0.0, message)

    def advice(self, request: LinearRequest, drive: Drive) -> Iterator[str]:
        falling_n = runaway_force_n(request, request.mass_kg or 0.0)
        if falling_n > 0:
            yield (
                f"The load falls with {up(falling_n)} N if the motor lets go or the belt breaks. "
                f"It needs a brake of {holding(falling_n, drive)}, and a catch or a second belt "
                "where it could do harm. The makers' method has no reserve for lifting."
            )
        if 2 * (request.clamp_teeth or 0) * drive.belt.pitch_mm > drive.path.spans_mm[0]:
            yield f"Two clamps of {request.clamp_teeth} teeth are longer than the axis."
        distance_mm, stated = drive.path.wheels[1].x_mm, request.acceleration_m_s2
        least = formulas.least_acceleration_m_s2(drive.belt_speed_m_s, distance_mm)
        if stated and not at_most(least, stated):
            yield (
                f"At {plain(stated)} m/s² the axis cannot reach its speed and stop again within "
                f"{figure(distance_mm, 'mm')}. That takes at least {up(least)} m/s²."
            )

    def sections(self, request: LinearRequest, drive: Drive) -> dict[str, Any]:
        (driver, tail), mass_kg = drive.path.wheels, request.mass_kg
        driver_kgm2, tail_kgm2 = pulley_inertias_kgm2(request, drive.belt, drive.path)
        acceleration = _acceleration_m_s2(request, driver.diameter_mm, tail.x_mm)
        # The motor, not the belt, accelerates the driver.
        driver_n = _as_mass_kg(driver_kgm2, driver.diameter_mm) * acceleration
        return {
            "linear": _axis(request, drive),
            "motor": motor_for(request, drive, inertia_n=driver_n),
            "transport": Transport(mass_kg, most_friction(request)) if mass_kg else None,
            "inertia": Inertia(driver_kgm2, tail_kgm2, None) if driver_kgm2 else None,
        }


def _as_mass_kg(inertia_kgm2: float, diameter_mm: float) -> float:
    """m = J/r²."""
    return inertia_kgm2 / (diameter_mm / 2000) ** 2


def _acceleration_m_s2(request: LinearRequest, driver_mm: float, distance_mm: float) -> float:
    """As stated; or else the least with which the axis moves at all as stated."""
    if request.acceleration_m_s2:
        return request.acceleration_m_s2
    speed_m_s = formulas.belt_speed_m_s(driver_mm, driver_speed_rpm(request, driver_mm))
    return formulas.least_acceleration_m_s2(speed_m_s, distance_mm)


def _loads(
    request: LinearRequest, driver_mm: float, acceleration_m_s2: float, own_mass_kg: float
) -> list[Load]:
    loads = []
    if mass_kg := request.mass_kg:
        process_n = request.process_force_n or 0.0
        loads = motion_loads(request, driver_mm, mass_kg, acceleration_m_s2, process_n, own_mass_kg)
    if request.torque_nm:
        force_n = formulas.force_from_torque_n(request.torque_nm, driver_mm) / request.belts
        name = "motor" if loads else "running"
        loads.append(Load(name, force_n, driver_speed_rpm(request, driver_mm)))
    # An axis travels both ways.
    return [load._replace(reverse_n=load.force_n) for load in with_start(request, loads)]


def _axis(request: LinearRequest, drive: Drive) -> LinearAxis:
    length_mm, rate_n = drive.path.length.length_mm, drive.width.spring_rate_n
    clamp_teeth = drive.belt.spec.min_clamp_teeth
    if rate_n is None:
        return LinearAxis(length_mm, clamp_teeth, None, None, None, None, None, None)
    # C·L/(L1·L2) is least when both sides are equally long.
    one_belt_n_per_mm = 4 * rate_n / length_mm
    stiffness_n_per_mm = request.belts * one_belt_n_per_mm
    stretch_mm = drive.demand.forces.pretension_n * length_mm / rate_n
    mass_kg = request.mass_kg
    # Moving a pulley by x lengthens the path by 2·x·cos β.
    path_per_travel = 2 * math.sin(drive.path.wheels[0].wrap_rad / 2)
    return LinearAxis(
        cut_length_mm=length_mm,
        min_clamp_teeth=clamp_teeth,
        spring_rate_n=rate_n,
        stiffness_n_per_mm=stiffness_n_per_mm,
        position_error_mm=drive.demand.forces.peripheral_force_n / one_belt_n_per_mm,
        natural_frequency_hz=None
        if mass_kg is None
        else math.sqrt(1000 * stiffness_n_per_mm / mass_kg) / math.tau,
        belt_stretch_mm=stretch_mm,
        tensioning_travel_mm=stretch_mm / path_per_travel,
    )
