"""Each rubber belt maker's pretension, and how to fit the belt and test it."""

from typing import NamedTuple

from schemas.requests import BeltRequest
from schemas.results import Fitting
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load, heaviest_n
from worker.sizing.loads.spans import SpanForces, SpanRule, min_pretension_n

# Parts of the running force. optibelt, page 44; Gates, page 180, as 20 lbf·1000 ft/min a hp.
_OPTIBELT_PART, _GATES_PART = 0.55, 20 * 4.448222 * 5.08 / 745.6999
# SDP/SI, page T-29, of the force with its service factor: from a factor of 1.3, and under it.
_SDP_PARTS = (0.406, 0.525)
# Gates, page 181: a new belt is set up to this much higher, and a used one no lower than this.
_NEW_BELT_MOST, _USED_BELT_LEAST = 1.1, 0.7
# optibelt, page 41, by pitch: how far the shafts must close with one pulley flanged, and both.
_TRAVEL_TO_FIT_MM = {2.0: (6, 12), 3.0: (8, 14), 5.0: (14, 19), 8.0: (22, 33), 14.0: (36, 58)}
_TAKE_UP = 0.004
# Gates and SDP/SI: past this many small diameters, both pulleys need flanges.
_FAR_APART = 8


class MakersPretension(NamedTuple):
    """T = max(part·F_U + speed tension, least), with F_U running and without a service factor."""

    part: float
    speed_tension_n: float
    least_n: float

    @classmethod
    def of(
        cls, belt: BeltType, width: Width, factor: float, speed_m_s: float
    ) -> "MakersPretension":
        if belt.rating.method == "optibelt":
            return cls(_OPTIBELT_PART, 0.0, 0.0)
        part = _GATES_PART if belt.rating.method == "gates" else factor * _SDP_PARTS[factor < 1.3]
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
    """The maker's pretension; or more, where a span would go slack in some case (our rule)."""
    force_n, reverse_n = heaviest_n(loads, factor, factor)
    makers_n = makers.for_force_n(loads[0].force_n)
    recommended_n = max(makers_n, min_pretension_n(rule, force_n, reverse_n))
    forces = SpanForces(rule, force_n, reverse_n, recommended_n, request.pretension_n)
    if belt.rating.method == "gates":
        forces.min_pretension_n = max(forces.min_pretension_n, _USED_BELT_LEAST * makers_n)
    return forces


def rubber_fitting(drive: Drive) -> Fitting:
    path, pretension_n = drive.path, drive.demand.forces.pretension_n
    span_mm = path.longest_span_mm
    distance_mm = path.centre_distance_mm if len(path.wheels) == 2 else None
    fitting = Fitting(None, None, None, None, span_mm / 64, None, None, drive.belt.source)
    if distance_mm:
        is_optibelt = drive.belt.rating.method == "optibelt"
        fitting.flanged_pulleys = 1 + (
            not is_optibelt and distance_mm > _FAR_APART * drive.smallest_pulley_mm
        )
    if drive.belt.rating.method == "optibelt":
        # Page 44: F_U/20 deflects a span at the usual pretension, 0.55·F_U, by a fiftieth.
        fitting.deflection_mm = span_mm / 50
        force_n = pretension_n / _OPTIBELT_PART / 20
        fitting.min_deflection_force_n = fitting.max_deflection_force_n = force_n
        if distance_mm and drive.belt.spec.construction != "open":
            fitting.travel_to_tension_mm = _TAKE_UP * distance_mm
            one, both = _TRAVEL_TO_FIT_MM.get(drive.belt.pitch_mm, (None, None))
            fitting.travel_to_fit_mm, fitting.travel_to_fit_both_flanged_mm = one, both
    elif constant_n := drive.width.deflection_constant_n:
        stiffness_n = constant_n * span_mm / path.length.length_mm
        fitting.min_deflection_force_n = (pretension_n + stiffness_n) / 16
        fitting.max_deflection_force_n = (_NEW_BELT_MOST * pretension_n + stiffness_n) / 16
    return fitting
