"""A drive: one path and its loading, rated, in one width."""

from dataclasses import dataclass, field
from typing import NamedTuple

from schemas.requests import DesignRequest
from schemas.results import LoadCase
from worker.sizing import formulas
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.belts.order_code import order_code
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import SpanForces
from worker.sizing.path.belt_path import BeltPath, Candidate


class ServiceFactors(NamedTuple):
    running: float
    # On every other case.
    peaks: float

    def on(self, load: Load) -> float:
        return self.running if load.name == "running" else self.peaks


@dataclass(slots=True)
class Demand:
    """What a loading asks of the belt."""

    factors: ServiceFactors
    forces: SpanForces
    cases: list[LoadCase] = field(default_factory=list)
    # The case that asks most, of those that the table covers.
    worst_case: LoadCase | None = None
    fully_rated: bool = True
    # What that case needs: a width, by tooth force; a part of the width's rating, by power.
    required_width_mm: float = 0.0
    rating_used: float = 0.0
    # Whether a belt rated by power is also held to a working tension.
    tension_limited: bool = False
    # Over 1 where the method forbids this width or this wrap on these pulleys.
    misfit: float = 0.0


@dataclass(slots=True)
class Arrangement:
    """A belt on its pulleys, with no load: all that geometry alone has."""

    request: DesignRequest
    candidate: Candidate
    belt: BeltType
    width: Width
    path: BeltPath

    @property
    def largest_pulley_mm(self) -> float:
        return max(wheel.diameter_mm for wheel in self.path.wheels)

    @property
    def smallest_pulley_mm(self) -> float:
        return min(wheel.diameter_mm for wheel in self.path.wheels if wheel.teeth)

    @property
    def mass_kg(self) -> float | None:
        per_metre = self.width.mass_kg_per_m
        return None if per_metre is None else per_metre * self.path.length.length_mm / 1000

    @property
    def order_code(self) -> str:
        spec = self.belt.spec
        return order_code(
            spec.profile, self.width.width_mm, self.path.length.length_mm, spec.family
        )


@dataclass(slots=True)
class Drive(Arrangement):
    """Everything that the checks judge."""

    loading: Loading
    demand: Demand

    @property
    def fewest_teeth_in_mesh(self) -> int:
        return min(self.path.wheels[index].teeth_in_mesh_used for index, _ in self.loading.meshes)

    @property
    def belt_speed_m_s(self) -> float:
        """In the running case."""
        driver_rpm = self.loading.loads[0].driver_speed_rpm
        return formulas.belt_speed_m_s(self.path.wheels[0].diameter_mm, driver_rpm)

    @property
    def top_speed_m_s(self) -> float:
        """In the fastest case."""
        driver_rpm = max([load.driver_speed_rpm for load in self.loading.loads])
        return formulas.belt_speed_m_s(self.path.wheels[0].diameter_mm, driver_rpm)

    @property
    def static_shaft_loads_n(self) -> list[float]:
        pretension_n, wheels = self.demand.forces.pretension_n, self.path.wheels
        if len(wheels) == 2:
            # Equal and opposite; two calculations would differ in the last digit.
            return [formulas.shaft_load_n(pretension_n, pretension_n, wheels[0].wrap_rad)] * 2
        return [formulas.shaft_load_n(pretension_n, pretension_n, w.wrap_rad) for w in wheels]
