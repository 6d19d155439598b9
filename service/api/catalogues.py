"""Reading, uploading and deleting catalogues."""

from functools import partial
from typing import Literal

from apiflask import APIBlueprint
from flask import Response, request
from pydantic import ConfigDict

from schemas.catalogue import CatalogueList
from schemas.problems import ProblemError
from schemas.requests import BUILTIN
from schemas.version import VERSION
from service.api.base_path import address
from service.api.context import caller, gateway
from service.api.inputs import Query, file_blocks, query
from service.api.openapi import BINARY, UNDESCRIBED_FORM, as_json, body_of, described, form_of
from service.api.replies import download, json_response
from service.catalogues import MOST_CATALOGUE_BYTES, blank_data_sheet, read_catalogue, workbook_of
from service.tables.output.xlsx_book import XLSX
from worker.jobs.catalogues import summary_of

_WORKBOOK = {XLSX: {"schema": BINARY}}
_EXAMPLE = {
    "name": "our stock",
    "extends": BUILTIN,
    "lengths": [{"family": "brecoflex", "profile": "AT10", "length_mm": mm} for mm in (1500, 2000)],
}
_DOCUMENT = as_json("CatalogueDocument", "The whole catalogue.")
_DOCUMENT["content"] |= _WORKBOOK
_UPLOAD = as_json(
    "CatalogueDocument",
    "Whole, or what differs from `extends`: JSON, a workbook or the filled template. "
    "The content, not the declared type, decides how it is read.",
    example=_EXAMPLE,
)
_UPLOAD["content"] |= _WORKBOOK | UNDESCRIBED_FORM
_STORED = {
    201: as_json("CatalogueSummary", "The catalogue is stored under the hash of its content.")
}
_UNCHANGED = {304: {"description": "It is still the one that If-None-Match names."}}
_IF_NONE_MATCH = {
    "name": "If-None-Match",
    "in": "header",
    "description": "The ETag of the copy that you have.",
    "schema": {"type": "string"},
}

blueprint = APIBlueprint("catalogues", __name__, tag="Catalogues")


class CatalogueOptions(Query):
    # Other parameters, such as one that defeats a cache, cannot change what is sent.
    model_config = ConfigDict(extra="ignore")

    format: Literal["json", "xlsx"] = "json"
    """The kind of file."""


@blueprint.get("/v1/catalogues")
@described(blueprint, {200: as_json("CatalogueList", "The catalogues.")})
def list_catalogues() -> Response:
    """The catalogues that a request can name."""
    store = gateway().catalogues
    names = dict.fromkeys((BUILTIN, *store.uploads(caller())))
    summaries = (store.summary(caller(), name) for name in names)
    listing = CatalogueList(catalogues=list(filter(None, summaries)))
    return json_response(listing.model_dump_json().encode())


@blueprint.get("/v1/catalogues/template")
@described(blueprint, {200: body_of("The template.", XLSX)}, public=True)
def get_catalogue_template() -> Response:
    """An empty data sheet for one belt. Filled in, it is a catalogue to upload."""
    return download(blank_data_sheet(), XLSX, "belt.xlsx")


@blueprint.get("/v1/catalogues/<catalogue_id>")
@described(
    blueprint,
    {200: _DOCUMENT} | _UNCHANGED,
    problems=[404],
    query=CatalogueOptions,
    headers=[_IF_NONE_MATCH],
)
def get_catalogue(catalogue_id: str) -> Response:
    """A catalogue, in the form in which one is uploaded.

    The ID is `builtin`, or that of an upload or of a stored job's catalogue.
    """
    return _as_file(catalogue_id, query(CatalogueOptions).format)


@blueprint.get("/v1/catalogues/<catalogue_id>/catalogue.xlsx")
@described(
    blueprint,
    {200: body_of("The whole catalogue.", XLSX)} | _UNCHANGED,
    problems=[404],
    headers=[_IF_NONE_MATCH],
)
def download_catalogue(catalogue_id: str) -> Response:
    """A catalogue as a workbook."""
    return _as_file(catalogue_id, "xlsx")


@blueprint.post("/v1/catalogues")
@described(blueprint, _STORED, body=_UPLOAD)
def upload_catalogue() -> Response:
    """Check and store a catalogue."""
    store = gateway().catalogues
    catalogue = read_catalogue(_uploaded(), partial(store.find, caller()))
    gateway().monitor.require_room()
    store.upload(caller(), catalogue)
    summary = store.summary(caller(), catalogue.id) or summary_of(catalogue)
    response = json_response(summary.model_dump_json().encode(), 201)
    response.headers["Location"] = address(f"/v1/catalogues/{catalogue.id}")
    return response


@blueprint.post("/v1/catalogues/file")
@described(blueprint, _STORED, body=form_of("JSON, a workbook or the filled template."))
def upload_catalogue_file() -> Response:
    """Check and store the catalogue in a file, as `POST /v1/catalogues` does."""
    return upload_catalogue()


@blueprint.delete("/v1/catalogues/<catalogue_id>")
@described(
    blueprint, {204: {"description": "It goes with the last job that used it."}}, problems=[404]
)
def delete_catalogue(catalogue_id: str) -> Response:
    """Delete an uploaded catalogue."""
    if not gateway().catalogues.delete(caller(), catalogue_id):
        raise ProblemError.of("not-found", "You have uploaded no such catalogue.")
    return Response(status=204)


def _as_file(catalogue_id: str, format_: str) -> Response:
    catalogue = gateway().catalogues.find(caller(), catalogue_id)
    if catalogue is None:
        raise ProblemError.of("not-found", "There is no such catalogue.")
    # The ID is the hash of the content, but a later release writes that with more members.
    tag = f"{catalogue.id}-{VERSION}-{format_}"
    if request.if_none_match.contains_weak(tag):
        response = Response(status=304)
    elif format_ == "xlsx":
        response = download(workbook_of(catalogue.document), XLSX, f"catalogue-{catalogue.id}.xlsx")
    else:
        response = json_response(catalogue.document.model_dump_json().encode())
    response.vary.add("Accept-Encoding")
    response.set_etag(tag, weak=True)
    response.headers["Cache-Control"] = "private, no-cache"
    return response


def _uploaded() -> bytes:
    content = b"".join(file_blocks(MOST_CATALOGUE_BYTES))
    if request.mimetype == "multipart/form-data" and request.form:
        raise ProblemError.of("malformed-input", "Upload one file, and no other form field.")
    return content
