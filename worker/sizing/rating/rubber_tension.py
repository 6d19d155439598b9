"""A rubber belt's pretension, and how to fit the belt and test it, by its maker's rules."""

from typing import NamedTuple

from schemas.requests import BeltRequest
from schemas.results import Fitting
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load, heaviest_n
from worker.sizing.loads.spans import SpanForces, SpanRule, min_pretension_n
from worker.sizing.makers import Travel
from worker.sizing.rating.power_entry import table_of


class MakersPretension(NamedTuple):
    """T = max(part·F_U + speed tension, least), with F_U running and without a service factor."""

    part: float
    speed_tension_n: float
    least_n: float

    @classmethod
    def of(
        cls, belt: BeltType, width: Width, factor: float, speed_m_s: float
    ) -> "MakersPretension":
        maker = table_of(belt).maker
        part = maker.pretension_part(factor)
        if not maker.pretension_by_width:
            return cls(part, 0.0, 0.0)
        speed_tension_n = (width.speed_tension_kg_per_m or width.mass_kg_per_m or 0) * speed_m_s**2
        return cls(part, speed_tension_n, width.min_pretension_n or 0.0)

    def for_force_n(self, running_n: float) -> float:
        return max(self.part * running_n + self.speed_tension_n, self.least_n)


def rubber_forces(
    request: BeltRequest,
    belt: BeltType,
    makers: MakersPretension,
    rule: SpanRule,
    loads: list[Load],
    factor: float,
) -> SpanForces:
    """The pretension is the maker's, or more if a span would go slack in some case (our rule)."""
    force_n, reverse_n = heaviest_n(loads, factor, factor)
    makers_n = makers.for_force_n(loads[0].force_n)
    recommended_n = max(makers_n, min_pretension_n(rule, force_n, reverse_n))
    forces = SpanForces(rule, force_n, reverse_n, recommended_n, request.pretension_n)
    kept_n = table_of(belt).maker.least_kept_part * makers_n
    forces.min_pretension_n = max(forces.min_pretension_n, kept_n)
    return forces


def rubber_fitting(drive: Drive) -> Fitting:
    belt, path, maker = drive.belt, drive.path, table_of(drive.belt).maker
    span_mm, constant_n = path.longest_span_mm, drive.width.deflection_constant_n
    stiffness_n = constant_n * span_mm / path.length.length_mm if constant_n else None
    deflection = maker.deflection(span_mm, drive.demand.forces.pretension_n, stiffness_n)
    flanged, travel = None, Travel(None, None, None)
    if len(path.wheels) == 2 and (distance_mm := path.centre_distance_mm):
        flanged = 1 + (distance_mm > maker.both_flanged_beyond * drive.smallest_pulley_mm)
        if belt.spec.construction != "open":
            travel = maker.travel(belt.pitch_mm, distance_mm)
    return Fitting(flanged, *travel, *deflection, belt.source)
