"""The fitted belt: its record, which every recalculation hands on, and what becomes of it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from msgspec import to_builtins
from pydantic import TypeAdapter

from schemas.batches import AsBuilt, DriveState, Withdrawn
from schemas.results import Availability, DesignResult
from worker.batch.brief import Json
from worker.batch.outcomes import Outcome
from worker.sizing import Catalogue
from worker.sizing.belts.catalogue import belt_key
from worker.sizing.result.full_request import request_as_built

# A result or a row as it is stored.
Stored = Mapping[str, Any]

_RECORD = TypeAdapter(AsBuilt)
# Rows that releases 1.0 and 1.1 stored have no `rated_as_mm`, and say it only in these words. They
# are part of those stored formats, and do not follow today's warning.
_RATED_AS_IN_OLD_ROWS = re.compile(r"A width of \S+ mm is not listed")
_HARDER_TO_GET: dict[Availability, int] = {
    "listed": 0,
    "made_to_order": 1,
    "welded": 1,
    "cut": 1,
    "not_listed": 2,
    "unknown": 2,
}
_LENGTH_IS: dict[Availability, str] = {
    "made_to_order": "is no longer listed; it is made to order",
    "welded": "is no longer listed; it is welded to length",
    "cut": "is no longer listed; it is cut to length",
    "not_listed": "is withdrawn: it is neither listed nor made to order",
    "unknown": "is withdrawn: the catalogue has no lengths for this belt",
}


def state_of(result: Stored | None) -> DriveState:
    if result is None:
        return DriveState("problem")
    belt, geometry, governing = result["belt"], result["geometry"], result["governing"]
    if geometry is None:
        return DriveState(result["verdict"], governing_check=governing["check"])
    pulleys = geometry["pulleys"]
    return DriveState(
        verdict=result["verdict"],
        family=belt["family"],
        order_code=belt["order_code"],
        driver_teeth=pulleys[0]["teeth"],
        driven_teeth=pulleys[1]["teeth"] if len(pulleys) == 2 else None,
        centre_distance_mm=geometry["centre_distance_mm"],
        governing_check=governing["check"],
        utilisation=governing["utilisation"],
    )


def as_built_in(row: Stored, result: Stored | None, state: DriveState) -> AsBuilt | None:
    """A row without a record holds the drive's first result, which then makes the record."""
    if row.get("as_built"):
        return _RECORD.validate_python(row["as_built"])
    if result is None or result["capacity"] is None:
        return None
    return AsBuilt(
        request=request_as_built(result),
        state=state,
        last_verdict=result["verdict"],
        availability=result["belt"]["availability"],
        width_listed=width_was_listed(row),
    )


def as_stored(record: AsBuilt) -> Json:
    return {
        "request": record.request,
        "state": to_builtins(record.state),
        "last_verdict": record.last_verdict,
        "availability": record.availability,
        "width_listed": record.width_listed,
    }


def note_of_width(outcome: Outcome, catalogue: Catalogue) -> Json:
    """The member with which a row's first result says that its width lies between listed ones."""
    request, result = outcome.request, outcome.document
    if not isinstance(result, DesignResult) or request is None or result.tension is None:
        return {}
    if request.width_mm is None and request.belt is None:
        return {}  # Only a listed width is ever chosen.
    belt = catalogue.matching(result.belt.family, result.belt.profile, ())[0]
    rated_as_mm = belt.width(result.belt.width_mm or 0.0).rated_as_mm
    return {"rated_as_mm": rated_as_mm} if rated_as_mm else {}


def width_was_listed(row: Stored) -> bool:
    """It is read from the row alone, since its catalogue may be gone."""
    if row.get("as_built"):
        return bool(row["as_built"]["width_listed"])
    result = row["result"]
    if row.get("rated_as_mm") or any(map(_RATED_AS_IN_OLD_ROWS.match, result["warnings"])):
        return False
    # A width outside the listed range earns no such warning, but has no figures either.
    return (
        "width_mm" not in result["request"]
        or result["belt"]["mass_kg_per_m"] is not None
        or any(check["name"] == "cord_tension" and check["limit"] for check in result["checks"])
    )


def rechecked(
    built: AsBuilt, result: Stored | None, state: DriveState, catalogue: Catalogue
) -> AsBuilt:
    """The record after its request gave this result. A problem erases nothing that is known."""
    if result is None:
        unchecked = replace(built.state, verdict="problem", governing_check=None, utilisation=None)
        return replace(built, state=unchecked)
    belt = result["belt"]
    belt_type = catalogue.belts[belt_key(belt["family"], belt["profile"])]
    return AsBuilt(
        request=built.request,
        state=state,
        last_verdict=result["verdict"],
        availability=belt["availability"],
        width_listed=belt_type.lists(belt["width_mm"]),
    )


def withdrawals(was: AsBuilt, now: AsBuilt) -> dict[Withdrawn, str]:
    """What has become harder to buy, each with a sentence that says so."""
    found: dict[Withdrawn, str] = {}
    belt = now.state.order_code
    if _HARDER_TO_GET[now.availability] > _HARDER_TO_GET[was.availability]:
        found["length"] = f"The length of {belt} {_LENGTH_IS[now.availability]}."
    if was.width_listed and not now.width_listed:
        found["width"] = f"The width of {belt} is no longer listed."
    return found
