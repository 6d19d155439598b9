"""From request to result."""

from collections.abc import Mapping
from typing import Any

from schemas.requests import BeltRequest, DesignRequest
from schemas.results import DesignResult
from worker.sizing.allowed.eligible import eligible_belts, read_request
from worker.sizing.allowed.resolved import resolved
from worker.sizing.allowed.unknown import unknown_in
from worker.sizing.belts.catalogue import Catalogue
from worker.sizing.checks import Judged
from worker.sizing.checks.reading import plucked_span_mm
from worker.sizing.choice.geometry_only import arrange
from worker.sizing.choice.selection import choose
from worker.sizing.result.document import write_result
from worker.sizing.result.geometry_only import write_geometry
from worker.sizing.result.unknown import write_unknown


def size(request: DesignRequest | Mapping[str, Any], catalogue: Catalogue) -> DesignResult:
    """Checks the drive. Unless the task is `check`, it first chooses what is left out.

    A drive that is too weak is a result with the verdict `fail`. Bad input and impossible
    drives raise `schemas.ProblemError`. `request.catalogue` is not looked up here.
    """
    valid = (
        request
        if isinstance(request, BeltRequest)
        else read_request(dict(request), lambda _: catalogue)
    )
    stated = resolved(valid, catalogue)
    unknown = unknown_in(stated)
    if unknown and unknown.of_geometry:
        if stated.profile or stated.family:
            eligible_belts(stated, catalogue)  # A name that the catalogue lacks is still refused.
        return write_unknown(valid, unknown.message, catalogue.id)
    if unknown or valid.geometry_only:
        arranged = arrange(stated, catalogue, unknown.message if unknown else None)
        return write_geometry(valid, arranged, catalogue.id)
    return write_result(valid, choose(stated, catalogue), catalogue.id)


def passing_drive(request: DesignRequest, catalogue: Catalogue) -> Judged | None:
    """The drive that `size` would pass, in half the time, since no result is written."""
    stated = resolved(request, catalogue)
    if unknown_in(stated) or request.geometry_only:
        return None
    judged = choose(stated, catalogue).judged
    plucked_span_mm(judged.drive.request, judged.drive.path)  # It refuses a span that is too long.
    return judged if judged.verdict == "pass" else None
