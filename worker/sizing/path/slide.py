"""Sliding one pulley of a loop to take up a belt."""

import contextlib
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from schemas.problems import ProblemError
from worker.sizing.belts.section import Section
from worker.sizing.path.clearance import tightest_place
from worker.sizing.path.loop import Circle, Loop, thread, trace

_STEPS = 8
_HALVINGS_AT_AN_OBSTACLE = 14


class _Place(NamedTuple):
    travel_mm: float
    length_mm: float


class Slide:
    """A pulley's travel, cut short where it would leave the belt, collide, or make runs touch."""

    def __init__(
        self,
        circles: tuple[Circle, ...],
        index: int,
        direction: complex,
        travel_mm: tuple[float, float],
        section: Section,
    ) -> None:
        self._loop, self._index, self._direction = thread(circles), index, direction
        self._section: Section | None = section
        start = self._nearest_free_place(travel_mm)
        if start is None:
            # The runs touch wherever it stands, which is for the check to report.
            self._section, start = None, _Place(0.0, self._loop.length_mm)
        self._start_mm = start.travel_mm
        # Forward, then backward, each from the start outward.
        self._ways = [self._explore(start, end_mm) for end_mm in reversed(travel_mm)]
        lengths_mm = [place.length_mm for way in self._ways for place in way]
        self.window_mm = (min(lengths_mm), max(lengths_mm))

    def take_up(self, length_mm: float) -> tuple[float, Loop]:
        """The least travel that gives this length, or the nearest that the travel allows."""
        length_mm = min(max(length_mm, self.window_mm[0]), self.window_mm[1])
        travels = []
        for way in self._ways:
            for (near_mm, near_length), (far_mm, far_length) in pairwise(way):
                if min(near_length, far_length) <= length_mm <= max(near_length, far_length):
                    travels.append(self._solve(near_mm, far_mm, near_length, length_mm))
                    break
        travel_mm = min(travels, key=lambda travel: round(abs(travel), 6), default=self._start_mm)
        return travel_mm, thread(self._moved(travel_mm), self._loop.clockwise)

    def _moved(self, travel_mm: float) -> list[Circle]:
        circles = list(self._loop.circles)
        sliding = circles[self._index]
        circles[self._index] = sliding._replace(centre=sliding.centre + travel_mm * self._direction)
        return circles

    def _loop_at(self, travel_mm: float) -> Loop | None:
        with contextlib.suppress(ProblemError):
            return thread(self._moved(travel_mm), self._loop.clockwise)
        return None

    def _free_place(self, travel_mm: float) -> _Place | None:
        loop = self._loop_at(travel_mm)
        if loop is None:
            return None
        pinch = None if self._section is None else tightest_place(loop, self._section)
        return None if pinch and pinch.touches else _Place(travel_mm, loop.length_mm)

    def _nearest_free_place(self, travel_mm: tuple[float, float]) -> _Place | None:
        if here := self._free_place(0.0):
            return here
        found = []
        for end_mm in travel_mm:
            for step in range(1, _STEPS + 1):
                if place := self._free_place(end_mm * step / _STEPS):
                    found += [place, *self._approach(place.travel_mm, end_mm * (step - 1) / _STEPS)]
                if place or self._loop_at(end_mm * step / _STEPS) is None:
                    break
        return min(found, key=lambda place: abs(place.travel_mm), default=None)

    def _explore(self, start: _Place, end_mm: float) -> list[_Place]:
        way, ahead_mm = [start], end_mm - start.travel_mm
        for step in range(1, _STEPS + 1 if ahead_mm else 0):
            travel_mm = start.travel_mm + ahead_mm * step / _STEPS
            place = self._free_place(travel_mm)
            if place is None:
                return way + self._approach(way[-1].travel_mm, travel_mm)
            way.append(place)
        return way

    def _approach(self, free_mm: float, blocked_mm: float) -> list[_Place]:
        reached = []
        for _ in range(_HALVINGS_AT_AN_OBSTACLE):
            travel_mm = (free_mm + blocked_mm) / 2
            if place := self._free_place(travel_mm):
                free_mm = travel_mm
                reached.append(place)
            else:
                blocked_mm = travel_mm
        return reached

    def _solve(self, near_mm: float, far_mm: float, near_length: float, length_mm: float) -> float:
        if abs(near_length - length_mm) < 1e-9:
            return near_mm
        for _ in range(50):
            middle_mm = (near_mm + far_mm) / 2
            middle_length = trace(self._moved(middle_mm), self._loop.clockwise).length_mm
            if (middle_length < length_mm) == (near_length < length_mm):
                near_mm = middle_mm
            else:
                far_mm = middle_mm
        return near_mm


# Belts of one profile share a travel, and finding it takes dozens of loops.
slide_for = lru_cache(maxsize=32)(Slide)
