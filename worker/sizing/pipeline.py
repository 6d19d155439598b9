"""From request to result."""

from collections.abc import Mapping
from typing import Any

from schemas.requests import BeltRequest, DesignRequest
from schemas.results import DesignResult
from worker.sizing.allowed.eligible import read_request
from worker.sizing.belts.catalogue import Catalogue
from worker.sizing.choice.geometry_only import arrange
from worker.sizing.choice.selection import choose
from worker.sizing.result.document import write_result
from worker.sizing.result.geometry_only import write_geometry


def size(request: DesignRequest | Mapping[str, Any], catalogue: Catalogue) -> DesignResult:
    """Choose what the request leaves out, and check the drive.

    A drive that is too weak is a result with the verdict `fail`. Bad input and impossible
    drives raise `schemas.ProblemError`. `request.catalogue` is not looked up here.
    """
    valid = (
        request
        if isinstance(request, BeltRequest)
        else read_request(dict(request), lambda _: catalogue)
    )
    if valid.geometry_only:
        return write_geometry(valid, arrange(valid, catalogue), catalogue.id)
    return write_result(valid, choose(valid, catalogue), catalogue.id)
