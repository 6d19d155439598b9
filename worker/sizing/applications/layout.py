"""An endless belt round pulleys and idlers in a plane."""

import cmath
import math
from itertools import accumulate

from schemas.problems import ProblemError
from schemas.requests import LayoutRequest
from worker.sizing import geometry
from worker.sizing.applications.base import Application, engage
from worker.sizing.applications.load_split import split_load
from worker.sizing.applications.shaft_loads import driver_loads
from worker.sizing.applications.two_pulley import DEFAULT_WINDOW
from worker.sizing.belts import BeltType, Width
from worker.sizing.formulas import pitch_diameter_mm
from worker.sizing.lengths import belt_length, choose_teeth, given_belt_teeth
from worker.sizing.loop import Circle, Loop, clearance_mm, thread
from worker.sizing.model import (
    IMPOSSIBLE,
    BeltPath,
    Candidate,
    Loading,
    NoMeshError,
    TensionRule,
    Wheel,
)
from worker.sizing.slide import Slide, slide_for
from worker.sizing.tension import LINEAR_OR_MULTI_PULLEY_RULE, two_pulley_rule, unequal_spans_rule


class Layout(Application[LayoutRequest]):
    def path(self, request: LayoutRequest, candidate: Candidate, width: Width) -> BeltPath:
        belt = candidate.belt
        loop = thread(_circles(request, belt))
        exact_mm, given_teeth = loop.length_mm, given_belt_teeth(request, belt)
        slide = _slide(request, loop, belt.length_mm(given_teeth) if given_teeth else None)
        if slide:
            window_mm = slide.window_mm
        else:
            window_mm = (exact_mm - belt.pitch_mm / 2, exact_mm + belt.pitch_mm / 2)
        teeth = given_teeth or choose_teeth(request, belt, width, exact_mm, window_mm)
        length = belt_length(request, belt, teeth, window_mm)
        slide_mm = None
        if slide:
            slide_mm, loop = slide.take_up(length.length_mm)
        centres = [circle.centre for circle in loop.circles]
        first_two_mm = (2 * loop.circles[0].radius_mm, 2 * loop.circles[1].radius_mm)
        return BeltPath(
            wheels=[engage(wheel, belt) for wheel in _wheels(request, loop)],
            spans_mm=[abs(span.end - span.start) for span in loop.spans],
            length=length,
            exact_length_mm=exact_mm,
            clearance_mm=clearance_mm(loop.circles),
            centre_distance_mm=abs(centres[1] - centres[0]) if len(centres) == 2 else None,
            touching_length_mm=geometry.touching_length_mm(*first_two_mm),
            clockwise=loop.clockwise,
            slide_mm=slide_mm,
        )

    def loading(
        self, request: LayoutRequest, belt: BeltType, path: BeltPath, width: Width
    ) -> Loading:
        split = split_load(request, path)
        meshes = [(index, share) for index, share in enumerate(split.checked) if share > 0]
        for index, _ in meshes:
            if path.wheels[index].teeth_in_mesh_used < 1:
                raise _no_mesh(index, path.wheels[index])
        span_shares = [min(1.0, share) for share in accumulate(split.taken_off)]
        on_the_back = any(path.wheels[index].outside for index, _ in meshes)
        return Loading(
            loads=driver_loads(request, path.wheels[0].diameter_mm, split.force_n),
            meshes=meshes,
            rule=_tension_rule(path, span_shares, len(meshes)),
            span_shares=span_shares,
            missing_figure="ratings for teeth on the belt's back" if on_the_back else None,
            warnings=split.warnings + _fitting_warnings(path),
        )


def _circles(request: LayoutRequest, belt: BeltType) -> list[Circle]:
    return [
        Circle(
            name=pulley.name or f"pulley {number}",
            centre=complex(pulley.x_mm, pulley.y_mm),
            radius_mm=(pulley.diameter_mm or pitch_diameter_mm(pulley.teeth or 0, belt.pitch_mm))
            / 2,
            outside=pulley.side == "outside",
        )
        for number, pulley in enumerate(request.pulleys, 1)
    ]


def _wheels(request: LayoutRequest, loop: Loop) -> list[Wheel]:
    return [
        Wheel(
            name=circle.name,
            teeth=pulley.teeth,
            diameter_mm=2 * circle.radius_mm,
            x_mm=circle.centre.real,
            y_mm=circle.centre.imag,
            wrap_rad=wrap_rad,
            speed_ratio=loop.circles[0].radius_mm / circle.radius_mm,
            outside=circle.outside,
        )
        for pulley, circle, wrap_rad in zip(
            request.pulleys, loop.circles, loop.wraps_rad, strict=True
        )
    ]


def _slide(request: LayoutRequest, loop: Loop, given_length_mm: float | None) -> Slide | None:
    for index, pulley in enumerate(request.pulleys):
        if pulley.slide_deg is not None:
            usual_mm = DEFAULT_WINDOW * loop.length_mm / 2
            travel_mm = (
                -usual_mm if pulley.slide_min_mm is None else pulley.slide_min_mm,
                usual_mm if pulley.slide_max_mm is None else pulley.slide_max_mm,
            )
            return slide_for(
                tuple(loop.circles), index, cmath.rect(1, math.radians(pulley.slide_deg)), travel_mm
            )
    if len(loop.circles) > 2:
        return None
    # Two pulleys move apart or together, as in a power drive.
    apart = loop.circles[1].centre - loop.circles[0].centre
    inward_mm = outward_mm = DEFAULT_WINDOW * abs(apart)
    if given_length_mm or request.lengths == "any":
        inward_mm, outward_mm = abs(apart), given_length_mm or loop.length_mm
    return slide_for(tuple(loop.circles), 1, apart / abs(apart), (-inward_mm, outward_mm))


def _tension_rule(path: BeltPath, span_shares: list[float], loaded_pulleys: int) -> TensionRule:
    toothed = sum(1 for wheel in path.wheels if wheel.teeth)
    if toothed != 2 or loaded_pulleys != 2:
        return LINEAR_OR_MULTI_PULLEY_RULE
    if len(path.wheels) == 2:
        return two_pulley_rule(path.length.teeth)
    arcs_mm = [wheel.wrap_rad * wheel.diameter_mm / 2 for wheel in path.wheels]
    # Each span reaches to the middle of the arcs at its ends.
    stretches_mm = [
        span_mm + (arcs_mm[index] + arcs_mm[(index + 1) % len(arcs_mm)]) / 2
        for index, span_mm in enumerate(path.spans_mm)
    ]
    tight_mm = sum(mm * share for mm, share in zip(stretches_mm, span_shares, strict=True))
    return unequal_spans_rule(path.length.teeth, tight_mm / sum(stretches_mm))


def _fitting_warnings(path: BeltPath) -> tuple[str, ...]:
    spare_mm = path.length.length_mm - path.exact_length_mm
    if path.slide_mm is not None or abs(spare_mm) < 0.005:
        return ()
    return (
        f"The belt is {abs(spare_mm):.2f} mm {'longer' if spare_mm > 0 else 'shorter'} than the "
        "path, so a shaft has to move. Give one pulley slide_deg to find its place.",
    )


def _no_mesh(index: int, wheel: Wheel) -> ProblemError:
    return NoMeshError.at(
        f"/pulleys/{index}/teeth",
        f"{wheel.name} has less than one tooth in mesh ({wheel.teeth_in_mesh:.2f}). It needs a "
        f"wrap of at least {math.ceil(360 / (wheel.teeth or 1))}°, or more teeth.",
        IMPOSSIBLE,
    )
