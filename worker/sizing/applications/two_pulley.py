"""What power drives, conveyors and linear axes share."""

from abc import abstractmethod
from typing import NamedTuple, TypeVar

from schemas.requests import TwoPulleyRequest
from worker.sizing.applications.base import Application
from worker.sizing.belts.belt_type import Width
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import SpanRule
from worker.sizing.path.belt_path import BeltPath, Candidate
from worker.sizing.path.two_pulleys import two_pulley_path

Request = TypeVar("Request", bound=TwoPulleyRequest)


class Extremes(NamedTuple):
    """Of a range of drives: the ends at which the loads are least."""

    most_driver_mm: float
    # The driven pulley's speed over the driver's.
    least_speed_ratio: float
    least_distance_mm: float
    least_belt_kg: float


class TwoPulleyApplication(Application[Request]):
    span_rule: SpanRule

    @abstractmethod
    def least_loads(self, request: Request, extremes: Extremes) -> list[Load]:
        """Forces and speeds that no drive within these extremes goes below, for the search."""

    def path(self, request: Request, candidate: Candidate, width: Width) -> BeltPath:
        return two_pulley_path(request, candidate, width)

    def at_small_pulley(self, path: BeltPath, loads: list[Load]) -> Loading:
        """The small pulley governs, with fewer teeth in mesh and more speed."""
        small = int(path.wheels[1].diameter_mm < path.wheels[0].diameter_mm)
        return Loading(loads, [(small, 1.0)], self.span_rule, [0.0, 1.0])
