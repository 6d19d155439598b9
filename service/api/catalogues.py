"""Reading, uploading and deleting catalogues."""

from functools import partial

from apiflask import APIBlueprint
from flask import Response

from schemas.catalogue import CatalogueList, CatalogueSummary
from schemas.problems import ProblemError
from schemas.requests import BUILTIN
from service.api.context import caller, gateway
from service.api.inputs import json_body
from service.api.openapi import as_json, described
from service.api.replies import json_response
from worker.catalogue import load_catalogue
from worker.sizing.belts.catalogue import Catalogue

MOST_CATALOGUE_BYTES = 8 * 1024 * 1024

_EXAMPLE = {
    "name": "our stock",
    "extends": BUILTIN,
    "lengths": [{"family": "brecoflex", "profile": "AT10", "length_mm": mm} for mm in (1500, 2000)],
}

blueprint = APIBlueprint("catalogues", __name__, tag="Catalogues")


@blueprint.get("/v1/catalogues")
@described(blueprint, {200: as_json("CatalogueList", "The catalogues.")})
def list_catalogues() -> Response:
    """The catalogues that a request can name."""
    store = gateway().catalogues
    found = (
        store.find(caller(), name) for name in dict.fromkeys((BUILTIN, *store.uploads(caller())))
    )
    listing = CatalogueList(catalogues=[_summary(catalogue) for catalogue in found if catalogue])
    return json_response(listing.model_dump_json().encode())


@blueprint.get("/v1/catalogues/<catalogue_id>")
@described(blueprint, {200: as_json("CatalogueDocument", "The whole catalogue.")}, problems=[404])
def get_catalogue(catalogue_id: str) -> Response:
    """A catalogue, in the form in which one is uploaded.

    The ID is `builtin`, or that of an upload or of a stored job's catalogue.
    """
    catalogue = gateway().catalogues.find(caller(), catalogue_id)
    if catalogue is None:
        raise ProblemError.of("not-found", "There is no such catalogue.")
    return json_response(catalogue.document.model_dump_json().encode())


@blueprint.post("/v1/catalogues")
@described(
    blueprint,
    {201: as_json("CatalogueSummary", "The catalogue is stored under the hash of its content.")},
    body=as_json("CatalogueDocument", "Whole, or what differs from `extends`.", example=_EXAMPLE),
)
def upload_catalogue() -> Response:
    """Check and store a catalogue."""
    store = gateway().catalogues
    catalogue = load_catalogue(json_body(MOST_CATALOGUE_BYTES), partial(store.find, caller()))
    gateway().monitor.require_room()
    store.upload(caller(), catalogue)
    response = json_response(_summary(catalogue).model_dump_json().encode(), 201)
    response.headers["Location"] = f"/v1/catalogues/{catalogue.id}"
    return response


@blueprint.delete("/v1/catalogues/<catalogue_id>")
@described(
    blueprint, {204: {"description": "It goes with the last job that used it."}}, problems=[404]
)
def delete_catalogue(catalogue_id: str) -> Response:
    """Delete an uploaded catalogue."""
    if not gateway().catalogues.delete(caller(), catalogue_id):
        raise ProblemError.of("not-found", "You have uploaded no such catalogue.")
    return Response(status=204)


def _summary(catalogue: Catalogue) -> CatalogueSummary:
    return CatalogueSummary(
        id=catalogue.id, name=catalogue.document.name, belts=len(catalogue.belts)
    )
