"""From request to result."""

from collections.abc import Mapping
from typing import Any

from schemas.requests import BeltRequest, DesignRequest
from schemas.results import DesignResult
from schemas.validation import parse_request
from worker.sizing.belts import Catalogue
from worker.sizing.choice.selection import choose
from worker.sizing.document import write_result


def size(request: DesignRequest | Mapping[str, Any], catalogue: Catalogue) -> DesignResult:
    """Choose what the request leaves out, and check the drive.

    A drive that is too weak is a result with the verdict `fail`. Bad input and impossible
    drives raise `schemas.ProblemError`. `request.catalogue` is not looked up here.
    """
    valid = request if isinstance(request, BeltRequest) else parse_request(dict(request))
    choice = choose(valid, catalogue)
    return write_result(
        choice.drive, choice.checks, catalogue.id, choice.selection, choice.alternatives
    )
