"""The least, and where it matters the most, that a range of drives could ask of one belt."""

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from schemas.requests import LinearRequest, PowerRequest, TransportRequest, TwoPulleyRequest
from worker.sizing import formulas
from worker.sizing.applications.two_pulley import Extent, Extremes, TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.checks.practice import PretensionNeeds
from worker.sizing.choice.ranges import Box
from worker.sizing.choice.reach import Reach
from worker.sizing.loads.loading import Load, top_driver_rpm
from worker.sizing.loads.shafts import usual_shaft_mm
from worker.sizing.loads.spans import SpanForces
from worker.sizing.numeric import NOISE, at_most, whole_below
from worker.sizing.rating import method_for
from worker.sizing.rating.method import Corner


class Trial:
    """The least load on one width."""

    def __init__(self, width: int, forces: SpanForces, utilisation: float, used: float) -> None:
        # Its place among the allowed widths.
        self.width = width
        self.forces, self.utilisation = forces, utilisation
        # With the method's other limits, and a given pretension.
        self.used = used


class View:
    """A box, with the figures that several of its bounds share."""

    def __init__(self, box: Box, reach: Reach, teeth_in_mesh: int, loads: list[Load]) -> None:
        self.box, self.reach, self.teeth_in_mesh = box, reach, teeth_in_mesh
        # With no mass of belt.
        self.loads = loads
        # These two in the fastest case.
        self.driver_rpm, self.least_speed_m_s = top_driver_rpm(loads), 0.0
        self.least_running_m_s = 0.0


def _runs_on_a_torque(request: TwoPulleyRequest) -> bool:
    if isinstance(request, TransportRequest):
        moves = (
            request.mass_kg or request.friction_force_n or getattr(request, "line_load_kg_m", None)
        )
        return request.torque_nm is not None and not moves
    return isinstance(request, PowerRequest) and request.force_n is None


class LoadBounds:
    def __init__(
        self,
        request: TwoPulleyRequest,
        application: TwoPulleyApplication[Any],
        belt: BeltType,
        widths: tuple[Width, ...],
    ) -> None:
        self._request, self._application = request, application
        self._belt, self._widths, self._method = belt, widths, method_for(belt.rating)
        self._mm_per_tooth = belt.pitch_mm / math.pi
        # For each width: the least mass from there up, and the most up to there. Unknown is 0.
        masses = [width.mass_kg_per_m or 0.0 for width in reversed(widths)]
        self._least_kg_per_m = list(accumulate(masses, min))[::-1]
        self._most_kg_per_m = list(accumulate(reversed(masses), max))
        self._given_n = request.pretension_n or math.inf
        self._given_speed_m_s, self._belts = 0.0, 1
        if isinstance(request, TransportRequest):
            self._given_speed_m_s, self._belts = request.belt_speed_m_s or 0.0, request.belts
        self._states_torque = _runs_on_a_torque(request)

    def view(self, box: Box, reach: Reach) -> View | None:
        """None where no drive in the box has a tooth in mesh."""
        small_teeth = min(box.most_driver, box.most_driven)
        in_mesh = self._teeth_in_mesh(small_teeth, box.least_difference, reach.most_distance_mm)
        if not in_mesh:
            return None
        loads = self._application.least_loads(self._request, self._belt, self._extremes(box, reach))
        view = View(box, reach, in_mesh, loads)
        speed_m_s = formulas.belt_speed_m_s(box.least_driver * self._mm_per_tooth, view.driver_rpm)
        running_m_s = speed_m_s * loads[0].driver_speed_rpm / view.driver_rpm
        view.least_speed_m_s = self._given_speed_m_s or speed_m_s
        view.least_running_m_s = self._given_speed_m_s or running_m_s
        return view

    def trials(self, view: View, first: int) -> Iterator[Trial]:
        """From a width upward. None past the end of the rating table."""
        request, application, method = self._request, self._application, self._method
        corner = self._least_corner(view)
        rate_each = application.loads_depend_on_width or method.demand_depends_on_width
        for index in range(first, len(self._widths)):
            width = self._widths[index]
            if application.loads_depend_on_width:
                extremes = self._extremes(view.box, view.reach, self._least_kg_per_m[index])
                corner.loads = application.least_loads(request, self._belt, extremes)
            if rate_each or index == first:
                demand = method.least_demand(request, self._belt, corner, width)
            if demand is None:
                return
            utilisation = method.utilisation(demand, width)
            besides = max(demand.misfit, demand.forces.min_pretension_n / self._given_n)
            yield Trial(index, demand.forces, utilisation, max(utilisation, besides))

    def narrowest_that_holds(self, view: View) -> tuple[Trial | None, float | None]:
        """And the least that any width may miss by, if the belt is rated at all."""
        least_used = None
        for trial in self.trials(view, 0):
            least_used = trial.used if least_used is None else min(least_used, trial.used)
            if at_most(trial.used, 1):
                shortest, longest = self._widths[trial.width].teeth_range
                if shortest <= view.reach.most_teeth and view.reach.fewest_teeth <= longest:
                    return trial, least_used
        return None, least_used

    def least_usual_shaft_mm(self, view: View) -> float:
        running, box = view.loads[0], view.box
        # The least force of a stated power or torque is that on the largest driver.
        teeth = box.most_driver if self._states_torque else box.least_driver
        torque_nm = formulas.torque_nm(self._belts * running.force_n, teeth * self._mm_per_tooth)
        return usual_shaft_mm(torque_nm, running.driver_speed_rpm)

    def least_needs(self, view: View, trial: Trial) -> PretensionNeeds:
        """Of this width, or a wider one."""
        offset_mm = view.box.most_difference * self._mm_per_tooth / 2
        span_mm = math.sqrt(max(NOISE, view.reach.least_distance_mm**2 - offset_mm**2))
        load_n, kg_per_m = trial.forces.recommended_pretension_n, self._least_kg_per_m[trial.width]
        return PretensionNeeds(load_n, kg_per_m, view.least_speed_m_s, span_mm)

    def most_needs(self, view: View, first: int) -> PretensionNeeds:
        """With the heaviest loads in the box, on the widest belt that any of its drives may get."""
        box, reach, request = view.box, view.reach, self._request
        faster = 1.0 if self._given_speed_m_s else box.most_driver / box.least_driver
        corner, last = self._most_corner(view, faster), len(self._widths) - 1
        load_n, kg_per_m = math.inf, self._most_kg_per_m[last]
        # `margin` bounds each width by itself.
        for index in range(first, (first if request.objective == "margin" else last) + 1):
            width, kg_per_m = self._widths[index], self._most_kg_per_m[index]
            extremes = self._extremes(box, reach, kg_per_m)
            corner.loads = self._application.least_loads(request, self._belt, extremes.flipped())
            demand = self._method.most_demand(request, self._belt, corner, width)
            if demand is None:
                load_n, kg_per_m = math.inf, self._most_kg_per_m[last]
                break
            load_n, (shortest, longest) = demand.forces.recommended_pretension_n, width.teeth_range
            made = shortest <= reach.fewest_teeth and reach.most_teeth <= longest
            if made and self.can_verify(width) and self._method.utilisation(demand, width) < 1:
                break
        speed_m_s = view.least_speed_m_s * faster
        return PretensionNeeds(load_n, kg_per_m, speed_m_s, reach.most_distance_mm)

    def can_verify(self, width: Width) -> bool:
        needs_mass = isinstance(self._request, LinearRequest) and self._request.mass_kg
        if needs_mass and width.mass_kg_per_m is None:
            return False
        return self._method.can_verify(width, carries=not self._application.drives_a_shaft)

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

    def _least_corner(self, view: View) -> Corner:
        box, reach, application = view.box, view.reach, self._application
        speed_ratio = max(1.0, box.least_speed_ratio)
        spread = max(1.0, box.most_speed_ratio) / speed_ratio
        if self._given_speed_m_s:
            spread *= box.most_driver / box.least_driver
        return Corner(
            view.loads,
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

    def _most_corner(self, view: View, faster: float) -> Corner:
        box, reach, corner = view.box, view.reach, self._least_corner(view)
        small_teeth = min(box.least_driver, box.least_driven)
        in_mesh = self._teeth_in_mesh(small_teeth, box.most_difference, reach.least_distance_mm)
        corner.speed_ratio = max(1.0, box.most_speed_ratio)
        corner.step_up = box.most_speed_ratio if self._application.drives_a_shaft else 1.0
        corner.teeth_in_mesh, corner.belt_teeth = max(1, in_mesh), reach.most_teeth
        corner.belt_speed_m_s = view.least_running_m_s * faster
        return corner
