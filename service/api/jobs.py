"""Reading and deleting jobs."""

from apiflask import APIBlueprint
from flask import Response

from schemas.jobs import JOB_ID
from schemas.problems import ProblemError
from service.api.context import caller, gateway
from service.api.openapi import PREFER, as_json, described
from service.api.replies import (
    find_job,
    job_response,
    json_response,
    no_such_job,
    successful_job,
)

blueprint = APIBlueprint("jobs", __name__, tag="Jobs")


@blueprint.get("/v1/jobs/<job_id>")
@described(blueprint, {200: as_json("Job", "The job.")}, problems=[404], headers=[PREFER])
def get_job(job_id: str) -> Response:
    """A job's state, with a design's result or problem."""
    return job_response(find_job(job_id))


@blueprint.get("/v1/jobs/<job_id>/result")
@described(
    blueprint,
    {200: as_json("DesignResult", "The result.")},
    problems=[404, 409, 422],
    headers=[PREFER],
)
def get_result(job_id: str) -> Response:
    """A design's result document."""
    result_json = successful_job(job_id).result_json
    if result_json is None:
        raise ProblemError.of("wrong-job", "This is a batch. Its rows are under /results.")
    return json_response(result_json)


@blueprint.delete("/v1/jobs/<job_id>")
@described(
    blueprint,
    {200: as_json("Job", "The job is cancelled."), 204: {"description": "The job is removed."}},
    problems=[404],
)
def delete_job(job_id: str) -> Response:
    """Cancel an open job, or remove an ended one."""
    outcome = gateway().store.delete(job_id, caller()) if JOB_ID.fullmatch(job_id) else "missing"
    if outcome == "missing":
        raise no_such_job()
    if outcome == "dismissed":
        return job_response(find_job(job_id))
    return Response(status=204)
