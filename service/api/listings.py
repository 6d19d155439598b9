"""A batch's rows and a recalculation's changes: in pages, or as a file."""

import logging
import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import IO, Annotated, Any
from urllib.parse import urlencode

import orjson
from apiflask import APIBlueprint
from flask import Response, request
from pydantic import Field
from redis import RedisError

from schemas.batches import CHANGE_KINDS, TableFormat
from schemas.jobs import JOB_ID, OUTCOMES
from schemas.problems import Problem, ProblemError
from service.api.base_path import address
from service.api.bounds import NoPlaceError
from service.api.context import caller, gateway
from service.api.departure import HAS_LEFT
from service.api.inputs import Query, query
from service.api.openapi import (
    PREFER,
    PROGRESS_ID,
    PROGRESS_NAME,
    Json,
    View,
    as_json,
    body_of,
    described,
)
from service.api.replies import download, json_response, successful_batch
from service.api.sharing import expect_scratch
from service.figures import what_matters
from service.files import blocks
from service.tables.output.findings import findings_of
from service.tables.output.layouts import CHANGES, DRIVES
from service.tables.output.writing import WRITERS, Built, Export, Streamed
from worker.batch.lines import Listing, ListingName
from worker.jobs.records import JobRecord
from worker.jobs.retrying import insist

OUTAGE_S = 20
# More than a usual drive takes in a workbook and in the files from which that is made.
_SCRATCH_BYTES_A_ROW = 1000
_CUT_SHORT = Problem.of("unavailable", "INCOMPLETE: the service failed. Download this again.")
# Nobody reads this reply. Its status is the one that proxies log for the same event.
_LEFT = Problem(type="about:blank", title="Client Closed Request", status=499, detail="")

blueprint = APIBlueprint("listings", __name__, tag="Results of batches")
log = logging.getLogger(__name__)


def _some_of(names: tuple[str, ...]) -> Any:
    one = f"({'|'.join(names)})"
    return Field(pattern=f"^{one}(,{one})*$", max_length=200)


class PageOptions(Query):
    format: TableFormat | None = None
    """Gives everything as one file. Without it, a page of JSON."""
    offset: int = Field(default=0, ge=0, le=10**9)
    """How many to skip, in a page."""
    limit: int = Field(default=100, ge=1, le=1000)
    """The most in a page."""


class RowFilter(Query):
    verdict: Annotated[str, _some_of(OUTCOMES)] | None = None
    """Only these, separated by commas: `pass`, `incomplete`, `fail`, `problem`."""


class ChangeFilter(Query):
    change: Annotated[str, _some_of(CHANGE_KINDS)] | None = None
    """Only these kinds of change, separated by commas."""


class RowOptions(RowFilter, PageOptions):
    pass


class ChangeOptions(ChangeFilter, PageOptions):
    pass


_FILE = body_of(
    "The file. X-Total-Count gives the number of rows.",
    *(writer.media_type for writer in WRITERS.values()),
)


def _page_or_file(schema: str) -> dict[int, Json]:
    reply = as_json(schema, "A page, or the file. X-Total-Count gives the number of rows in all.")
    reply["content"] |= _FILE["content"]
    return {200: reply}


@blueprint.get("/v1/jobs/<job_id>/results")
@described(
    blueprint,
    _page_or_file("RowPage"),
    problems=[400, 404, 409],
    query=RowOptions,
    headers=[PREFER, PROGRESS_ID],
)
def get_results(job_id: str) -> Response:
    """A batch's rows, in input order."""
    options = query(RowOptions)
    return _reply(successful_batch(job_id), "rows", options.verdict, options)


def _file_route(name: str, only: type[Query]) -> Callable[[View], View]:
    """A generated client reads JSON wherever that is offered, so files have routes of their own."""
    describe = described(
        blueprint, {200: _FILE}, problems=[400, 404, 409], query=only, headers=[PREFER, PROGRESS_ID]
    )
    rule = f"/v1/jobs/<job_id>/{name}.<any({','.join(WRITERS)}):extension>"
    return lambda view: blueprint.get(rule)(describe(view))


@_file_route("results", RowFilter)
def download_results(job_id: str, extension: TableFormat) -> Response:
    """A batch's rows as one file: `csv`, `xlsx` or `jsonl`."""
    only = query(RowFilter).verdict
    return _reply(successful_batch(job_id), "rows", only, PageOptions(format=extension))


@blueprint.get("/v1/jobs/<job_id>/findings")
@described(
    blueprint,
    {200: as_json("Findings", "The rows that do not pass.")},
    problems=[404, 409],
    query=Query,
    headers=[PREFER],
)
def get_findings(job_id: str) -> Response:
    """What to do about a batch: the drives that fail, worst first, each with its remedy."""
    query(Query)
    rows = stored_listing(successful_batch(job_id), "rows")
    return json_response(findings_of(rows.entries()).model_dump_json().encode())


@blueprint.get("/v1/jobs/<job_id>/changes")
@described(
    blueprint,
    _page_or_file("ChangePage"),
    problems=[400, 404, 409],
    query=ChangeOptions,
    headers=[PREFER, PROGRESS_ID],
)
def get_changes(job_id: str) -> Response:
    """What a recalculation changed, newly failing drives first."""
    options = query(ChangeOptions)
    return _reply(_recalculation(job_id), "changes", options.change, options)


@_file_route("changes", ChangeFilter)
def download_changes(job_id: str, extension: TableFormat) -> Response:
    """A recalculation's changes as one file: `csv`, `xlsx` or `jsonl`."""
    only = query(ChangeFilter).change
    return _reply(_recalculation(job_id), "changes", only, PageOptions(format=extension))


def _recalculation(job_id: str) -> JobRecord:
    job = successful_batch(job_id)
    if job.kind != "recalculation":
        raise ProblemError.of("wrong-job", "Only a recalculation has changes.")
    return job


@blueprint.get("/v1/jobs/<job_id>/downloads/<name>")
@described(blueprint, {200: as_json("Progress", "Rows done, and in all.")}, problems=[404])
def get_download_progress(job_id: str, name: str) -> Response:
    """How far a workbook has been built.

    `name` is the X-Progress-ID of its request. It is known from the start of the building until a
    minute after its end.
    """
    # Writing a row and compressing it each count as half of it. A full store may note no progress,
    # but still gives the workbook.
    is_possible = JOB_ID.fullmatch(job_id) and re.fullmatch(PROGRESS_NAME, name)
    progress = gateway().downloads.progress(caller(), job_id, name) if is_possible else None
    if progress is None:
        raise ProblemError.of("not-found", "No workbook of this job is built under that name.")
    return json_response(progress.model_dump_json().encode())


def stored_listing(job: JobRecord, name: ListingName, outage_s: float = 0) -> Listing:
    store = gateway().store
    tags = list(store.tags(job, name))

    def read(number: int) -> bytes:
        return insist(lambda: store.packed(job, name, number), outage_s)

    return Listing(name, tags, read)


def _reply(job: JobRecord, name: ListingName, only: str | None, options: PageOptions) -> Response:
    wanted = only.split(",") if only else None
    # A download that has begun cannot answer 503, so it sits out a short outage.
    is_streamed = options.format and isinstance(WRITERS[options.format], Streamed)
    listing = stored_listing(job, name, OUTAGE_S if is_streamed else 0)
    total = listing.count(wanted)
    if options.format:
        response = _file(job, listing, wanted, options.format)
    else:
        lines = islice(listing.lines(wanted, options.offset), options.limit)
        end = options.offset + options.limit
        parameters = options.model_dump(exclude_none=True) | {"offset": end}
        following = address(f"{request.path}?{urlencode(parameters)}")
        page = {name: list(map(orjson.Fragment, lines)), "next": following if end < total else None}
        counts = {"counts": listing.counts()} if name == "changes" else {}
        response = json_response(orjson.dumps(counts | page))
    response.headers["X-Total-Count"] = str(total)
    return response


def _file(
    job: JobRecord, listing: Listing, wanted: list[str] | None, format_: TableFormat
) -> Response:
    facts = [("Job", job.id), ("Catalogue", job.catalogue_id)]
    facts += [("Catalogue's name", str(job.catalogue_title))] if job.catalogue_title else []
    if job.kind == "recalculation":
        facts += what_matters(stored_listing(job, "changes").counts())
    facts += [("Only", ", ".join(wanted))] if wanted else []
    facts += [("Note", warning) for warning in job.warnings]
    layout = DRIVES if listing.name == "rows" else CHANGES
    export = Export(layout, listing.entries(wanted), job.extra_columns, facts, job.unused_columns)
    name, writer = f"{layout.sheet.lower()}-{job.id[:8]}.{format_}", WRITERS[format_]
    if isinstance(writer, Built):
        if layout is DRIVES and job.task == "check":
            export = export._replace(findings=findings_of(listing.entries()))
        build = partial(writer.build, export)
        return built_download(job, build, listing.count(wanted), writer.media_type, name)
    parts = (export._replace(entries=each) for each in listing.portions(wanted, writer.block_rows))
    rest = gateway().table_pool.blocks(partial(writer.lines, part) for part in parts)
    # A failure up to here is still a problem reply.
    first = writer.header(export) or next(rest, b"")
    return download(to_the_end(first, rest), writer.media_type, name)


def built_download(
    job: JobRecord,
    build: Callable[[Callable[[int], None]], IO[bytes]],
    total: int,
    media_type: str,
    file_name: str,
) -> Response:
    """The file is whole before its first byte is sent, so any failure is a problem reply."""
    name = request.headers.get("X-Progress-ID")
    if name and not re.fullmatch(PROGRESS_NAME, name):
        detail = "X-Progress-ID may have at most 64 letters, digits, hyphens and underscores."
        raise ProblemError.of("malformed-input", detail)
    note = gateway().downloads.noter(caller(), job.id, name, total) if name else None
    has_left = request.environ.get(HAS_LEFT)

    def on_progress(done: int) -> None:
        if has_left and has_left():
            raise ProblemError(_LEFT)
        if note:
            note(done)

    expect_scratch(total * _SCRATCH_BYTES_A_ROW)
    on_progress(0)
    file = build(on_progress)
    response = download(blocks(file), media_type, file_name)
    response.content_length = file.seek(0, os.SEEK_END)
    response.call_on_close(file.close)
    return response


def to_the_end(first: bytes, rest: Iterator[bytes]) -> Iterator[bytes]:
    """After a failure that comes too late for a status, a last line says that rows are missing."""
    yield first
    del first  # Or else a slow download would keep it to its end.
    try:
        yield from rest
    except (RedisError, ProblemError, NoPlaceError) as error:
        log.warning("A download was cut short: %s", error)
        yield _CUT_SHORT.to_json() + b"\n"
