"""A drive: one path and its loading, rated, in one width."""

from dataclasses import dataclass

from schemas.requests import DesignRequest
from schemas.results import LoadCase, Status
from worker.sizing.belts import BeltType, Width
from worker.sizing.formulas import required_width_mm
from worker.sizing.model import BeltPath, Candidate, Loading
from worker.sizing.numeric import at_most
from worker.sizing.tension import span_forces_n


@dataclass(slots=True)
class Demand:
    """What a loading asks of the belt."""

    cases: list[LoadCase]
    # The case that needs the widest belt, of those that the table covers.
    widest_case: LoadCase | None
    required_width_mm: float
    fully_rated: bool
    force_n: float
    pretension_n: float
    max_span_force_n: float


@dataclass(slots=True)
class Drive:
    """Everything that the checks judge."""

    request: DesignRequest
    candidate: Candidate
    belt: BeltType
    width: Width
    path: BeltPath
    loading: Loading
    demand: Demand

    @property
    def largest_pulley_mm(self) -> float:
        return max(wheel.diameter_mm for wheel in self.path.wheels)

    @property
    def smallest_pulley_mm(self) -> float:
        return min(wheel.diameter_mm for wheel in self.path.wheels if wheel.teeth)

    @property
    def fewest_teeth_in_mesh(self) -> int:
        return min(self.path.wheels[index].teeth_in_mesh_used for index, _ in self.loading.meshes)

    @property
    def mass_kg(self) -> float | None:
        per_metre = self.width.mass_kg_per_m
        return per_metre and per_metre * self.path.length.length_mm / 1000


def rate(request: DesignRequest, belt: BeltType, path: BeltPath, loading: Loading) -> Demand:
    """Rate each load at every loaded pulley, at that pulley's own speed, and keep the worst."""
    cases = []
    widest_case, widest_mm, largest_n, fully_rated = None, 0.0, 0.0, True
    for name, force_n, driver_rpm in loading.loads:
        force_n *= request.service_factor
        largest_n = max(largest_n, force_n)
        worst, worst_mm = None, -1.0
        for index, share in loading.meshes:
            wheel = path.wheels[index]
            speed_rpm = driver_rpm * wheel.speed_ratio
            specific = belt.specific_force_n_per_cm(speed_rpm)
            if specific is None:
                worst = LoadCase(name, force_n, driver_rpm, index, speed_rpm, None, None)
                worst_mm, fully_rated = -1.0, False
                break
            width_mm = required_width_mm(force_n * share, wheel.teeth_in_mesh_used, specific)
            if width_mm > worst_mm * (1 + 1e-12):
                worst = LoadCase(name, force_n, driver_rpm, index, speed_rpm, specific, width_mm)
                worst_mm = width_mm
        assert worst is not None, "every loading has a mesh"
        cases.append(worst)
        if worst_mm >= widest_mm:
            widest_case, widest_mm = worst, worst_mm
    pretension_n, span_n = span_forces_n(loading.rule, largest_n, request.pretension_n)
    return Demand(cases, widest_case, widest_mm, fully_rated, largest_n, pretension_n, span_n)


def shear_status(demand: Demand, loading: Loading, width: Width) -> Status:
    if not at_most(demand.required_width_mm, width.width_mm):
        return "fail"
    return "pass" if demand.fully_rated and not loading.missing_figure else "unverified"


def cord_status(demand: Demand, loading: Loading, width: Width) -> Status:
    if width.allowable_tension_n is None:
        return "unverified"
    if not at_most(demand.max_span_force_n, width.allowable_tension_n):
        return "fail"
    return "unverified" if loading.missing_figure else "pass"
