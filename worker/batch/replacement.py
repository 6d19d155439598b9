"""A belt that passes, in place of one that no longer does."""

import logging
from collections.abc import Iterable, Iterator
from itertools import chain

from schemas.batches import DriveState
from schemas.designations import read_designation
from schemas.problems import ProblemError
from schemas.validation import parse_request
from worker.batch.brief import Json
from worker.sizing import Catalogue
from worker.sizing.belts.catalogue import belt_key
from worker.sizing.checks import Judged
from worker.sizing.drive import Arrangement
from worker.sizing.pipeline import passing_drive
from worker.sizing.result.full_request import chosen_fields

# A reading says nothing of the belt that replaces the one on which it was taken.
_READING = dict.fromkeys(("measured_frequency_hz", "measured_span_mm"))

log = logging.getLogger(__name__)


def replacement(
    kept: Json, original: Json, fitted: Json | None, catalogue: Catalogue
) -> DriveState | None:
    """From the request as built, the one first sent, and any result of the former."""
    same_kind: Iterable[Json] = ()
    if fitted and fitted["capacity"] and kept.get("task") == "check":
        same_kind = _ever_wider(kept, fitted, catalogue)
    chosen = () if original.get("task") == "check" else _ever_freer(kept, original, fitted)
    return _first_to_order(chain(same_kind, chosen), catalogue)


def tensioned_anew(kept: Json, catalogue: Catalogue) -> DriveState | None:
    """The belt as built, if only its reading is against it."""
    if not kept.get("measured_frequency_hz"):
        return None
    request = kept | _READING
    same = _first_to_order([request], catalogue)
    # Without the reading, a belt of any family may have become a free choice of one.
    return same if same and not chosen_fields(parse_request(request)) else None


def _first_to_order(requests: Iterable[Json], catalogue: Catalogue) -> DriveState | None:
    for request in requests:
        judged = passing(request, catalogue)
        if judged and _can_be_ordered(judged.drive):
            return state_of_judged(judged)
    return None


def _ever_wider(kept: Json, fitted: Json, catalogue: Catalogue) -> Iterator[Json]:
    """A check chooses nothing, so each wider belt of the same kind is checked in turn."""
    if any(check["status"] == "unverified" for check in fitted["checks"]):
        return  # Naming the belt's kind would settle what the request leaves in doubt.
    belt = fitted["belt"]
    same = _of_any_width(kept) | {"family": belt["family"], "belt_mass_kg_per_m": None}
    code = kept.get("belt")
    if code and read_designation(code).length_mm:
        same |= {"belt_teeth": belt["teeth"], "belt_length_mm": None}
    for width in catalogue.belts[belt_key(belt["family"], belt["profile"])].standard_widths:
        if width.width_mm > belt["width_mm"]:
            yield same | {"width_mm": width.width_mm}


def _ever_freer(kept: Json, original: Json, fitted: Json | None) -> Iterator[Json]:
    """It frees the width first, then the family, and then all that was left open."""
    any_width = _of_any_width(kept)
    yield any_width | ({"family": fitted["belt"]["family"]} if fitted else {})
    yield any_width | {"family": None, "lengths": "obtainable"}
    yield original | _READING | {"width_mm": None}


def _of_any_width(kept: Json) -> Json:
    """The profile stays as a designation names it, which may leave its pitch unknown."""
    code = kept.get("belt")
    named = {"profile": read_designation(code).profile} if code else {}
    return kept | _READING | named | {"belt": None, "width_mm": None}


def passing(request: Json, catalogue: Catalogue) -> Judged | None:
    try:
        return passing_drive(parse_request(request), catalogue)
    except ProblemError:
        return None
    except Exception:
        # The drive's own verdict must still be reported.
        log.exception("Sizing a replacement failed")
        return None


def _can_be_ordered(drive: Arrangement) -> bool:
    """A given width or length passes even if it is not made, since that belt may be in hand."""
    is_made = drive.path.length.availability != "not_listed" or drive.request.lengths == "any"
    return is_made and drive.belt.lists(drive.width.width_mm)


def state_of_judged(judged: Judged) -> DriveState:
    drive, _, verdict, governing = judged
    wheels = drive.path.wheels
    return DriveState(
        verdict=verdict,
        family=drive.belt.spec.family,
        order_code=drive.order_code,
        driver_teeth=wheels[0].teeth,
        driven_teeth=wheels[1].teeth if len(wheels) == 2 else None,
        centre_distance_mm=drive.path.centre_distance_mm,
        governing_check=governing.check,
        utilisation=governing.utilisation,
    )
