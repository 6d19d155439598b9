"""The loads on a path."""

from dataclasses import dataclass
from typing import NamedTuple

from worker.sizing.loads.spans import SpanRule


class Load(NamedTuple):
    """A load case on one belt, before the service factor."""

    name: str
    force_n: float
    driver_speed_rpm: float
    # The force with which it may also act against the running load; never more than `force_n`.
    reverse_n: float = 0.0


@dataclass(slots=True)
class Loading:
    """The load cases, the running one first, and where they act."""

    loads: list[Load]
    # (wheel, the part of F_U that its teeth carry), for each wheel that is to be checked.
    meshes: list[tuple[int, float]]
    rule: SpanRule
    # For each span: the part of F_U that it carries above the slack span.
    span_shares: list[float]
    # The speed of the fastest loaded pulley over the driver's.
    step_up: float = 1.0
    # Whether any wheel of the path takes no load.
    has_idler: bool = False
    # Whether the belt moves a mass along, rather than turning a shaft.
    carries: bool = False
    # Side by side, each with these loads.
    belts: int = 1
    # Of which a start is a multiple, where that is not the running force.
    start_basis_n: float | None = None
    # Names a figure that the loads should include and the catalogue lacks.
    missing_figure: str | None = None
    warnings: tuple[str, ...] = ()


def heaviest_n(loads: list[Load], running_factor: float, peak_factor: float) -> tuple[float, float]:
    """The largest force, and the largest that acts the other way."""
    force_n = reverse_n = 0.0
    factor = running_factor
    for load in loads:
        force_n, reverse_n = (
            max(force_n, factor * load.force_n),
            max(reverse_n, factor * load.reverse_n),
        )
        factor = peak_factor
    return force_n, reverse_n
