"""The result of a check that lacks its belt, its pulleys or its length."""

from schemas import results
from schemas.requests import DesignRequest
from schemas.results import DesignResult
from schemas.version import VERSION
from worker.sizing.checks import judge_unknown
from worker.sizing.result.full_request import request_fields


def write_unknown(request: DesignRequest, message: str, catalogue_id: str) -> DesignResult:
    checks, verdict, governing = judge_unknown(request, message)
    return DesignResult(
        schema_version=results.SCHEMA_VERSION,
        engine_version=VERSION,
        catalogue=catalogue_id,
        reference=request.reference,
        request=request_fields(request),
        verdict=verdict,
        governing=governing,
        **dict.fromkeys(("belt", "geometry", "tension", "capacity", "rating")),
        load_cases=[],
        checks=checks,
        alternatives=[],
        warnings=[],
        sources={},
    )
