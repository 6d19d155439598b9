"""Exact geometry of a belt round any circles in a plane. Points are complex numbers, in mm."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from schemas.problems import IMPOSSIBLE, ProblemError
from worker.sizing.numeric import up

_TOUCH_MM = 1e-6
_STRAIGHT_RAD = 1e-9


class Circle(NamedTuple):
    name: str
    centre: complex
    radius_mm: float
    outside: bool
    # How far its own rim lies under the pitch line.
    rim_mm: float = 0.0


class Tangent(NamedTuple):
    start: complex
    end: complex


@dataclass(slots=True)
class Loop:
    """Span i leads from circle i to the next."""

    circles: Sequence[Circle]
    clockwise: bool
    spans: list[Tangent]
    wraps_rad: list[float]
    length_mm: float


def turn_of(circle: Circle, clockwise: bool) -> int:
    """+1 where the belt turns left round the circle, −1 where it turns right."""
    return 1 if circle.outside == clockwise else -1


def trace(circles: Sequence[Circle], clockwise: bool) -> Loop:
    """The loop round circles that do not overlap, whether or not a belt could follow it.

    >>> square = [Circle("", centre, 10, False) for centre in (0, 100, 100 + 100j, 100j)]
    >>> round(trace(square, clockwise=False).length_mm - 20 * math.pi, 9)
    400.0
    """
    spans, headings = [], []
    for here, there in zip(circles, [*circles[1:], circles[0]], strict=True):
        here_mm = turn_of(here, clockwise) * here.radius_mm
        there_mm = turn_of(there, clockwise) * there.radius_mm
        distance_mm, bearing = cmath.polar(there.centre - here.centre)
        heading = bearing - math.asin((there_mm - here_mm) / distance_mm)
        to_the_right = cmath.rect(1, heading - math.pi / 2)
        headings.append(heading)
        spans.append(
            Tangent(here.centre + here_mm * to_the_right, there.centre + there_mm * to_the_right)
        )
    wraps = []
    for index, circle in enumerate(circles):
        wrap = turn_of(circle, clockwise) * (headings[index] - headings[index - 1]) % math.tau
        wraps.append(0.0 if wrap > math.tau - _STRAIGHT_RAD else wrap)
    length_mm = sum(abs(span.end - span.start) for span in spans)
    length_mm += sum(c.radius_mm * wrap for c, wrap in zip(circles, wraps, strict=True))
    return Loop(circles, clockwise, spans, wraps, length_mm)


def pulley_gap_mm(circles: Sequence[Circle]) -> float:
    return min(_gap_mm(one, other) for one, other in combinations(circles, 2))


def thread(circles: Sequence[Circle], clockwise: bool | None = None) -> Loop:
    """The loop that a belt can follow, the shorter if it can go either way round; or a problem."""
    for (_, one), (index, other) in combinations(enumerate(circles), 2):
        if _gap_mm(one, other) < _TOUCH_MM:
            raise _refusal(
                index,
                f"{one.name} and {other.name} touch or overlap. Their centres must be at least "
                f"{up(one.radius_mm + other.radius_mm + 1e-4)} mm apart.",
            )
    loops = [trace(circles, way) for way in (False, True) if clockwise in (None, way)]
    if loops[-1].length_mm < loops[0].length_mm - _TOUCH_MM:
        loops.reverse()
    faults = []
    for loop in loops:
        fault = _fault(loop)
        if fault is None:
            return loop
        faults.append(fault)
    raise faults[0]


def _gap_mm(one: Circle, other: Circle) -> float:
    return abs(one.centre - other.centre) - one.radius_mm - other.radius_mm


def _refusal(index: int, detail: str) -> ProblemError:
    return ProblemError.at(f"/pulleys/{index}", detail, IMPOSSIBLE)


def _fault(loop: Loop) -> ProblemError | None:
    circles, spans, count = loop.circles, loop.spans, len(loop.circles)

    def span_name(index: int) -> str:
        return f"the span from {circles[index].name} to {circles[(index + 1) % count].name}"

    for one, other in combinations(range(count), 2):
        if _cross(spans[one], spans[other]):
            return _refusal(
                other,
                f"The belt crosses itself: {span_name(one)} meets {span_name(other)}. "
                "Check the pulleys' order and sides, and that each one presses on the belt.",
            )
    for index, span in enumerate(spans):
        for other, circle in enumerate(circles):
            at_an_end = other in (index, (index + 1) % count)
            if not at_an_end and _distance_mm(span, circle.centre) < circle.radius_mm - _TOUCH_MM:
                return _refusal(other, f"The belt cuts {circle.name}, on {span_name(index)}.")
    # A simple loop turns once. More means that a pulley which stands clear is wound round.
    turned = sum(-w if c.outside else w for c, w in zip(circles, loop.wraps_rad, strict=True))
    if abs(turned - math.tau) > 1e-6:
        index = max(range(count), key=loop.wraps_rad.__getitem__)
        side = "outside" if circles[index].outside else "inside"
        return _refusal(
            index,
            f"{circles[index].name} does not press on the belt from the {side}. "
            "Move it, or change its side.",
        )
    return None


def in_frame(span: Tangent, point: complex) -> complex:
    """The point with the span's start as origin and the span as x axis."""
    along = span.end - span.start
    return (point - span.start) * abs(along) / along


def nearest_on(span: Tangent, point: complex) -> complex:
    along = span.end - span.start
    return span.start + along * min(max(((point - span.start) / along).real, 0), 1)


def _distance_mm(span: Tangent, point: complex) -> float:
    return abs(point - nearest_on(span, point))


def _cross(one: Tangent, other: Tangent) -> bool:
    return _straddles(one, other) and _straddles(other, one)


def _straddles(line: Tangent, span: Tangent) -> bool:
    start, end = in_frame(line, span.start).imag, in_frame(line, span.end).imag
    return min(start, end) < -_TOUCH_MM and max(start, end) > _TOUCH_MM
