"""The commands' client of a running service."""

import json
import os
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import httpx
from pydantic import ValidationError

from schemas.jobs import ENDED, Job
from schemas.problems import Problem, ProblemError
from schemas.results import DesignResult
from service.cli.exits import CommandError

_TRIES = 8


class Client:
    def __init__(self, url: str) -> None:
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
        with self.call("POST", "/v1/catalogues", lambda: document) as response:
            return str(json.loads(response.read())["id"])

    def download(self, path: str, **parameters: str) -> Iterator[bytes]:
        """Raises at the end if the service says that it cut the file short."""
        end = b""
        with self.call("GET", path, params=parameters) as response:
            for block in response.iter_bytes():
                end = (end + block)[-1000:]
                yield block
        if end.rstrip().rpartition(b"\n")[2].startswith(b'{"type":"unavailable"'):
            raise CommandError("The download was cut short. Try again.")

    def submit(
        self, path: str, content: Callable[[], Any], headers: dict[str, str] | None = None
    ) -> Job:
        headers = (headers or {}) | {"Idempotency-Key": str(uuid.uuid4()), "Prefer": "wait=1"}
        with self.call("POST", path, content, headers=headers) as response:
            return _job(response)

    def look(self, job: Job) -> Job:
        with self.call("GET", job.links["self"], headers={"Prefer": "wait=0.4"}) as response:
            return _job(response)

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

    @contextmanager
    def call(
        self, method: str, path: str, content: Callable[[], Any] = lambda: None, **options: Any
    ) -> Iterator[httpx.Response]:
        """A successful response, still to be read. Tries again while the service is busy."""
        try:
            for tries_left in reversed(range(_TRIES)):
                with self._http.stream(method, path, content=content(), **options) as response:
                    if response.is_success:
                        yield response
                        return
                    response.read()
                if response.status_code not in (429, 503) or not tries_left:
                    raise _refusal(response)
                pause = response.headers.get("Retry-After", "")
                time.sleep(min(int(pause), 60) if pause.isdigit() else 1)
        except httpx.HTTPError as error:
            host = self._http.base_url.netloc.decode()
            raise CommandError(f"Cannot reach the service at {host}: {error}") from None


def _job(response: httpx.Response) -> Job:
    try:
        return Job.model_validate_json(response.read())
    except ValidationError:
        raise CommandError("The address does not answer as beltsizer does.") from None


def _refusal(response: httpx.Response) -> Exception:
    try:
        return ProblemError(Problem.model_validate_json(response.content))
    except ValidationError:
        return CommandError(
            f"The service answered {response.status_code} {response.reason_phrase}."
        )
