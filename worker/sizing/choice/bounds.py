"""The best key that any drive in a range could have, for one belt.

Every figure here errs in the drive's favour. That is what lets the search skip a range whose
bound is worse than a drive already found, and still agree with trying every candidate.
"""

import math
from typing import Any

from schemas.requests import LinearRequest, TwoPulleyRequest
from worker.sizing.applications.two_pulley import TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.checks.bending import asks_for_contraflexure, least_teeth
from worker.sizing.checks.practice import GOOD_GAP_PITCHES, GOOD_TEETH_IN_MESH
from worker.sizing.choice.load_bounds import LoadBounds, Trial, View
from worker.sizing.choice.pulley_bounds import PulleyBounds
from worker.sizing.choice.ranges import Box
from worker.sizing.choice.ranking import (
    FAIL,
    INCOMPLETE,
    LISTED,
    PASS,
    Key,
    level,
    miss_step,
    objective_key,
)
from worker.sizing.choice.reach import Lengths, Reach
from worker.sizing.choice.width import allowed_widths
from worker.sizing.numeric import NOISE, at_most
from worker.sizing.path.stroke import clamps_mm
from worker.sizing.rating import method_for


class Bounds:
    def __init__(
        self,
        request: TwoPulleyRequest,
        application: TwoPulleyApplication[Any],
        belt: BeltType,
        whole: Box,
    ) -> None:
        self._request, self._objective, self._belt = request, request.objective, belt
        self._axis = request if isinstance(request, LinearRequest) else None
        self._widths = allowed_widths(request, belt)
        self._lengths = Lengths(request, belt, self._widths, whole)
        self._loads = LoadBounds(request, application, belt, self._widths)
        self._pulleys = PulleyBounds(request, belt)
        self._mm_per_tooth = belt.pitch_mm / math.pi
        self._largest_mm = request.max_pulley_diameter_mm or math.inf
        self._width_used = self._widths[0].width_mm / (request.max_width_mm or math.inf)
        self._top_rpm = method_for(belt.rating).top_speed_rpm(belt)
        self._top_m_s = belt.spec.max_speed_m_s or math.inf
        min_teeth, is_known = least_teeth(belt.spec, asks_for_contraflexure(request))
        self._min_teeth = min_teeth or 0
        self._verdict, self._miss = self._whatever_the_pulleys(min_teeth_is_known=is_known)

    def _whatever_the_pulleys(self, *, min_teeth_is_known: bool) -> tuple[int, float]:
        """The best verdict, and the least miss, that the belt allows."""
        request, spec = self._request, self._belt.spec
        minimums = [
            (request.inside_idler_mm, spec.min_inside_idler_mm),
            (request.outside_idler_mm, spec.min_outside_idler_mm),
        ]
        if self._axis:
            minimums.append((self._axis.clamp_teeth, spec.min_clamp_teeth))
        miss = max((least / given for given, least in minimums if given and least), default=0.0)
        if spec.construction == "open" and not self._axis:
            return FAIL, miss
        verified = (
            min_teeth_is_known
            and self._belt.has_length_data
            and not self._belt.doubts
            and all(least for given, least in minimums if given)
            and any(self._loads.can_verify(width) for width in self._widths)
        )
        return PASS if verified else INCOMPLETE, miss

    def best_key(self, box: Box) -> Key | None:
        """None where no drive in the box can be built."""
        reach = self._lengths.reach(box)
        view = None if reach is None else self._loads.view(box, reach)
        if view is None:
            return None
        largest_mm = max(box.least_driver, box.least_driven) * self._mm_per_tooth
        room_used = max(largest_mm / self._largest_mm, self._width_used)
        too_big = not at_most(room_used, 1)
        speed_used = max(
            view.driver_rpm * max(1.0, box.least_speed_ratio) / self._top_rpm,
            view.least_speed_m_s / self._top_m_s,
        )
        trial, least_used = self._loads.narrowest_that_holds(view)
        if least_used is None:
            return FAIL, too_big, True, miss_step(speed_used)

        availability, length_miss = self._lengths.availability(box, view.reach)
        bore_used = self._pulleys.bore_utilisation(box)
        miss = max(
            self._miss,
            self._min_teeth / min(box.most_driver, box.most_driven),
            self._stroke_utilisation(view.reach),
            room_used,
            speed_used,
            least_used,
            length_miss,
            bore_used or 0.0,
        )
        fails = self._verdict == FAIL or length_miss or bore_used is None or not at_most(miss, 1)
        key = (
            None
            if fails or trial is None
            else self._key_if_it_holds(view, trial, availability, largest_mm)
        )
        return key or (FAIL, too_big, False, miss_step(miss), level(largest_mm))

    def _key_if_it_holds(
        self, view: View, trial: Trial, availability: int, largest_mm: float
    ) -> Key | None:
        """None where only stock pulleys would do, and there are none."""
        box = view.box
        if self._request.lengths == "any":
            availability = LISTED
        elif availability == LISTED:
            # A drive on any other length ranks behind already, whatever its score.
            view.reach = self._lengths.when_listed(box, view.reach)
        trials = [trial]
        if self._objective == "margin":
            wider = self._loads.trials(view, trial.width)
            trials = [each for each in wider if at_most(each.used, 1)] or trials
        usual_mm, best = self._loads.least_usual_shaft_mm(view), None
        for each in trials:
            width_mm = self._widths[each.width].width_mm
            standing = self._pulleys.standing(box, width_mm, usual_mm, view.least_speed_m_s)
            if standing is None:
                break
            too_small, not_stock = standing
            figures = (too_small, not_stock, self._departures(view, each), self._score(view, each))
            best = figures if best is None else min(figures, best)
        if best is None:
            return None
        too_small, not_stock, departures, score = best
        verdict = max(self._verdict, INCOMPLETE if self._pulleys.bore_is_in_doubt(box) else PASS)
        width_mm = self._widths[trial.width].width_mm
        by_objective = objective_key(self._objective, score, largest_mm, width_mm)
        return verdict, too_small, not_stock, availability, departures, *by_objective

    def _stroke_utilisation(self, reach: Reach) -> float:
        """Just over 1 where there is no stroke at all, for which the check has no figure."""
        axis = self._axis
        if axis is None or axis.stroke_mm is None:
            return 0.0
        taken_mm = (axis.carriage_gap_mm or 0.0) + clamps_mm(axis, self._belt)
        used = axis.stroke_mm / max(reach.most_distance_mm - taken_mm, NOISE)
        return used if reach.least_distance_mm > taken_mm else min(used, 1 + 1e-6)

    def _departures(self, view: View, trial: Trial) -> int:
        """Those from good practice that every drive of this width or a wider one has."""
        box, belt, per_tooth = view.box, self._belt, self._mm_per_tooth
        small_mm = min(box.most_driver, box.most_driven) * per_tooth
        touching_mm = (box.least_driver + box.least_driven) * per_tooth / 2
        roomy_mm = touching_mm + GOOD_GAP_PITCHES * belt.pitch_mm
        return (
            (view.teeth_in_mesh < min(GOOD_TEETH_IN_MESH, belt.most_teeth_counted))
            + (not at_most(self._widths[trial.width].width_mm, small_mm))
            + (not at_most(roomy_mm, view.reach.most_distance_mm))
            + self._pretension_departures(view, trial)
        )

    def _pretension_departures(self, view: View, trial: Trial) -> int:
        least, pretension_n = self._loads.least_needs(view, trial), trial.forces.pretension_n
        if not (
            least.lifts_off(pretension_n)
            or least.sags(pretension_n)
            or least.is_excessive(pretension_n)
        ):
            return 0
        most, given_n = self._loads.most_needs(view, trial.width), self._request.pretension_n
        pretension_n = given_n or most.load_n
        excessive = given_n is not None and most.is_excessive(given_n)
        return least.lifts_off(pretension_n) + least.sags(pretension_n) + excessive

    def _score(self, view: View, trial: Trial) -> float:
        match self._objective:
            case "light":
                lightest = min(w.mass_kg_per_m or math.inf for w in self._widths[trial.width :])
                return lightest * max(1, view.reach.fewest_teeth) * self._belt.pitch_mm / 1000
            case "low_shaft_load":
                forces = next(self._loads.trials(view, trial.width)).forces
                offset_mm = view.box.most_difference * self._mm_per_tooth / 2
                sine = offset_mm / view.reach.least_distance_mm
                return 2 * forces.pretension_n * math.sqrt(max(0.0, 1 - sine**2))
            case "margin":
                return trial.utilisation
        return self._widths[trial.width].width_mm
