"""The path round pulleys and idlers in a plane."""

import cmath
import math

from schemas.requests import LayoutRequest
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.belts.section import Section
from worker.sizing.formulas import pitch_diameter_mm
from worker.sizing.path import two_circles
from worker.sizing.path.belt_path import BeltPath, Candidate, Wheel, engage
from worker.sizing.path.clearance import tightest_place
from worker.sizing.path.lengths import belt_length, choose_teeth, given_belt_teeth
from worker.sizing.path.loop import Circle, Loop, pulley_gap_mm, thread
from worker.sizing.path.slide import Slide, slide_for
from worker.sizing.path.two_pulleys import DEFAULT_WINDOW


def layout_path(request: LayoutRequest, candidate: Candidate, width: Width) -> BeltPath:
    belt = candidate.belt
    loop = thread(_circles(request, belt))
    exact_mm, given_teeth = loop.length_mm, given_belt_teeth(request, belt)
    slide = _slide(
        request, loop, belt.section, belt.length_mm(given_teeth) if given_teeth else None
    )
    if slide:
        window_mm = slide.window_mm
    else:
        window_mm = (exact_mm - belt.pitch_mm / 2, exact_mm + belt.pitch_mm / 2)
    teeth = (
        given_teeth
        or candidate.belt_teeth
        or choose_teeth(request, belt, width, exact_mm, window_mm)
    )
    length = belt_length(request, belt, teeth, window_mm)
    slide_mm = None
    if slide:
        slide_mm, loop = slide.take_up(length.length_mm)
    centres = [circle.centre for circle in loop.circles]
    first_two_mm = (2 * loop.circles[0].radius_mm, 2 * loop.circles[1].radius_mm)
    path = BeltPath(
        wheels=[engage(wheel, belt) for wheel in _wheels(request, loop)],
        spans_mm=[abs(span.end - span.start) for span in loop.spans],
        length=length,
        exact_length_mm=exact_mm,
        pulley_gap_mm=pulley_gap_mm(loop.circles),
        centre_distance_mm=abs(centres[1] - centres[0]) if len(centres) == 2 else None,
    )
    path.touching_length_mm = two_circles.touching_length_mm(*first_two_mm)
    path.clockwise, path.slide_mm = loop.clockwise, slide_mm
    path.pinch = tightest_place(loop, belt.section)
    return path


def _circles(request: LayoutRequest, belt: BeltType) -> list[Circle]:
    circles, section = [], belt.section
    for number, pulley in enumerate(request.pulleys, 1):
        outside = pulley.side == "outside"
        if pulley.diameter_mm:
            # The belt rides on a roller with its back, or with the tips of its teeth.
            rim_mm = section.back_mm if outside else section.teeth_mm
            radius_mm = pulley.diameter_mm / 2 + rim_mm
        else:
            rim_mm = section.pulley_tips_mm
            radius_mm = pitch_diameter_mm(pulley.teeth or 0, belt.pitch_mm) / 2
        name, centre = pulley.name or f"pulley {number}", complex(pulley.x_mm, pulley.y_mm)
        circles.append(Circle(name, centre, radius_mm, outside, rim_mm))
    return circles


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
            roller_mm=pulley.diameter_mm,
        )
        for pulley, circle, wrap_rad in zip(
            request.pulleys, loop.circles, loop.wraps_rad, strict=True
        )
    ]


def _slide(
    request: LayoutRequest, loop: Loop, section: Section, given_length_mm: float | None
) -> Slide | None:
    for index, pulley in enumerate(request.pulleys):
        if pulley.slide_deg is not None:
            usual_mm = DEFAULT_WINDOW * loop.length_mm / 2
            travel_mm = (
                -usual_mm if pulley.slide_min_mm is None else pulley.slide_min_mm,
                usual_mm if pulley.slide_max_mm is None else pulley.slide_max_mm,
            )
            return slide_for(
                tuple(loop.circles),
                index,
                cmath.rect(1, math.radians(pulley.slide_deg)),
                travel_mm,
                section,
            )
    if len(loop.circles) > 2:
        return None
    # Two pulleys move apart or together, as in a power drive.
    apart = loop.circles[1].centre - loop.circles[0].centre
    inward_mm = outward_mm = DEFAULT_WINDOW * abs(apart)
    if given_length_mm or request.lengths == "any":
        inward_mm, outward_mm = abs(apart), given_length_mm or loop.length_mm
    return slide_for(tuple(loop.circles), 1, apart / abs(apart), (-inward_mm, outward_mm), section)
