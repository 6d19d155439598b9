"""What an application provides."""

import math
from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar

from schemas.requests import BeltRequest
from schemas.results import Construction
from worker.sizing.belts import BeltType, Width
from worker.sizing.drive import Drive
from worker.sizing.model import BeltPath, Candidate, Loading, Wheel
from worker.sizing.numeric import whole_below

Request = TypeVar("Request", bound=BeltRequest)


class Application(ABC, Generic[Request]):
    # The belts that it draws on when no family is named.
    constructions: tuple[Construction, ...] = ("endless",)
    loads_depend_on_width = False

    @abstractmethod
    def path(self, request: Request, candidate: Candidate, width: Width) -> BeltPath:
        """Choose the length and place the pulleys; raise a problem if that is impossible."""

    @abstractmethod
    def loading(self, request: Request, belt: BeltType, path: BeltPath, width: Width) -> Loading:
        """The load cases, and where they act."""

    def sections(self, request: Request, drive: Drive) -> dict[str, Any]:
        """Members of the result that only this application has."""
        return {}


def engage(wheel: Wheel, belt: BeltType) -> Wheel:
    """Count the teeth in mesh: z_e = z·wrap/2π, rounded down and capped by the belt."""
    if wheel.teeth:
        wheel.teeth_in_mesh = wheel.teeth * (wheel.wrap_rad / math.tau)
        wheel.teeth_in_mesh_used = min(
            whole_below(wheel.teeth_in_mesh), belt.spec.max_teeth_in_mesh
        )
    return wheel
