"""What power drives, conveyors and linear axes share."""

from abc import abstractmethod
from typing import TypeVar

from mypy_extensions import trait

from schemas.requests import TwoPulleyRequest
from worker.sizing.applications.base import Application
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import SpanRule
from worker.sizing.path.belt_path import BeltPath, Candidate
from worker.sizing.path.two_pulleys import two_pulley_path

Request = TypeVar("Request", bound=TwoPulleyRequest)


class Extent:
    """The least and the most of a figure, over a range of drives."""

    def __init__(self, least: float, most: float) -> None:
        self.least, self.most = least, most

    def flipped(self) -> "Extent":
        return Extent(self.most, self.least)


class Extremes:
    """What the loads of a range of drives depend on."""

    def __init__(
        self,
        driver_mm: Extent,
        driven_mm: Extent,
        speed_ratio: Extent,
        distance_mm: Extent,
        belt_kg: Extent,
    ) -> None:
        self.driver_mm, self.driven_mm = driver_mm, driven_mm
        # The driven pulley's speed over the driver's.
        self.speed_ratio = speed_ratio
        self.distance_mm, self.belt_kg = distance_mm, belt_kg

    def flipped(self) -> "Extremes":
        """With these, the least loads come out as the most."""
        extents = (self.driver_mm, self.driven_mm, self.speed_ratio, self.distance_mm, self.belt_kg)
        return Extremes(*[extent.flipped() for extent in extents])


@trait
class TwoPulleyApplication(Application[Request]):
    span_rule: SpanRule
    # False where the second pulley only returns the belt.
    drives_a_shaft = False

    @abstractmethod
    def least_loads(self, request: Request, belt: BeltType, extremes: Extremes) -> list[Load]:
        """Forces and speeds that no drive within these extremes goes below, for the search."""

    def path(self, request: Request, candidate: Candidate, width: Width) -> BeltPath:
        return two_pulley_path(request, candidate, width)

    def at_small_pulley(self, path: BeltPath, loads: list[Load]) -> Loading:
        """The small pulley governs, with fewer teeth in mesh and more speed."""
        small = int(path.wheels[1].diameter_mm < path.wheels[0].diameter_mm)
        return Loading(
            loads, [(small, 1.0)], self.span_rule, [0.0, 1.0], carries=not self.drives_a_shaft
        )
