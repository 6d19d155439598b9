"""A belt that passes, in place of one that no longer does."""

import logging
from collections.abc import Iterator

from schemas.batches import DriveState
from schemas.problems import ProblemError
from schemas.validation import parse_request
from worker.batch.brief import Json
from worker.sizing import Catalogue
from worker.sizing.pipeline import passing_drive

log = logging.getLogger(__name__)


def replacement(kept: Json, original: Json, catalogue: Catalogue) -> DriveState | None:
    """`kept` is the request as built, and `original` the one that was first sent."""
    for request in _ever_freer(kept, original):
        if state := passing_state(request, catalogue):
            return state
    return None


def _ever_freer(kept: Json, original: Json) -> Iterator[Json]:
    """It frees the width first, then the family, and then all that was left open."""
    # A reading is of the fitted belt, and says nothing of the one that replaces it.
    freed = dict.fromkeys(("width_mm", "measured_frequency_hz", "measured_span_mm"))
    any_width = kept | freed | {"belt": None}
    yield any_width
    yield any_width | {"family": None, "lengths": "obtainable"}
    yield original | freed


def passing_state(request: Json, catalogue: Catalogue) -> DriveState | None:
    try:
        judged = passing_drive(parse_request(request), catalogue)
    except ProblemError:
        return None
    except Exception:
        # The drive's own verdict must still be reported.
        log.exception("Sizing a replacement failed")
        return None
    if judged is None:
        return None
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
