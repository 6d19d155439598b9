"""A request that names its pulleys by designation or by diameter."""

import math
from typing import Any, get_args

from schemas.problems import ProblemError, quoted
from schemas.pulleys import PulleyName, read_pulley
from schemas.requests import DesignRequest, TwoPulleyRequest
from schemas.results import Construction
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.belts.catalogue import Catalogue
from worker.sizing.belts.pulley_fit import teeth_with_diameter


def pulleys_spelt_out(request: DesignRequest, catalogue: Catalogue) -> dict[str, Any]:
    """The teeth that the request's pulleys stand for, and their profile if a design names none."""
    changes: dict[str, Any] = {}
    if not isinstance(request, TwoPulleyRequest):
        return changes
    for role, text, given in (
        ("driver", request.driver_pulley, request.driver_teeth),
        ("driven", request.driven_pulley, request.driven_teeth),
    ):
        if text is None:
            continue
        named = read_pulley(text)
        if named.profile and not (request.profile or request.is_check):
            changes.setdefault("profile", named.profile)
        teeth = named.teeth or _teeth_by_diameter(request, role, named, given, catalogue)
        if teeth and given not in (None, teeth):
            detail = f"{quoted(text)} has {teeth} teeth, but {role}_teeth is {given}."
            raise ProblemError.at(f"/{role}_pulley", f"{detail} Correct one of them.")
        if teeth:
            changes[f"{role}_teeth"] = teeth
    return changes


def _teeth_by_diameter(
    request: DesignRequest, role: str, named: PulleyName, given: int | None, catalogue: Catalogue
) -> int | None:
    """A diameter that fits no teeth gets the nearest, and then fails the check `pulley_match`."""
    belts: tuple[BeltType, ...] = ()
    if request.profile:
        belts = catalogue.matching(request.family, request.profile, get_args(Construction))
    elif not request.is_check:
        detail = "A diameter gives the teeth only for one pitch. Give profile or belt too."
        raise ProblemError.at(f"/{role}_pulley", detail)
    pitch_mm = belts[0].pitch_mm if belts else request.pitch_mm
    if pitch_mm is None:
        return None  # The missing belt is reported in its own place.
    fitting = sorted({teeth for belt in belts for teeth in teeth_with_diameter(named, belt)})
    if given in fitting:
        return given
    if len(fitting) > 1:
        detail = (
            f"This diameter fits {fitting[0]} and {fitting[-1]} teeth. Give the teeth, or write PD "
            "before a pitch diameter and OD before an outside one."
        )
        raise ProblemError.at(f"/{role}_pulley", detail)
    nearest = max(1, round((named.diameter_mm or 0) * math.pi / pitch_mm))
    return fitting[0] if fitting else given or nearest
