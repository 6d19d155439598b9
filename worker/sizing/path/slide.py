"""Sliding one pulley of a loop to take up a belt."""

import contextlib
from functools import lru_cache
from itertools import pairwise

from schemas.problems import ProblemError
from worker.sizing.path.loop import Circle, Loop, thread, trace

_STEPS = 8
_HALVINGS_AT_AN_OBSTACLE = 14


class Slide:
    """A pulley's travel, cut short where it would collide or leave the belt."""

    def __init__(
        self,
        circles: tuple[Circle, ...],
        index: int,
        direction: complex,
        travel_mm: tuple[float, float],
    ) -> None:
        self._loop, self._index, self._direction = thread(circles), index, direction
        # Forward, then backward: (travel, length) from the starting position outward.
        self._ways = [self._explore(end_mm) for end_mm in reversed(travel_mm)]
        lengths_mm = [length_mm for way in self._ways for _, length_mm in way]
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
        travel_mm = min(travels, key=lambda travel: round(abs(travel), 6), default=0.0)
        return travel_mm, thread(self._moved(travel_mm), self._loop.clockwise)

    def _moved(self, travel_mm: float) -> list[Circle]:
        circles = list(self._loop.circles)
        sliding = circles[self._index]
        circles[self._index] = sliding._replace(centre=sliding.centre + travel_mm * self._direction)
        return circles

    def _length_if_possible(self, travel_mm: float) -> float | None:
        with contextlib.suppress(ProblemError):
            return thread(self._moved(travel_mm), self._loop.clockwise).length_mm
        return None

    def _explore(self, end_mm: float) -> list[tuple[float, float]]:
        way = [(0.0, self._loop.length_mm)]
        for step in range(1, _STEPS + 1 if end_mm else 0):
            travel_mm = end_mm * step / _STEPS
            length_mm = self._length_if_possible(travel_mm)
            if length_mm is None:
                return way + self._approach(way[-1][0], travel_mm)
            way.append((travel_mm, length_mm))
        return way

    def _approach(self, free_mm: float, blocked_mm: float) -> list[tuple[float, float]]:
        reached = []
        for _ in range(_HALVINGS_AT_AN_OBSTACLE):
            travel_mm = (free_mm + blocked_mm) / 2
            length_mm = self._length_if_possible(travel_mm)
            if length_mm is None:
                blocked_mm = travel_mm
            else:
                free_mm = travel_mm
                reached.append((travel_mm, length_mm))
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


# Belts of one pitch share a travel, and finding it takes dozens of loops.
slide_for = lru_cache(maxsize=32)(Slide)
