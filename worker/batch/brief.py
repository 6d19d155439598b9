"""The members of a stored row that a recalculation reads. Skipping the rest saves two thirds."""

from collections.abc import Callable
from typing import Any, TypedDict

from msgspec.msgpack import Decoder

from schemas.results import DesignResult
from worker.batch.entries import Entry

Json = dict[str, Any]


class _Present(TypedDict):
    """Of this object it matters only whether it is null."""


class _Belt(TypedDict, total=False):
    family: Any
    profile: Any
    material: Any
    width_mm: Any
    length_mm: Any
    teeth: Any
    availability: Any
    order_code: Any
    mass_kg_per_m: Any


class _Pulley(TypedDict):
    teeth: Any


class _Geometry(TypedDict):
    centre_distance_mm: Any
    pulleys: list[_Pulley]


class _Check(TypedDict):
    name: Any
    limit: Any


class _Result(TypedDict, total=False):
    engine_version: Any
    catalogue: Any
    request: Any
    verdict: Any
    governing: Any
    belt: _Belt | None
    geometry: _Geometry | None
    capacity: _Present | None
    checks: list[_Check]
    selection: _Present | None
    assumptions: Any
    warnings: Any


class _Row(TypedDict, total=False):
    index: Any
    row: Any
    reference: Any
    extra: Any
    unused: Any
    request: Any
    typed: Any
    as_built: Any
    rated_as_mm: Any
    result: _Result | None
    problem: Any


brief_row: Callable[[Entry], Any] = Decoder(_Row).decode
_HANDED_ON = ("index", "row", "reference", "extra", "unused")


def head_of(row: Json) -> Json:
    """What names the drive. Every recalculation hands it on."""
    return {name: row[name] for name in _HANDED_ON if name in row}


def brief_result(result: DesignResult) -> Json:
    """A fresh result in the form of a stored one, so that one reader serves both."""
    belt, geometry = result.belt, result.geometry
    return vars(result) | {
        "governing": vars(result.governing),
        "belt": belt and vars(belt),
        "geometry": geometry and vars(geometry) | {"pulleys": list(map(vars, geometry.pulleys))},
        "checks": list(map(vars, result.checks)),
        "assumptions": list(map(vars, result.assumptions)),
    }
