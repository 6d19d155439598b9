"""Faults in a request that only the catalogue shows. Cheap enough for the gateway."""

import math
import re
from collections.abc import Iterable

from schemas.names import family_key, profile_meant
from schemas.problems import ProblemError, quoted
from schemas.requests import DesignRequest, LayoutRequest, LinearRequest, TransportRequest
from schemas.results import Construction
from schemas.validation import nearest_name
from worker.sizing.applications import application_for
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.belts.catalogue import Catalogue
from worker.sizing.belts.unlisted import unlisted_belt
from worker.sizing.choice.designated import constructions_named, makers_of, spelt_out
from worker.sizing.numeric import plain, whole_below
from worker.sizing.path.belt_path import Candidate, NoMeshError
from worker.sizing.path.lengths import whole_teeth

_ADD_A_BELT = (
    "To add a belt from its data sheet, fill in the template from `beltsizer catalogue --template "
    "-o belt.xlsx` or /v1/catalogues/template."
)


def eligible_belts(request: DesignRequest, catalogue: Catalogue) -> tuple[BeltType, ...]:
    """The belts that the request leaves to choose from: at least one, or a problem."""
    belts = _named(request, catalogue)
    if request.pitch_mm:
        belts = _of_the_pitch(request, request.pitch_mm, belts if request.profile else ())
    if not belts:
        raise _no_such_belt(request, catalogue)
    if request.names_a_fitted_belt and request.width_mm:
        belts = makers_of(request, belts)
    length_mm = request.belt_length_mm
    if length_mm is None:
        return belts
    fitting = tuple(belt for belt in belts if whole_teeth(length_mm, belt.pitch_mm))
    if not fitting:
        belt = min(belts, key=lambda belt: belt.pitch_mm)
        below = max(1, whole_below(length_mm / belt.pitch_mm))
        raise ProblemError.at(
            "/belt_length_mm",
            f"{plain(length_mm)} mm is not a whole number of {belt.spec.profile} teeth. "
            f"{plain(belt.length_mm(below))} or {plain(belt.length_mm(below + 1))} mm would do.",
        )
    return fitting


def _of_the_pitch(
    request: DesignRequest, pitch_mm: float, named: tuple[BeltType, ...]
) -> tuple[BeltType, ...]:
    if not named:
        construction: Construction = "open" if isinstance(request, LinearRequest) else "endless"
        return (unlisted_belt(pitch_mm, request.profile, construction),)
    # Lists round inch pitches: 9.525 mm is also printed as 9.53.
    if not math.isclose(pitch_mm, named[0].pitch_mm, abs_tol=0.0051):
        profile, its_mm = named[0].spec.profile, plain(named[0].pitch_mm)
        detail = f"{profile} has a pitch of {its_mm} mm. Correct one of them."
        raise ProblemError.at("/pitch_mm", detail)
    return named


def _named(request: DesignRequest, catalogue: Catalogue) -> tuple[BeltType, ...]:
    constructions = constructions_named(request) or application_for(request).constructions
    family, profile, material = request.family, request.profile, request.material
    carries = isinstance(request, TransportRequest)
    # A designation names no material. One that transmits power, or is written as rubber belts
    # are, may well be rubber.
    may_be_rubber = not carries or re.fullmatch(r"\d+M", profile or "") is not None
    unsaid = request.geometry_only or (request.belt is not None and may_be_rubber)
    both = material == "any" or (material is None and unsaid)
    belts: tuple[BeltType, ...] = ()
    if material != "rubber":
        belts = catalogue.matching(family, profile, constructions, "polyurethane")
    if material == "polyurethane" or (belts and not both):
        return belts
    if carries and not (family or profile or material == "rubber"):
        return belts
    is_axis = isinstance(request, LinearRequest)
    if is_axis and constructions == ("open",):
        constructions = ("open", "endless")
    rubber = catalogue.matching(family, profile, constructions, "rubber")
    return belts + tuple(belt.open_ended if is_axis else belt for belt in rubber)


def screen(request: DesignRequest, catalogue: Catalogue) -> None:
    """Refuse unknown belts, part teeth, and two pulleys with less than one tooth in mesh."""
    request = spelt_out(request, catalogue)
    belts = eligible_belts(request, catalogue)
    teeth = None if isinstance(request, LayoutRequest) else request.given_teeth()
    if teeth is None:
        return
    no_mesh = None
    for belt in belts:
        try:
            application_for(request).path(request, Candidate(belt, *teeth), belt.widths[0])
        except NoMeshError as error:
            no_mesh = error
        except ProblemError:
            continue  # An impossible drive is the job's to report.
        else:
            return
    if no_mesh:
        raise no_mesh


def _no_such_belt(request: DesignRequest, catalogue: Catalogue) -> ProblemError:
    specs = [belt.spec for belt in catalogue.belts.values()]
    if request.material not in (None, "any"):
        other = request.model_copy(update={"material": "any"})
        if found := _named(other, catalogue):
            made_of = found[0].spec.material
            detail = f"The catalogue has this belt only in {made_of}. {_ADD_A_BELT}"
            return ProblemError.at("/material", detail)
    at_profile = "/belt" if request.belt else "/profile"
    if request.family is not None:
        of_family = [s for s in specs if family_key(s.family) == family_key(request.family)]
        if not of_family:
            return _unknown("/family", "family", request.family, (spec.family for spec in specs))
        profiles = ", ".join(spec.profile for spec in of_family)
        detail = f"Family {of_family[0].family} comes in {profiles}. {_ADD_A_BELT}"
        return ProblemError.at(at_profile, detail)
    wanted = " or ".join(constructions_named(request) or application_for(request).constructions)
    if request.profile is not None:
        of_profile = [
            s for s in specs if profile_meant(s.profile) == profile_meant(request.profile)
        ]
        if not of_profile:
            return _unknown(at_profile, "profile", request.profile, (s.profile for s in specs))
        specs, wanted = of_profile, f"{wanted} {of_profile[0].profile}"
    families = ", ".join(sorted({f"{spec.family} ({spec.construction})" for spec in specs}))
    return ProblemError.at(
        "/family",
        f"The catalogue has no {wanted} belt. {_ADD_A_BELT} Or name a family that it has, if "
        f"that is the belt you will fit: {families}.",
    )


def _unknown(pointer: str, what: str, name: str, known: Iterable[str]) -> ProblemError:
    by_lower_case = {each.lower(): each for each in sorted(known)}
    nearest = nearest_name(name, by_lower_case)
    hint = f" Did you mean {by_lower_case[nearest]}?" if nearest else ""
    listed = ", ".join(by_lower_case.values())
    detail = f"Unknown {what} {quoted(name)}.{hint} Known: {listed}. {_ADD_A_BELT}"
    return ProblemError.at(pointer, detail)
