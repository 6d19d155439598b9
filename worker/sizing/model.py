"""What every application makes of its request: a belt path and its loading."""

from dataclasses import dataclass
from typing import NamedTuple

from schemas.problems import ProblemError
from schemas.results import Availability, Construction
from worker.sizing.belts import BeltType

IMPOSSIBLE = "impossible-geometry"


class NoMeshError(ProblemError):
    """A loaded pulley has less than one tooth in mesh."""


class Candidate(NamedTuple):
    """A belt and the teeth of its two pulleys. A layout states its own, and leaves them 0."""

    belt: BeltType
    driver_teeth: int
    driven_teeth: int


@dataclass(slots=True)
class Wheel:
    """A toothed pulley or a smooth idler, in its place."""

    name: str
    teeth: int | None
    diameter_mm: float
    x_mm: float
    y_mm: float
    wrap_rad: float
    # Its speed over the driver's.
    speed_ratio: float
    outside: bool = False
    teeth_in_mesh: float = 0.0
    teeth_in_mesh_used: int = 0


@dataclass(slots=True)
class BeltLength:
    """A whole-tooth length, and how it stands with the catalogue."""

    teeth: int
    length_mm: float
    availability: Availability
    # False for a length that the caller vouches for.
    must_be_obtainable: bool
    # The lengths that the pulleys' positions can take up.
    window_mm: tuple[float, float]


@dataclass(slots=True)
class BeltPath:
    """The driver comes first; span i leads from wheel i to the next."""

    wheels: list[Wheel]
    spans_mm: list[float]
    length: BeltLength
    exact_length_mm: float
    # The smallest gap between two pitch circles.
    clearance_mm: float
    centre_distance_mm: float | None = None
    # For two pulleys: the belt with which they would touch.
    touching_length_mm: float = 0.0
    # Anticlockwise puts the tight span of two pulleys on top, where a conveyor carries.
    clockwise: bool = False
    slide_mm: float | None = None


class Load(NamedTuple):
    """A load case on one belt, before the service factor."""

    name: str
    force_n: float
    driver_speed_rpm: float


class TensionRule(NamedTuple):
    """Forces as parts of the largest peripheral force F_U."""

    pretension: float
    min_pretension: float
    # What the tight span carries on top of the pretension.
    tight_span: float


@dataclass(slots=True)
class Loading:
    """The loads on a path. The running case comes first."""

    loads: list[Load]
    # (wheel, the part of F_U that its teeth carry), for each wheel that is to be checked.
    meshes: list[tuple[int, float]]
    rule: TensionRule
    # For each span: the part of F_U that it carries above the slack span.
    span_shares: list[float]
    constructions: tuple[Construction, ...] = ("endless", "welded")
    clamp_teeth: int | None = None
    # Names a figure that the loads should include and the catalogue lacks.
    missing_figure: str | None = None
    warnings: tuple[str, ...] = ()
