"""The service's routes as typed methods."""

import json
from collections.abc import Callable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel

from schemas.batches import BatchRow, DecimalMarkName, TableFormat
from schemas.jobs import JOB_ID, Job
from schemas.problems import ProblemError, quoted
from schemas.requests import DesignRequest
from schemas.results import DesignResult
from service.client.connection import TRIES, Connection, parsed
from service.client.errors import ServiceError
from service.client.forms import form_of


class Client:
    """A client of the service at `url`. The key is `api_key`, or else `BELTSIZER_API_KEY`.

    A call is tried up to `tries` times while the service is busy or away, and never makes two
    jobs. A refusal or a failed job raises `ProblemError`; no answer raises `ServiceError`.
    Wherever a method takes a job, its ID will do.
    """

    def __init__(self, url: str, *, api_key: str | None = None, tries: int = TRIES) -> None:
        self._connection = Connection(url, api_key, tries)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def size(
        self, request: DesignRequest | Mapping[str, Any], *, timeout_s: float | None = None
    ) -> DesignResult:
        """Submits one design, and waits for its result."""
        return self.result(self.submit(request), timeout_s=timeout_s)

    def submit(
        self, request: DesignRequest | Mapping[str, Any], *, idempotency_key: str | None = None
    ) -> Job:
        """Starts one design. A key of your own gives the same job even to another process."""
        body = _json_of(request)
        return self._connection.submit("/v1/designs", lambda: body, key=idempotency_key)

    def submit_batch(
        self,
        file: str | PathLike[str],
        *,
        catalogue: str | None = None,
        columns: Mapping[str, Any] | None = None,
        carry: list[str] | None = None,
        sheet: str | None = None,
        decimal: DecimalMarkName | None = None,
        encoding: str | None = None,
        idempotency_key: str | None = None,
    ) -> Job:
        """Starts a table of drives. The options are those of `POST /v1/batches`."""
        mapping = None if columns is None else _json_of(columns).decode()
        reading = {"columns": mapping, "sheet": sheet, "decimal": decimal, "encoding": encoding}
        form = form_of(Path(file), carry or (), None, catalogue=catalogue, **reading)
        return self._connection.submit("/v1/batches", *form, key=idempotency_key)

    def upload_catalogue(self, source: str | PathLike[str] | Mapping[str, Any]) -> str:
        """Stores a mapping, a JSON file or a workbook, and gives the ID for `catalogue`."""
        body = _json_of(source) if isinstance(source, Mapping) else Path(source).read_bytes()
        return self._connection.upload_catalogue(body)

    def job(self, job: Job | str) -> Job:
        """The job as it stands, ended or not."""
        return parsed(Job, self._connection.call("GET", _path_of(job)))

    def wait(
        self,
        job: Job | str,
        *,
        timeout_s: float | None = None,
        on_progress: Callable[[int, int], None] = lambda done, total: None,
    ) -> Job:
        """The job once it is successful. The time is checked between looks at the job."""
        known = job if isinstance(job, Job) else self.job(job)
        return self._connection.finished(known, on_progress, timeout_s)

    def result(self, job: Job | str, *, timeout_s: float | None = None) -> DesignResult:
        """Waits for a design's result."""
        ended = self.wait(job, timeout_s=timeout_s)
        return ended.result or parsed(
            DesignResult, self._connection.call("GET", f"{_path_of(ended)}/result")
        )

    def rows(self, job: Job | str) -> Iterator[BatchRow]:
        """Waits for a batch, and gives its drives in the file's order."""
        rest = b""
        for block in self._results(job, "jsonl"):
            *lines, rest = (rest + block).split(b"\n")
            yield from (parsed(BatchRow, line) for line in lines)
        if rest:
            yield parsed(BatchRow, rest)

    def table(self, job: Job | str, format: TableFormat = "xlsx") -> bytes:
        """Waits for a batch, and gives its results as a file."""
        return b"".join(self._results(job, format))

    def report(self, job: Job | str, *, index: int | None = None) -> bytes:
        """Waits for the job, and gives the PDF report. `index` names a batch's row, from 0."""
        return self._document(job, "report.pdf", index)

    def drawing(self, job: Job | str, *, index: int | None = None) -> bytes:
        """As `report`, for the SVG drawing."""
        return self._document(job, "drawing.svg", index)

    def dxf(self, job: Job | str, *, index: int | None = None) -> bytes:
        """As `report`, for the DXF drawing."""
        return self._document(job, "drawing.dxf", index)

    def _document(self, job: Job | str, name: str, index: int | None) -> bytes:
        row = {} if index is None else {"index": index}
        return self._connection.call("GET", f"{_path_of(self.wait(job))}/{name}", params=row)

    def _results(self, job: Job | str, format: TableFormat) -> Iterator[bytes]:
        ended = self.wait(job)
        if ended.kind == "design":
            raise ProblemError.of("wrong-job", "A design has no rows. Ask for its result.")
        if "results" not in ended.links:
            raise ServiceError("The service gave no results.", ended.id)
        return self._connection.download(ended, "results", format=format)


def _path_of(job: Job | str) -> str:
    job_id = job.id if isinstance(job, Job) else job
    if not JOB_ID.fullmatch(job_id):
        raise ProblemError.of("not-found", f"{quoted(job_id)} is not the ID of a job.")
    return f"/v1/jobs/{job_id}"


def _json_of(value: object) -> bytes:
    return json.dumps(value, default=_plain).encode()


def _plain(value: object) -> dict[str, Any]:
    if isinstance(value, BaseModel):
        # A default that was sent would count as stated, and not be shown as an assumption.
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, Mapping):
        return dict(value)
    raise ProblemError.of("malformed-input", f"{quoted(value)} cannot be sent as JSON.")
