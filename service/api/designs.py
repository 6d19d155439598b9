"""POST /v1/designs."""

from functools import partial

from apiflask import APIBlueprint
from flask import Response

from service.api.context import caller, gateway
from service.api.inputs import JobOptions, json_body, query, submission
from service.api.openapi import DESIGN_BODY, IDEMPOTENCY_KEY, PREFER, SUBMITTED, described
from service.api.replies import submitted
from worker.sizing.allowed.eligible import read_request, screen

blueprint = APIBlueprint("designs", __name__, tag="Designs")


@blueprint.post("/v1/designs")
@described(
    blueprint, SUBMITTED, body=DESIGN_BODY, query=JobOptions, headers=[PREFER, IDEMPOTENCY_KEY]
)
def submit_design() -> Response:
    """Size or verify one drive.

    A drive that is too weak is a `successful` job with the verdict `fail`.
    A drive that cannot be built is a `failed` job with a problem.
    """
    options, catalogues = query(JobOptions), partial(gateway().catalogues.require, caller())
    design = read_request(json_body(), catalogues)
    catalogue = catalogues(design.catalogue)
    screen(design, catalogue)
    terms = submission(design.model_dump_json(exclude_defaults=True).encode(), options)
    return submitted(gateway().intake.design(terms, design, catalogue), "design")
