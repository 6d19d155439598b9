"""What becomes of one request: a result or a problem, never an exception."""

import logging
from typing import Any, NamedTuple

from schemas.problems import Problem, ProblemError
from schemas.requests import DesignRequest
from schemas.results import DesignResult
from worker.sizing import Catalogue, size
from worker.sizing.allowed.eligible import read_request

log = logging.getLogger(__name__)


class Outcome(NamedTuple):
    document: DesignResult | Problem
    # None where the input was not a valid request.
    request: DesignRequest | None = None

    @property
    def name(self) -> str:
        return self.document.verdict if isinstance(self.document, DesignResult) else "problem"

    def to_json(self) -> bytes:
        return self.document.to_json()

    def as_member(self) -> dict[str, Any]:
        """The member of a `BatchRow` that holds this document."""
        if isinstance(self.document, DesignResult):
            return {"result": vars(self.document)}
        return {"problem": self.document.model_dump(mode="json", exclude_none=True)}


def outcome_of(data: Any, catalogue: Catalogue) -> Outcome:
    request = None
    try:
        request = read_request(data, lambda _: catalogue)
        return Outcome(size(request, catalogue), request)
    except ProblemError as error:
        return Outcome(error.problem, request)
    except Exception:
        # Sizing is deterministic, so another attempt would end the same way.
        log.exception("Sizing failed")
        return Outcome(Problem.of("internal-error", "Sizing this drive raised an error."), request)
