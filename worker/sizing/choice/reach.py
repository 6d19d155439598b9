"""The belt lengths and centre distances that a range of pulleys can have."""

import math
from bisect import bisect_left, bisect_right
from functools import lru_cache
from typing import NamedTuple

from schemas.requests import TwoPulleyRequest
from worker.sizing import formulas
from worker.sizing.belts.belt_type import ENDLESS_TEETH, BeltType, Width
from worker.sizing.choice import ranking
from worker.sizing.choice.ranges import Box
from worker.sizing.numeric import NOISE
from worker.sizing.path import two_circles
from worker.sizing.path.lengths import given_belt_teeth, must_be_obtainable, teeth_within
from worker.sizing.path.two_pulleys import aimed_distance_mm, distance_window_mm

# In teeth: more than the noise that the length check allows.
_MARGIN = 1e-6


class Reach(NamedTuple):
    least_distance_mm: float
    most_distance_mm: float
    # Of the belts within the window. A drive whose window holds none lies a tooth outside.
    fewest_teeth: int
    most_teeth: int


class Lengths:
    """For one request and one belt."""

    def __init__(
        self, request: TwoPulleyRequest, belt: BeltType, widths: tuple[Width, ...], whole: Box
    ) -> None:
        self._request, self._belt, self._widths = request, belt, widths
        self._given_teeth = given_belt_teeth(request, belt)
        self._must_obtain = must_be_obtainable(request)
        self._window_mm = distance_window_mm(request)
        self._fitting = _fitting_differences(belt.pitch_mm, self._window_mm, whole.most_difference)
        # A length is moved to where the belt is made in its width.
        ranges = [belt.made_teeth or (1, ENDLESS_TEETH), *(width.teeth_range for width in widths)]
        self._moved_up_to = max(least for least, _ in ranges)
        self._moved_down_to = min(most for _, most in ranges)

    def reach(self, box: Box) -> Reach | None:
        """None where no drive in the box can be built."""
        pitch_mm = self._belt.pitch_mm
        per_tooth = pitch_mm / math.pi
        small = (box.least_driver * per_tooth, box.least_driven * per_tooth)
        large = (box.most_driver * per_tooth, box.most_driven * per_tooth)
        touching_mm = two_circles.touching_distance_mm(*small)
        large_touching_mm = two_circles.touching_distance_mm(*large)
        least_mm, most_mm = self._window_mm
        aim_mm = None if box.lengths else self._request.centre_distance_mm
        if (aim_mm or most_mm) <= touching_mm:
            return None
        window_mm = (
            two_circles.belt_length_mm(*small, max(least_mm, touching_mm)),
            two_circles.belt_length_mm(*large, max(most_mm, large_touching_mm)),
        )
        fewest, most = teeth_within(window_mm, pitch_mm)
        if self._given_teeth:
            shortest = longest = self._given_teeth
        elif box.lengths:
            shortest, longest = max(fewest, box.lengths[0]), min(most, box.lengths[1])
        else:
            shortest, longest = self._chosen_teeth(small, large, fewest, most)
        if shortest > longest or longest * pitch_mm <= two_circles.touching_length_mm(*small):
            return None

        nearest_mm = max(touching_mm, self._least_distance_mm(box, shortest))
        farthest_mm = two_circles.centre_distance_mm(*small, longest * pitch_mm)
        if not self._given_teeth:
            # A belt one tooth past the window moves the pulleys by at most this much.
            past_mm = pitch_mm * (1 + math.sqrt(large[0] / small[1] + large[1] / small[0]))
            nearest_mm = max(nearest_mm, least_mm - past_mm)
            farthest_mm = min(farthest_mm, most_mm + past_mm)
        elif not fewest <= shortest <= most:
            return Reach(nearest_mm, farthest_mm, shortest + 1, shortest)
        return Reach(nearest_mm, farthest_mm, max(fewest, shortest), min(most, longest))

    def when_listed(self, box: Box, reach: Reach) -> Reach:
        """Of those drives alone whose length is listed, where there are any."""
        if self._belt.spec.construction != "endless":
            return reach  # Any other length ranks alike.
        listed = self._belt.listed_teeth
        fewest = listed[bisect_left(listed, reach.fewest_teeth)]
        if fewest == reach.fewest_teeth:
            return reach
        nearest_mm = max(reach.least_distance_mm, self._least_distance_mm(box, fewest))
        return Reach(nearest_mm, reach.most_distance_mm, fewest, reach.most_teeth)

    def _least_distance_mm(self, box: Box, belt_teeth: int) -> float:
        """With the largest pulleys; 0 where the belt does not pass round those."""
        pitch_mm = self._belt.pitch_mm
        large = (box.most_driver * pitch_mm / math.pi, box.most_driven * pitch_mm / math.pi)
        if belt_teeth * pitch_mm <= two_circles.touching_length_mm(*large):
            return 0.0
        return two_circles.centre_distance_mm(*large, belt_teeth * pitch_mm)

    def _chosen_teeth(
        self, small: tuple[float, float], large: tuple[float, float], fewest: int, most: int
    ) -> tuple[int, int]:
        """Between which `choose_teeth` picks, with these pulleys and this window in teeth."""
        aim_mm, belt = aimed_distance_mm(self._request), self._belt
        least_exact, most_exact = [
            two_circles.belt_length_mm(*pair, max(aim_mm, two_circles.touching_distance_mm(*pair)))
            / belt.pitch_mm
            for pair in (small, large)
        ]
        shortest, longest = int(least_exact), int(most_exact + _MARGIN) + 1
        if self._request.lengths == "any":
            return shortest, longest
        shortest = min(shortest, max(fewest, self._moved_down_to))
        longest = max(longest, min(most, self._moved_up_to))
        listed = belt.listed_teeth
        below, above = bisect_right(listed, shortest) - 1, bisect_left(listed, longest)
        if below >= 0 and listed[below] >= fewest:
            shortest = listed[below]
        if above < len(listed) and listed[above] <= most:
            longest = listed[above]
        return shortest, longest

    def availability(self, box: Box, reach: Reach) -> tuple[int, float]:
        """The best availability; and, where the length check must fail, its least miss."""
        belt, fewest, most = self._belt, reach.fewest_teeth, reach.most_teeth
        listed, made = belt.listed_teeth, belt.made_teeth
        above = bisect_left(listed, fewest)
        fits = fewest <= most and self._holds_a_whole_belt(box)
        if above < len(listed) and listed[above] <= most:
            return ranking.LISTED, float(not fits)
        if made and made[0] <= most and fewest <= made[1]:
            is_moulded = belt.spec.construction == "endless"
            return ranking.MADE if is_moulded else ranking.LISTED, float(not fits)
        if not (belt.has_length_data and (self._must_obtain or fewest > belt.longest_teeth)):
            return ranking.NOT_OBTAINABLE, float(not fits)
        near = [*listed[max(0, above - 1) : above + 1], *(made or ())]
        miss = min(max((fewest - 1) / teeth, teeth / (max(most, fewest) + 1)) for teeth in near)
        # A width that is not made in this length fails by its own, perhaps nearer, limit.
        limited = any(
            not w.teeth_range[0] < fewest <= most < w.teeth_range[1] for w in self._widths
        )
        return ranking.NOT_OBTAINABLE, 1.0 if limited else max(1.0, miss)

    def _holds_a_whole_belt(self, box: Box) -> bool:
        if self._fitting is None:
            return True
        at = bisect_left(self._fitting, box.least_difference)
        return at < len(self._fitting) and self._fitting[at] <= box.most_difference


@lru_cache(maxsize=64)
def _fitting_differences(
    pitch_mm: float, window_mm: tuple[float, float], most: int
) -> list[int] | None:
    """The differences in teeth with which a whole belt fits the window; None if any may.

    A tooth more on both pulleys is exactly a tooth more of belt, so only the difference matters.
    That is what makes fixed centres quick.
    """
    least_mm, most_mm = window_mm
    if most_mm - least_mm >= pitch_mm:
        return None
    fitting = []
    for difference in range(most + 1):
        difference_mm = formulas.pitch_diameter_mm(difference, pitch_mm)
        if difference_mm >= 2 * most_mm:
            break
        shortest, longest = (
            two_circles.belt_length_mm(0, difference_mm, max(end_mm, difference_mm / 2, NOISE))
            / pitch_mm
            for end_mm in window_mm
        )
        if math.ceil(shortest - _MARGIN) <= longest + _MARGIN:
            fitting.append(difference)
    return fitting
