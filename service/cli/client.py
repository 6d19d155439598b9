"""The commands' client of a running service."""

import json
import os
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar
from urllib.parse import urlsplit

import httpx
from pydantic import ValidationError

from schemas.jobs import ENDED, Job
from schemas.problems import Problem, ProblemError
from schemas.results import DesignResult
from service.cli.exits import CommandError

Value = TypeVar("Value")

_TRIES = 8
_LONGEST_PAUSE_S = 15
# 502 and 504 are a proxy's words for a gateway that is restarting.
_PASSING = (408, 429, 502, 503, 504)
_BROKEN_OFF = (httpx.ReadError, httpx.WriteError, httpx.RemoteProtocolError)
_BLOCK_BYTES = 1024 * 1024


class _OutageError(CommandError):
    """The service stayed away for all the tries."""


class Client:
    def __init__(self, url: str) -> None:
        self._has_connected = False
        key = os.environ.get("BELTSIZER_API_KEY")
        try:
            self._http = httpx.Client(
                base_url=url,
                headers={"Authorization": f"Bearer {key}"} if key else {},
                timeout=httpx.Timeout(600, connect=5),
                # A proxy cannot reach this machine's loopback.
                trust_env=urlsplit(url).hostname not in ("127.0.0.1", "localhost", "::1"),
            )
        except (httpx.InvalidURL, ValueError) as error:
            raise CommandError(f"Cannot use the address or the key: {error}") from None

    def size(self, request: Any) -> DesignResult:
        job = self.finished(self.submit("/v1/designs", lambda: json.dumps(request).encode()))
        if job.result is None:
            raise CommandError("The service gave no result.")
        return job.result

    def upload_catalogue(self, document: bytes) -> str:
        return str(json.loads(self.call("POST", "/v1/catalogues", lambda: document))["id"])

    def download(self, job: Job, link: str, **parameters: str) -> Iterator[bytes]:
        """Gives nothing before the file is whole, so that a broken download can start again."""
        with tempfile.TemporaryFile() as file:

            def keep(response: httpx.Response) -> None:
                file.seek(0)
                file.truncate()
                end = b""
                for block in response.iter_bytes():
                    end = (end + block)[-1000:]
                    file.write(block)
                if end.rstrip().rpartition(b"\n")[2].startswith(b'{"type":"unavailable"'):
                    raise httpx.ReadError("the download was cut short")

            with self._naming(job, link):
                self._exchange(keep, "GET", job.links[link], params=parameters)
            file.seek(0)
            yield from iter(lambda: file.read(_BLOCK_BYTES), b"")

    def submit(
        self, path: str, content: Callable[[], Any], headers: dict[str, str] | None = None
    ) -> Job:
        headers = (headers or {}) | {"Idempotency-Key": str(uuid.uuid4()), "Prefer": "wait=1"}
        return _job(self.call("POST", path, content, headers=headers))

    def look(self, job: Job) -> Job:
        with self._naming(job, "self"):
            return _job(self.call("GET", job.links["self"], headers={"Prefer": "wait=0.4"}))

    def finished(self, job: Job, on_progress: Callable[[int, int], None] = lambda *_: None) -> Job:
        """Waits for the job; raises unless it is successful."""
        while job.status not in ENDED:
            if job.progress:
                on_progress(job.progress.done, job.progress.total)
            time.sleep(0.05)
            job = self.look(job)
        if job.problem:
            raise ProblemError(job.problem)
        if job.status == "dismissed":
            raise CommandError("The job was cancelled.")
        return job

    def call(
        self, method: str, path: str, content: Callable[[], Any] = lambda: None, **options: Any
    ) -> bytes:
        """The body of a successful response."""
        return self._exchange(httpx.Response.read, method, path, content, **options)

    def _exchange(
        self,
        read: Callable[[httpx.Response], Value],
        method: str,
        path: str,
        content: Callable[[], Any] = lambda: None,
        **options: Any,
    ) -> Value:
        """Tries again while the service is busy or away. Every request here is safe to repeat."""
        for tried in range(1, _TRIES + 1):
            asked = ""
            try:
                with self._http.stream(method, path, content=content(), **options) as response:
                    self._has_connected = True
                    if response.is_success:
                        return read(response)
                    response.read()
                failure, asked = _refusal(response), response.headers.get("Retry-After", "")
                if response.status_code not in _PASSING:
                    raise failure
            except httpx.HTTPError as error:
                host = self._http.base_url.netloc.decode()
                failure = _OutageError(f"Cannot reach the service at {host}: {error}")
                self._has_connected |= isinstance(error, _BROKEN_OFF)
                if not self._has_connected:  # More likely a wrong address than a restart.
                    raise failure from None
            if tried < _TRIES:
                own_pause_s = min(2 ** (tried - 1), _LONGEST_PAUSE_S)
                time.sleep(min(int(asked), 60) if asked.isdecimal() else own_pause_s)
        raise failure

    @contextmanager
    def _naming(self, job: Job, link: str) -> Iterator[None]:
        """The job outlives an outage, so the user must be able to find it."""
        try:
            yield
        except (_OutageError, ProblemError) as error:
            if isinstance(error, ProblemError) and error.problem.status not in _PASSING:
                raise
            address = self._http.build_request("GET", job.links[link]).url.copy_with(userinfo=b"")
            raise CommandError(f"{error}\nThe service keeps job {job.id}: {address}") from None


def _job(body: bytes) -> Job:
    try:
        return Job.model_validate_json(body)
    except ValidationError:
        raise CommandError("The address does not answer as beltsizer does.") from None


def _refusal(response: httpx.Response) -> Exception:
    try:
        return ProblemError(Problem.model_validate_json(response.content))
    except ValidationError:
        kind = _OutageError if response.is_server_error else CommandError
        return kind(f"The service answered {response.status_code} {response.reason_phrase}.")
