"""What the checks, the search and the report need of a rating method."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from schemas.requests import BeltRequest
from schemas.results import Assumption, Check, DesignResult, Status
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Demand, Drive
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import SpanRule
from worker.sizing.numeric import at_most, plain
from worker.sizing.path.belt_path import BeltPath
from worker.sizing.records import Step


class Corner(NamedTuple):
    """The figures of a range of drives, each at its most favourable, or each at its least."""

    loads: list[Load]
    rule: SpanRule
    # The driven pulley's speed over the driver's; and the same, or 1 if it takes no load.
    speed_ratio: float
    step_up: float
    teeth_in_mesh: int
    belt_teeth: int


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
    def top_speed_rpm(self, belt: BeltType) -> float:
        """The fastest that a pulley is rated."""

    @abstractmethod
    def capacity_n(self, drive: Drive) -> float | None:
        """The peripheral force that the belt carries at running speed."""

    @abstractmethod
    def startup_capacity_n(self, drive: Drive) -> float | None:
        """The largest force at standstill, before the service factor, with which it passes."""

    @abstractmethod
    def assumptions(self, drive: Drive) -> Iterator[Assumption]:
        """What the rating rests on, and the request does not state."""

    @abstractmethod
    def demand_at(
        self, request: BeltRequest, belt: BeltType, corner: Corner, width: Width
    ) -> Demand | None:
        """For the search. It never falls as the corner's figures worsen; None past the table."""

    @abstractmethod
    def utilisation(self, demand: Demand, width: Width) -> float:
        """The highest among `checks`, counting an unknown one as 0."""

    @abstractmethod
    def can_verify(self, width: Width) -> bool:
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
        for width in drive.belt.widths:
            demand = drive.demand
            if self.demand_depends_on_width:
                demand = self.rate(drive.request, drive.belt, drive.path, drive.loading, width)
            if self.status(demand, drive.loading, width) != "fail":
                verb = "Use" if at_most(width.width_mm, most_mm) else "Make room for"
                return f"{verb} a width of {plain(width.width_mm)} mm"
        return "No listed width is enough: use larger pulleys or a stronger profile"
