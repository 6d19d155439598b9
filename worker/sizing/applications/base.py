"""What an application provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

from mypy_extensions import trait

from schemas.requests import BeltRequest
from schemas.results import Assumption, Construction
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Arrangement, Drive
from worker.sizing.loads.loading import Loading
from worker.sizing.path.belt_path import BeltPath, Candidate

Request = TypeVar("Request", bound=BeltRequest)


# mypyc lets a class have several bases only if all but one are traits.
@trait
class Application(ABC, Generic[Request]):
    # The belts that it draws on when no family is named.
    constructions: tuple[Construction, ...] = ("endless",)
    # And those that it can work with at all.
    usable_constructions: tuple[Construction, ...] = ("endless", "welded")
    loads_depend_on_width = False

    @abstractmethod
    def path(self, request: Request, candidate: Candidate, width: Width) -> BeltPath:
        """Choose the length and place the pulleys; raise a problem if that is impossible."""

    @abstractmethod
    def loading(self, request: Request, belt: BeltType, path: BeltPath, width: Width) -> Loading:
        """The load cases, and where they act."""

    def assumptions(self, request: Request, drive: Drive) -> Iterator[Assumption]:
        """What its loads rest on, and the request does not state."""
        return iter(())

    def advice(self, request: Request, drive: Drive) -> Iterator[str]:
        """Warnings that only this application has."""
        return iter(())

    def geometry_sections(self, request: Request, arrangement: Arrangement) -> dict[str, Any]:
        """As `sections`, for geometry alone."""
        return {}

    def sections(self, request: Request, drive: Drive) -> dict[str, Any]:
        """Members of the result that only this application has."""
        return {}
