"""What the checks, the search and the report need of a rating method."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from schemas.requests import BeltRequest
from schemas.results import Assumption, Check, DesignResult, Fitting, Rating, Status
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Demand, Drive
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import SpanRule
from worker.sizing.numeric import at_most, plain
from worker.sizing.path.belt_path import BeltPath
from worker.sizing.rating.service_factor import factor_assumptions
from worker.sizing.records import Step


@dataclass(slots=True)
class Corner:
    """The figures of a range of drives, each at its most favourable, or each at its least."""

    loads: list[Load]
    rule: SpanRule
    # The small pulley's speed over the driver's, and how many times as fast it may turn besides.
    speed_ratio: float
    speed_spread: float
    step_up: float
    teeth_in_mesh: int
    belt_teeth: int
    # These span the range.
    small_teeth: tuple[int, int]
    most_belt_teeth: int
    belt_speed_m_s: float
    carries: bool


class Chart(NamedTuple):
    """A rating against speed. A point under the curve holds."""

    quantity: str
    # (rpm, rating)
    curve: list[tuple[float, float]]
    # (load case, rpm, demand)
    points: list[tuple[str, float, float]]


class RatingMethod(ABC):
    # Where the width does not change the demand, one rating serves all widths.
    demand_depends_on_width = False
    rated_quantity: str

    @abstractmethod
    def rate(
        self, request: BeltRequest, belt: BeltType, path: BeltPath, loading: Loading, width: Width
    ) -> Demand:
        """Apply the service factor, rate each load case, and set the pretension."""

    @abstractmethod
    def status(self, demand: Demand, loading: Loading, width: Width) -> Status:
        """The worst status among `checks`, without their wording, for trying widths."""

    @abstractmethod
    def checks(self, drive: Drive) -> list[Check]:
        """The checks of strength. One of them governs a drive that fails none."""

    @abstractmethod
    def top_speed_rpm(self, belt: BeltType, teeth: int | None = None) -> float:
        """The fastest that a pulley is rated: with these teeth, or with any."""

    def allowable_tension_n(self, drive: Drive) -> float | None:
        """The largest span force that it allows, if it limits that."""
        return drive.width.allowable_tension_n

    def most_small_teeth(self, belt: BeltType) -> int | None:
        """The largest small pulley that is rated, if there is such a limit."""
        return None

    def further_checks(self, drive: Drive) -> list[Check]:
        """Its limits other than strength. `Demand.misfit` stands for them in the search."""
        return []

    def advice(self, drive: Drive) -> Iterator[str]:
        """Its own warnings."""
        return iter(())

    def fitting(self, drive: Drive) -> Fitting | None:
        return None

    def rating_of(self, drive: Drive) -> Rating:
        """For the result: all that its working and its chart need."""
        return drive.belt.rating

    @abstractmethod
    def capacity_n(self, drive: Drive) -> float | None:
        """The peripheral force that the belt carries at running speed."""

    @abstractmethod
    def startup_capacity_n(self, drive: Drive) -> float | None:
        """The largest force at standstill, before the service factor, with which it passes."""

    def assumptions(self, drive: Drive) -> Iterator[Assumption]:
        """What the rating rests on, and the request does not state."""
        yield from factor_assumptions(drive)
        if drive.belt.derate_factor != 1:
            yield Assumption(
                "catalogue",
                None,
                f"The catalogue derates the {self.rated_quantity} of {drive.belt.name} to "
                f"{plain(100 * drive.belt.derate_factor)} %. The allowable tension is not derated.",
            )

    @abstractmethod
    def least_demand(
        self, request: BeltRequest, belt: BeltType, corner: Corner, width: Width
    ) -> Demand | None:
        """For the search. No drive from this corner on asks less. None if none is rated."""

    @abstractmethod
    def most_demand(
        self, request: BeltRequest, belt: BeltType, corner: Corner, width: Width
    ) -> Demand | None:
        """For the search: no drive up to this corner asks more. None if that is not known."""

    @abstractmethod
    def utilisation(self, demand: Demand, width: Width) -> float:
        """The highest among `checks`, counting an unknown one as 0."""

    @abstractmethod
    def can_verify(self, width: Width, *, carries: bool) -> bool:
        """Whether the catalogue has every figure of this width that `checks` needs."""

    @abstractmethod
    def strength_steps(self, result: DesignResult) -> Iterator[Step]:
        """For the report: from the loads to the width and the capacity."""

    @abstractmethod
    def pretension_steps(self, result: DesignResult) -> Iterator[Step]:
        """For the report: the recommended pretension."""

    @abstractmethod
    def chart(self, result: DesignResult) -> Chart:
        """For the report: the rating, with each load case's operating point."""

    def wider(self, drive: Drive) -> str:
        """The remedy for a belt that is too weak."""
        most_mm = drive.request.max_width_mm or math.inf
        for width in drive.belt.standard_widths:
            demand = drive.demand
            if self.demand_depends_on_width:
                demand = self.rate(drive.request, drive.belt, drive.path, drive.loading, width)
            if self.status(demand, drive.loading, width) != "fail":
                verb = "Use" if at_most(width.width_mm, most_mm) else "Make room for"
                return f"{verb} a width of {plain(width.width_mm)} mm"
        return "No listed width is enough: use larger pulleys or a stronger profile"
