"""Where a loop's runs come nearest to each other, or to a pulley that they pass."""

import cmath
import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from worker.sizing.belts.section import Section
from worker.sizing.numeric import NOISE, at_most
from worker.sizing.path.loop import Circle, Loop, in_frame, nearest_on, turn_of


class Pinch(NamedTuple):
    """Two pitch lines, how far apart they are, and how far they must be."""

    distance_mm: float
    needed_mm: float
    # A pulley; and the span that passes it, by its first pulley, or else another pulley.
    pulley: int
    other: int
    other_is_span: bool

    @property
    def touches(self) -> bool:
        return not at_most(self.needed_mm, self.distance_mm)


def tightest_place(loop: Loop, section: Section) -> Pinch | None:
    """None for two pulleys, whose runs pass nothing.

    Two spans are nearest at an end of one, which lies on a pulley, so pulleys cover them too.
    """
    pinches = [*_spans_and_pulleys(loop, section), *_pairs_of_pulleys(loop, section)]
    return max(
        pinches, key=lambda each: each.needed_mm / max(each.distance_mm, NOISE), default=None
    )


def _spans_and_pulleys(loop: Loop, section: Section) -> Iterator[Pinch]:
    count = len(loop.circles)
    for first, span in enumerate(loop.spans):
        for index, circle in enumerate(loop.circles):
            if index in (first, (first + 1) % count):
                continue
            # The teeth face the inside of the loop.
            sees_teeth = (in_frame(span, circle.centre).imag > 0) != loop.clockwise
            span_mm = section.teeth_room_mm if sees_teeth else section.back_room_mm
            towards = nearest_on(span, circle.centre) - circle.centre
            needed_mm = span_mm + _reach_mm(loop, index, towards, section)
            yield Pinch(
                abs(towards) - circle.radius_mm, needed_mm, index, first, other_is_span=True
            )
            needed_mm = span_mm + _belt_on_mm(circle, section)
            for end in (loop.spans[index - 1].end, loop.spans[index].start):
                yield Pinch(
                    abs(nearest_on(span, end) - end), needed_mm, index, first, other_is_span=True
                )


def _pairs_of_pulleys(loop: Loop, section: Section) -> Iterator[Pinch]:
    for (first, one), (second, other) in combinations(enumerate(loop.circles), 2):
        apart = other.centre - one.centre
        if second - first not in (1, len(loop.circles) - 1):
            needed_mm = _reach_mm(loop, first, apart, section) + _reach_mm(
                loop, second, -apart, section
            )
        elif one.outside != other.outside:
            # One belt passes between them, and must clear each while it rides on the other.
            needed_mm = max(
                _belt_on_mm(one, section) - other.rim_mm, _belt_on_mm(other, section) - one.rim_mm
            )
        else:
            continue
        distance_mm = abs(apart) - one.radius_mm - other.radius_mm
        yield Pinch(distance_mm, needed_mm, first, second, other_is_span=False)


def _belt_on_mm(circle: Circle, section: Section) -> float:
    """A belt turns its back outward on an inside pulley, and its teeth on an outside one."""
    return section.teeth_room_mm if circle.outside else section.back_room_mm


def _reach_mm(loop: Loop, index: int, towards: complex, section: Section) -> float:
    """How far a pulley reaches past its pitch circle: by the belt, or by less than nothing."""
    circle = loop.circles[index]
    arrival = loop.spans[index - 1].end - circle.centre
    round_from_arrival = turn_of(circle, loop.clockwise) * cmath.phase(towards / arrival) % math.tau
    wrapped = round_from_arrival <= loop.wraps_rad[index]
    return _belt_on_mm(circle, section) if wrapped else -circle.rim_mm
