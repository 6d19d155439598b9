"""The best key that any pair of pulleys in a range could have, for one belt.

Every figure here errs in the drive's favour. That is what lets the search skip a range whose
bound is worse than a drive already found, and still agree with trying every candidate.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from schemas.requests import LinearRequest, TwoPulleyRequest
from worker.sizing import formulas
from worker.sizing.applications.two_pulley import Extent, Extremes, TwoPulleyApplication
from worker.sizing.belts.belt_type import ENDLESS_TEETH, BeltType, Width
from worker.sizing.checks.bending import asks_for_contraflexure, least_teeth
from worker.sizing.checks.practice import GOOD_GAP_PITCHES, GOOD_TEETH_IN_MESH
from worker.sizing.choice import ranking
from worker.sizing.choice.ranking import (
    FAIL,
    INCOMPLETE,
    PASS,
    Key,
    level,
    miss_step,
    objective_key,
)
from worker.sizing.loads.loading import Load
from worker.sizing.loads.spans import SpanForces
from worker.sizing.numeric import at_most, whole_below
from worker.sizing.path import two_circles
from worker.sizing.path.lengths import given_belt_teeth, must_be_obtainable, teeth_within
from worker.sizing.path.two_pulleys import aimed_distance_mm, distance_window_mm
from worker.sizing.rating import method_for
from worker.sizing.rating.method import BestCase


class Box(NamedTuple):
    """Ranges of teeth, and what holds for every pair within them."""

    least_driver: int
    most_driver: int
    least_driven: int
    most_driven: int
    least_speed_ratio: float
    most_difference: int


class _Reach(NamedTuple):
    """The centre distances and belts that drives in a box can have."""

    least_distance_mm: float
    most_distance_mm: float
    fewest_teeth: int
    most_teeth: int
    # No more than the teeth of the exact length, nor of any width's or range's longest belt.
    aimed_teeth: int


class _Trial(NamedTuple):
    """The least load on one width."""

    # Its place among the allowed widths.
    width: int
    forces: SpanForces
    utilisation: float


class Bounds:
    def __init__(
        self,
        request: TwoPulleyRequest,
        application: TwoPulleyApplication[Any],
        belt: BeltType,
        widths: tuple[Width, ...],
    ) -> None:
        self._request, self._application, self._belt = request, application, belt
        self._widths, self._method = widths, method_for(belt.rating)
        self._mm_per_tooth = belt.pitch_mm / math.pi
        self._given_teeth = given_belt_teeth(request, belt)
        self._window_mm = distance_window_mm(request)
        self._longest_teeth = min(
            (belt.made_teeth or (1, ENDLESS_TEETH))[1], *(width.teeth_range[1] for width in widths)
        )
        # For each width: the least mass of it and the wider ones, counting an unknown one as 0.
        masses = [width.mass_kg_per_m or 0.0 for width in reversed(widths)]
        self._least_kg_per_m = list(accumulate(masses, min))[::-1]
        self._must_obtain = must_be_obtainable(request)
        self._verdict, self._miss = self._whatever_the_pulleys()

    def _whatever_the_pulleys(self) -> tuple[int, float]:
        """The best verdict, and the least miss, that the belt allows."""
        request, spec = self._request, self._belt.spec
        minimums = [
            (request.inside_idler_mm, spec.min_inside_idler_mm),
            (request.outside_idler_mm, spec.min_outside_idler_mm),
        ]
        if isinstance(request, LinearRequest):
            minimums.append((request.clamp_teeth, spec.min_clamp_teeth))
        miss = max((least / given for given, least in minimums if given and least), default=0.0)
        if spec.construction == "open" and not isinstance(request, LinearRequest):
            return FAIL, miss
        verified = (
            least_teeth(spec, asks_for_contraflexure(request))[1]
            and self._belt.has_length_data
            and all(least for given, least in minimums if given)
            and any(map(self._method.can_verify, self._widths))
        )
        return PASS if verified else INCOMPLETE, miss

    def best_key(self, box: Box) -> Key | None:
        """None where no drive in the box can be built."""
        reach = self._reach(box)
        if reach is None:
            return None
        request, belt = self._request, self._belt
        largest_mm = max(box.least_driver, box.least_driven) * self._mm_per_tooth
        room_used = max(
            largest_mm / (request.max_pulley_diameter_mm or math.inf),
            self._widths[0].width_mm / (request.max_width_mm or math.inf),
        )
        too_big = not at_most(room_used, 1)
        in_mesh = self._most_teeth_in_mesh(box, reach)
        loads = self._loads(box, reach, 0.0)
        speed_used = self._speed_utilisation(box, loads)
        trial = self._narrowest_strong_enough(box, reach, loads, in_mesh)
        if trial is None:
            return FAIL, too_big, True, miss_step(speed_used)

        availability, length_miss = self._availability(reach)
        miss = max(self._miss, room_used, speed_used, trial.utilisation)
        if request.pretension_n:
            miss = max(miss, trial.forces.min_pretension_n / request.pretension_n)
        if self._verdict == FAIL or length_miss or not at_most(miss, 1):
            return FAIL, too_big, False, miss_step(max(miss, length_miss)), level(largest_mm)

        width_mm = self._widths[trial.width].width_mm
        small_mm = min(box.most_driver, box.most_driven) * self._mm_per_tooth
        touching_mm = (box.least_driver + box.least_driven) * self._mm_per_tooth / 2
        roomy_mm = touching_mm + GOOD_GAP_PITCHES * belt.pitch_mm
        departures = (
            (in_mesh < min(GOOD_TEETH_IN_MESH, belt.spec.max_teeth_in_mesh))
            + (not at_most(width_mm, small_mm))
            + (not at_most(roomy_mm, reach.most_distance_mm))
        )
        fewest_teeth = reach.fewest_teeth
        if availability == ranking.LISTED and request.lengths != "any":
            # A drive on any other length ranks behind already, whatever its score.
            listed = belt.listed_teeth
            below_aim = bisect_right(listed, reach.aimed_teeth) - 1
            fewest_teeth = listed[max(bisect_left(listed, fewest_teeth), below_aim)]

        score = width_mm
        if request.objective == "light":
            lightest = min(width.mass_kg_per_m or math.inf for width in self._widths[trial.width :])
            score = lightest * max(1, fewest_teeth) * belt.pitch_mm / 1000
        elif request.objective == "low_shaft_load":
            on_this_length = reach._replace(fewest_teeth=fewest_teeth)
            trial = next(self._trials(box, on_this_length, loads, in_mesh, trial.width))
            sine = box.most_difference * self._mm_per_tooth / (2 * reach.least_distance_mm)
            score = 2 * trial.forces.pretension_n * math.sqrt(max(0.0, 1 - sine**2))
        elif request.objective == "margin":
            # A belt wider than its pulley ranks behind, unless it has to be.
            most_mm = small_mm if at_most(width_mm, small_mm) else math.inf
            trials = self._trials(box, reach, loads, in_mesh, trial.width)
            score = min(
                t.utilisation for t in trials if at_most(self._widths[t.width].width_mm, most_mm)
            )
        by_objective = objective_key(request.objective, score, largest_mm, width_mm)
        return self._verdict, availability, departures, *by_objective

    def _loads(self, box: Box, reach: _Reach, belt_kg: float) -> list[Load]:
        per_tooth = self._mm_per_tooth
        extremes = Extremes(
            driver_mm=Extent(box.least_driver * per_tooth, box.most_driver * per_tooth),
            driven_mm=Extent(box.least_driven * per_tooth, box.most_driven * per_tooth),
            speed_ratio=Extent(box.least_speed_ratio, box.most_driver / box.least_driven),
            distance_mm=Extent(reach.least_distance_mm, reach.most_distance_mm),
            belt_kg=Extent(belt_kg, belt_kg),
        )
        return self._application.least_loads(self._request, self._belt, extremes)

    def _narrowest_strong_enough(
        self, box: Box, reach: _Reach, loads: list[Load], in_mesh: int
    ) -> _Trial | None:
        """Or else the one that misses least. None past the end of the rating table."""
        best = None
        for trial in self._trials(box, reach, loads, in_mesh, 0):
            if at_most(trial.utilisation, 1):
                return trial
            if best is None or trial.utilisation < best.utilisation:
                best = trial
        return best

    def _trials(
        self, box: Box, reach: _Reach, loads: list[Load], in_mesh: int, first: int
    ) -> Iterator[_Trial]:
        application, method = self._application, self._method
        rate_each = application.loads_depend_on_width or method.demand_depends_on_width
        length_m = max(1, min(reach.fewest_teeth, reach.most_teeth)) * self._belt.pitch_mm / 1000
        for index in range(first, len(self._widths)):
            width = self._widths[index]
            if application.loads_depend_on_width:
                loads = self._loads(box, reach, self._least_kg_per_m[index] * length_m)
            if rate_each or index == first:
                best = BestCase(
                    loads,
                    application.span_rule,
                    box.least_speed_ratio,
                    box.least_speed_ratio if application.drives_a_shaft else 1.0,
                    in_mesh,
                    reach.fewest_teeth,
                )
                demand = method.least_demand(self._request, self._belt, best, width)
            if demand is None:
                return
            yield _Trial(index, demand.forces, method.utilisation(demand, width))

    def _reach(self, box: Box) -> _Reach | None:
        pitch_mm, per_tooth = self._belt.pitch_mm, self._mm_per_tooth
        small = (box.least_driver * per_tooth, box.least_driven * per_tooth)
        large = (box.most_driver * per_tooth, box.most_driven * per_tooth)
        touching_mm = two_circles.touching_distance_mm(*small)
        least_mm, most_mm = self._window_mm
        if (self._request.centre_distance_mm or most_mm) <= touching_mm:
            return None
        teeth = self._given_teeth
        if teeth:
            if teeth * pitch_mm <= two_circles.touching_length_mm(*small):
                return None
            farthest_mm = two_circles.centre_distance_mm(*small, teeth * pitch_mm)
            return _Reach(touching_mm, farthest_mm, teeth, teeth, teeth)
        aim_mm = self._request.centre_distance_mm
        if aim_mm and self._request.lengths == "any":
            # The nearest whole-tooth length lies within a pitch of the exact one.
            least_mm, most_mm, slack = aim_mm, aim_mm, 1
        else:
            slack = 0
        least_mm = max(least_mm, touching_mm)
        longest_mm = two_circles.belt_length_mm(
            *large, max(most_mm, two_circles.touching_distance_mm(*large))
        )
        shortest_mm = two_circles.belt_length_mm(*small, least_mm)
        fewest, most = teeth_within((shortest_mm, longest_mm), pitch_mm)
        # A belt one tooth past the window moves the pulleys by at most this much.
        past_mm = pitch_mm * (1 + math.sqrt(large[0] / small[1] + large[1] / small[0]))
        least_mm = max(touching_mm, least_mm - past_mm)
        exact_mm = two_circles.belt_length_mm(
            *small, max(aimed_distance_mm(self._request), touching_mm)
        )
        aimed = min(whole_below(exact_mm / pitch_mm), self._longest_teeth)
        # With no listed length to prefer, the belt is the nearest to the exact one.
        fewest = fewest - slack if self._belt.listed_teeth else max(fewest - slack, aimed)
        return _Reach(least_mm, most_mm + past_mm, fewest, most + slack, aimed)

    def _most_teeth_in_mesh(self, box: Box, reach: _Reach) -> int:
        difference = max(0, box.least_driven - box.most_driver, box.least_driver - box.most_driven)
        angle = two_circles.span_angle_rad(
            0, difference * self._mm_per_tooth, reach.most_distance_mm
        )
        in_mesh = min(box.most_driver, box.most_driven) * (0.5 - angle / math.pi)
        return max(1, min(whole_below(in_mesh + 1e-6), self._belt.spec.max_teeth_in_mesh))

    def _speed_utilisation(self, box: Box, loads: list[Load]) -> float:
        driver_rpm = max(load.driver_speed_rpm for load in loads)
        speed_m_s = formulas.belt_speed_m_s(box.least_driver * self._mm_per_tooth, driver_rpm)
        return max(
            driver_rpm * max(1.0, box.least_speed_ratio) / self._method.top_speed_rpm(self._belt),
            speed_m_s / (self._belt.spec.max_speed_m_s or math.inf),
        )

    def _availability(self, reach: _Reach) -> tuple[int, float]:
        """The best availability; and, where the length check must fail, its least miss."""
        if self._request.lengths == "any":
            return ranking.LISTED, 0.0
        listed, made = self._belt.listed_teeth, self._belt.made_teeth
        fewest, most = reach.fewest_teeth, reach.most_teeth
        if fewest > most:
            return ranking.NOT_OBTAINABLE, 1.0
        above = bisect_left(listed, fewest)
        if above < len(listed) and listed[above] <= most:
            return ranking.LISTED, 0.0
        if made and made[0] <= most and fewest <= made[1]:
            return ranking.MADE, 0.0
        if not (self._must_obtain and self._belt.has_length_data):
            return ranking.NOT_OBTAINABLE, 0.0
        near = [*listed[max(0, above - 1) : above + 1], *(made or ())]
        miss = min(max((fewest - 1) / teeth, teeth / (most + 1)) for teeth in near)
        # A width that is not made in this length fails by its own, perhaps nearer, limit.
        limited = any(
            not w.teeth_range[0] < fewest <= most < w.teeth_range[1] for w in self._widths
        )
        return ranking.NOT_OBTAINABLE, 1.0 if limited else max(1.0, miss)
