"""The best key that any drive in a range could have, for one belt.

Every figure here errs in the drive's favour. That is what lets the search skip a range whose
bound is worse than a drive already found, and still agree with trying every candidate.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from schemas.requests import (
    LinearRequest,
    PowerRequest,
    TransportRequest,
    TwoPulleyRequest,
)
from worker.sizing import formulas
from worker.sizing.applications.two_pulley import Extent, Extremes, TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.checks.bending import asks_for_contraflexure, least_teeth
from worker.sizing.checks.practice import GOOD_GAP_PITCHES, GOOD_TEETH_IN_MESH, PretensionNeeds
from worker.sizing.choice import ranking
from worker.sizing.choice.pulley_bounds import PulleyBounds
from worker.sizing.choice.ranges import Box
from worker.sizing.choice.ranking import (
    FAIL,
    INCOMPLETE,
    PASS,
    Key,
    level,
    miss_step,
    objective_key,
)
from worker.sizing.choice.reach import Lengths, Reach
from worker.sizing.choice.width import allowed_widths
from worker.sizing.loads.loading import Load
from worker.sizing.loads.shafts import usual_shaft_mm
from worker.sizing.loads.spans import SpanForces
from worker.sizing.numeric import NOISE, at_most, whole_below
from worker.sizing.path.stroke import clamps_mm
from worker.sizing.rating import method_for
from worker.sizing.rating.method import Corner


class _Trial(NamedTuple):
    """The least load on one width."""

    # Its place among the allowed widths.
    width: int
    forces: SpanForces
    utilisation: float
    # With the method's other limits, and a given pretension.
    used: float


@dataclass(slots=True)
class _View:
    """A box, with the figures that several of its bounds share."""

    box: Box
    reach: Reach
    teeth_in_mesh: int
    # With no mass of belt.
    loads: list[Load]
    # In the fastest case.
    driver_rpm: float
    least_speed_m_s: float
    least_running_m_s: float


def _runs_on_a_torque(request: TwoPulleyRequest) -> bool:
    if isinstance(request, TransportRequest):
        moves = (
            request.mass_kg or request.friction_force_n or getattr(request, "line_load_kg_m", None)
        )
        return request.torque_nm is not None and not moves
    return isinstance(request, PowerRequest) and request.force_n is None


class Bounds:
    def __init__(
        self,
        request: TwoPulleyRequest,
        application: TwoPulleyApplication[Any],
        belt: BeltType,
        whole: Box,
    ) -> None:
        self._request, self._application, self._belt = request, application, belt
        self._widths, self._method = allowed_widths(request, belt), method_for(belt.rating)
        self._lengths = Lengths(request, belt, self._widths, whole)
        self._mm_per_tooth = belt.pitch_mm / math.pi
        # For each width: the least mass from there up, and the most up to there. Unknown is 0.
        masses = [width.mass_kg_per_m or 0.0 for width in reversed(self._widths)]
        self._least_kg_per_m = list(accumulate(masses, min))[::-1]
        self._most_kg_per_m = list(accumulate(reversed(masses), max))
        self._min_teeth = least_teeth(belt.spec, asks_for_contraflexure(request))[0] or 0
        self._given_speed_m_s = (
            request.belt_speed_m_s if isinstance(request, TransportRequest) else None
        )
        self._belts = request.belts if isinstance(request, TransportRequest) else 1
        self._states_torque = _runs_on_a_torque(request)
        self._pulleys = PulleyBounds(request, belt)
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
            and not self._belt.doubts
            and all(least for given, least in minimums if given)
            and any(map(self._is_verified, self._widths))
        )
        return PASS if verified else INCOMPLETE, miss

    def best_key(self, box: Box) -> Key | None:
        """None where no drive in the box can be built."""
        view = self._view(box)
        if view is None:
            return None
        request, belt, reach = self._request, self._belt, view.reach
        largest_mm = max(box.least_driver, box.least_driven) * self._mm_per_tooth
        room_used = max(
            largest_mm / (request.max_pulley_diameter_mm or math.inf),
            self._widths[0].width_mm / (request.max_width_mm or math.inf),
        )
        too_big = not at_most(room_used, 1)
        speed_used = max(
            view.driver_rpm * max(1.0, box.least_speed_ratio) / self._method.top_speed_rpm(belt),
            view.least_speed_m_s / (belt.spec.max_speed_m_s or math.inf),
        )
        trial, least_used = self._narrowest_that_holds(view)
        if least_used is None:
            return FAIL, too_big, True, miss_step(speed_used)

        availability, length_miss = self._lengths.availability(box, reach)
        bore_used = self._pulleys.bore_utilisation(box)
        stroke_used = self._stroke_utilisation(reach)
        teeth_used = self._min_teeth / min(box.most_driver, box.most_driven)
        miss = max(
            self._miss,
            teeth_used,
            stroke_used,
            room_used,
            speed_used,
            least_used,
            length_miss,
            bore_used or 0,
        )
        fails = self._verdict == FAIL or length_miss or bore_used is None or not at_most(miss, 1)
        key = (
            None
            if fails or trial is None
            else self._key_if_it_holds(view, trial, availability, largest_mm)
        )
        return key or (FAIL, too_big, False, miss_step(miss), level(largest_mm))

    def _key_if_it_holds(
        self, view: _View, trial: _Trial, availability: int, largest_mm: float
    ) -> Key | None:
        """None where only stock pulleys would do, and there are none."""
        request, box = self._request, view.box
        if request.lengths == "any":
            availability = ranking.LISTED
        elif availability == ranking.LISTED:
            # A drive on any other length ranks behind already, whatever its score.
            view.reach = self._lengths.when_listed(box, view.reach)
        trials = [trial]
        if request.objective == "margin":
            trials = [t for t in self._trials(view, trial.width) if at_most(t.used, 1)] or trials
        usual_mm, best = self._least_usual_shaft_mm(view), None
        for each in trials:
            width_mm = self._widths[each.width].width_mm
            standing = self._pulleys.standing(box, width_mm, usual_mm, view.least_speed_m_s)
            if standing is None:
                break
            figures = (
                *standing,
                availability,
                self._departures(view, each),
                self._score(view, each),
            )
            best = min(figures, best or figures)
        if best is None:
            return None
        *preferences, score = best
        verdict = max(self._verdict, INCOMPLETE if self._pulleys.bore_is_in_doubt(box) else PASS)
        width_mm = self._widths[trial.width].width_mm
        return verdict, *preferences, *objective_key(request.objective, score, largest_mm, width_mm)

    def _stroke_utilisation(self, reach: Reach) -> float:
        """Just over 1 where there is no stroke at all, for which the check has no figure."""
        request = self._request
        if not isinstance(request, LinearRequest) or request.stroke_mm is None:
            return 0.0
        taken_mm = (request.carriage_gap_mm or 0.0) + clamps_mm(request, self._belt)
        used = request.stroke_mm / max(reach.most_distance_mm - taken_mm, NOISE)
        return used if reach.least_distance_mm > taken_mm else min(used, 1 + 1e-6)

    def _least_usual_shaft_mm(self, view: _View) -> float:
        running, box = view.loads[0], view.box
        # The least force of a stated power or torque is that on the largest driver.
        teeth = box.most_driver if self._states_torque else box.least_driver
        torque_nm = formulas.torque_nm(self._belts * running.force_n, teeth * self._mm_per_tooth)
        return usual_shaft_mm(torque_nm, running.driver_speed_rpm)

    def _view(self, box: Box) -> _View | None:
        reach = self._lengths.reach(box)
        if reach is None:
            return None
        small_teeth = min(box.most_driver, box.most_driven)
        in_mesh = self._teeth_in_mesh(small_teeth, box.least_difference, reach.most_distance_mm)
        if not in_mesh:
            return None
        loads = self._application.least_loads(self._request, self._belt, self._extremes(box, reach))
        driver_rpm = max([load.driver_speed_rpm for load in loads])
        speed_m_s = formulas.belt_speed_m_s(box.least_driver * self._mm_per_tooth, driver_rpm)
        return _View(
            box=box,
            reach=reach,
            teeth_in_mesh=in_mesh,
            loads=loads,
            driver_rpm=driver_rpm,
            least_speed_m_s=self._given_speed_m_s or speed_m_s,
            least_running_m_s=self._given_speed_m_s
            or speed_m_s * loads[0].driver_speed_rpm / driver_rpm,
        )

    def _teeth_in_mesh(self, small_teeth: int, difference: int, distance_mm: float) -> int:
        sine = min(1.0, difference * self._mm_per_tooth / (2 * distance_mm))
        in_mesh = whole_below(small_teeth * (0.5 - math.asin(sine) / math.pi) + 1e-6)
        return min(in_mesh, self._belt.most_teeth_counted)

    def _extremes(self, box: Box, reach: Reach, kg_per_m: float = 0.0) -> Extremes:
        per_tooth, kg_per_tooth = self._mm_per_tooth, kg_per_m * self._belt.pitch_mm / 1000
        shortest = min(reach.fewest_teeth, reach.most_teeth)
        return Extremes(
            driver_mm=Extent(box.least_driver * per_tooth, box.most_driver * per_tooth),
            driven_mm=Extent(box.least_driven * per_tooth, box.most_driven * per_tooth),
            speed_ratio=Extent(box.least_speed_ratio, box.most_speed_ratio),
            distance_mm=Extent(reach.least_distance_mm, reach.most_distance_mm),
            belt_kg=Extent(shortest * kg_per_tooth, reach.most_teeth * kg_per_tooth),
        )

    def _least_corner(self, view: _View, loads: list[Load]) -> Corner:
        box, reach, application = view.box, view.reach, self._application
        speed_ratio = max(1.0, box.least_speed_ratio)
        spread = max(1.0, box.most_speed_ratio) / speed_ratio
        if self._given_speed_m_s:
            spread *= box.most_driver / box.least_driver
        return Corner(
            loads,
            application.span_rule,
            speed_ratio,
            spread,
            box.least_speed_ratio if application.drives_a_shaft else 1.0,
            view.teeth_in_mesh,
            min(reach.fewest_teeth, reach.most_teeth),
            (min(box.least_driver, box.least_driven), min(box.most_driver, box.most_driven)),
            max(reach.fewest_teeth, reach.most_teeth),
            view.least_running_m_s,
            not application.drives_a_shaft,
        )

    def _trials(self, view: _View, first: int) -> Iterator[_Trial]:
        """From a width upward. None past the end of the rating table."""
        request, application, method = self._request, self._application, self._method
        corner, given_n = self._least_corner(view, view.loads), request.pretension_n or math.inf
        rate_each = application.loads_depend_on_width or method.demand_depends_on_width
        for index in range(first, len(self._widths)):
            width = self._widths[index]
            if application.loads_depend_on_width:
                extremes = self._extremes(view.box, view.reach, self._least_kg_per_m[index])
                corner = corner._replace(
                    loads=application.least_loads(request, self._belt, extremes)
                )
            if rate_each or index == first:
                demand = method.least_demand(request, self._belt, corner, width)
            if demand is None:
                return
            utilisation = method.utilisation(demand, width)
            used = max(utilisation, demand.misfit, demand.forces.min_pretension_n / given_n)
            yield _Trial(index, demand.forces, utilisation, used)

    def _narrowest_that_holds(self, view: _View) -> tuple[_Trial | None, float | None]:
        """And the least that any width may miss by, if the belt is rated at all."""
        least_used = None
        for trial in self._trials(view, 0):
            least_used = trial.used if least_used is None else min(least_used, trial.used)
            if at_most(trial.used, 1):
                shortest, longest = self._widths[trial.width].teeth_range
                if shortest <= view.reach.most_teeth and view.reach.fewest_teeth <= longest:
                    return trial, least_used
        return None, least_used

    def _departures(self, view: _View, trial: _Trial) -> int:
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

    def _pretension_departures(self, view: _View, trial: _Trial) -> int:
        box, reach, given_n = view.box, view.reach, self._request.pretension_n
        offset_mm = box.most_difference * self._mm_per_tooth / 2
        span_mm = math.sqrt(max(NOISE, reach.least_distance_mm**2 - offset_mm**2))
        least = PretensionNeeds.of(
            trial.forces.recommended_pretension_n,
            self._least_kg_per_m[trial.width],
            view.least_speed_m_s,
            span_mm,
        )
        pretension_n = trial.forces.pretension_n
        if not (
            least.lifts_off(pretension_n)
            or least.sags(pretension_n)
            or least.is_excessive(pretension_n)
        ):
            return 0
        most = self._most_needs(view, trial.width)
        pretension_n = given_n or most.load_n
        excessive = given_n is not None and most.is_excessive(given_n)
        return least.lifts_off(pretension_n) + least.sags(pretension_n) + excessive

    def _most_needs(self, view: _View, first: int) -> PretensionNeeds:
        """With the heaviest loads in the box, on the widest belt that any of its drives may get."""
        box, reach, request = view.box, view.reach, self._request
        small_teeth = min(box.least_driver, box.least_driven)
        in_mesh = self._teeth_in_mesh(small_teeth, box.most_difference, reach.least_distance_mm)
        last, load_n = len(self._widths) - 1, math.inf
        faster = 1.0 if self._given_speed_m_s else box.most_driver / box.least_driver
        corner = self._least_corner(view, view.loads)._replace(
            speed_ratio=max(1.0, box.most_speed_ratio),
            step_up=box.most_speed_ratio if self._application.drives_a_shaft else 1.0,
            teeth_in_mesh=max(1, in_mesh),
            belt_teeth=reach.most_teeth,
            belt_speed_m_s=view.least_running_m_s * faster,
        )
        # `margin` bounds each width by itself.
        for index in range(first, (first if request.objective == "margin" else last) + 1):
            width, kg_per_m = self._widths[index], self._most_kg_per_m[index]
            extremes = self._extremes(box, reach, kg_per_m)
            loads = self._application.least_loads(request, self._belt, extremes.flipped())
            demand = self._method.most_demand(
                request, self._belt, corner._replace(loads=loads), width
            )
            if demand is None:
                load_n, kg_per_m = math.inf, self._most_kg_per_m[last]
                break
            load_n, (shortest, longest) = demand.forces.recommended_pretension_n, width.teeth_range
            made = shortest <= reach.fewest_teeth and reach.most_teeth <= longest
            if made and self._is_verified(width) and self._method.utilisation(demand, width) < 1:
                break
        speed_m_s = view.least_speed_m_s * faster
        return PretensionNeeds.of(load_n, kg_per_m, speed_m_s, reach.most_distance_mm)

    def _is_verified(self, width: Width) -> bool:
        needs_mass = isinstance(self._request, LinearRequest) and self._request.mass_kg
        return self._method.can_verify(
            width, carries=not self._application.drives_a_shaft
        ) and not (needs_mass and width.mass_kg_per_m is None)

    def _score(self, view: _View, trial: _Trial) -> float:
        match self._request.objective:
            case "light":
                lightest = min(w.mass_kg_per_m or math.inf for w in self._widths[trial.width :])
                return lightest * max(1, view.reach.fewest_teeth) * self._belt.pitch_mm / 1000
            case "low_shaft_load":
                forces = next(self._trials(view, trial.width)).forces
                offset_mm = view.box.most_difference * self._mm_per_tooth / 2
                sine = offset_mm / view.reach.least_distance_mm
                return 2 * forces.pretension_n * math.sqrt(max(0.0, 1 - sine**2))
            case "margin":
                return trial.utilisation
        return self._widths[trial.width].width_mm
