"""The job store. The record is the truth; a queue message only says where to look.

Each change is one Lua script, so that no crash leaves half of it. `scripts/common.lua` lists
the keys.
"""

import hashlib
import secrets
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal

import orjson
import zstandard
from redis import Redis

from schemas.jobs import OUTCOMES, JobKind
from schemas.problems import Problem, ProblemError
from worker.batch.lines import Lines, ListingName
from worker.jobs.records import (
    BATCH_QUEUE,
    DESIGN_QUEUE,
    QUEUES,
    STORED_FORMAT,
    Claim,
    DueCallback,
    JobRecord,
    Submission,
    Unit,
)
from worker.jobs.scripts import PREFIX, Scripts
from worker.jobs.settings import Settings

_RECORD_FIELDS = (
    *("format", "kind", "status", "owner", "catalogue", "created", "started", "finished"),
    *("expires", "done", "total", "units", "notes", "result", "problem"),
    *(f"count:{outcome}" for outcome in OUTCOMES),
)
# Under the socket timeout, so that a wait still notices a frozen Redis.
_BLOCK_MS = 500
_RECOVERED_AT_ONCE = 500
_TAGS_AT_ONCE = 256


class CatalogueMissingError(LookupError):
    """Store the catalogue for this owner, then try again."""


class JobStore:
    def __init__(self, redis: Redis, settings: Settings) -> None:
        self._redis: Any = redis
        self._settings = settings
        self._run = Scripts(redis)

    # Accepting work

    def submit_design(
        self, submission: Submission, catalogue_id: str, request_json: bytes
    ) -> tuple[str, Unit | None]:
        """The job's ID, and the unit to publish unless this repeats an earlier submission."""
        new_id = _new_id()
        job_id = self._answer(
            "submit_design",
            new_id,
            *self._terms(submission, catalogue_id),
            DESIGN_QUEUE,
            self._settings.max_queued_drives,
            request_json,
        )
        return job_id, Unit(job_id, 0, DESIGN_QUEUE) if job_id == new_id else None

    def open_batch(
        self, submission: Submission, kind: JobKind, catalogue_id: str
    ) -> tuple[str, bool]:
        """The job's ID, and whether it is new. A new one stays hidden until `accept_batch`."""
        new_id = _new_id()
        job_id = self._answer("open_batch", new_id, kind, *self._terms(submission, catalogue_id))
        return job_id, job_id == new_id

    def add_chunk(
        self, job_id: str, catalogue_ids: Sequence[str], drives: int, chunk: bytes
    ) -> Unit:
        most = self._settings.max_queued_drives
        number = self._answer(
            "add_chunk", job_id, " ".join(catalogue_ids), BATCH_QUEUE, most, drives, chunk
        )
        return Unit(job_id, int(number), BATCH_QUEUE)

    def accept_batch(
        self,
        job_id: str,
        submission: Submission,
        catalogue_ids: Sequence[str],
        units: int,
        notes: Mapping[str, list[str]],
    ) -> str:
        """The job's ID, or that of an equal submission that got in first."""
        return self._answer(
            "accept_batch",
            job_id,
            " ".join(catalogue_ids),
            *_idempotency(submission),
            units,
            orjson.dumps(notes),
        )

    def discard_upload(self, job_id: str, owner: str) -> None:
        self._run("delete", job_id, owner, 1)

    def delete(self, job_id: str, owner: str) -> Literal["missing", "dismissed", "removed"]:
        return self._run("delete", job_id, owner, 0).decode()  # type: ignore[no-any-return]

    def _terms(self, submission: Submission, catalogue_id: str) -> tuple[str | int, ...]:
        return (
            submission.owner,
            catalogue_id,
            submission.request_id,
            submission.callback_url,
            round(self._settings.result_ttl_s * 1000),
            *_idempotency(submission),
        )

    def _answer(self, script: str, *arguments: str | int | bytes) -> str:
        outcome, *value = (part.decode() for part in self._run(script, *arguments))
        match outcome:
            case "no-catalogue":
                raise CatalogueMissingError
            case "abandoned":
                raise ProblemError.of("unavailable", "The upload was interrupted. Send it again.")
            case "reused":
                raise ProblemError.of(
                    "idempotency-key-reused",
                    "This Idempotency-Key came with another request before. Use a new key.",
                )
            case "over-quota":
                raise self._over_quota("Let a job end, or cancel one.")
        return str(value[0])

    def require_within_quota(self, drives: int) -> None:
        """A batch above the quota is refused, however fast the workers drain it."""
        if drives > self._settings.max_queued_drives:
            raise self._over_quota("Split the batch.")

    def _over_quota(self, remedy: str) -> ProblemError:
        most = self._settings.max_queued_drives
        detail = f"At most {most:,} of your drives may wait at once. {remedy}"
        return ProblemError.of("too-many-requests", detail)

    # Working

    def claim(self, job_id: str, number: int) -> Claim | None:
        """None if the unit is finished, or its job is gone."""
        reply = self._run("claim", job_id, number, round(self._settings.lease_s * 1000))
        if reply is None:
            return None
        kind, owner, request_id, catalogue_id = (part.decode() for part in reply[:4])
        payload, attempt, suspects = reply[4:]
        rows = [int(row) for row in suspects.split()]
        return Claim(kind, owner, request_id, catalogue_id, payload, attempt, rows)

    def mark_row(self, job_id: str, number: int, row: int) -> None:
        self._run("mark_row", job_id, number, row)

    def finish_design(self, job_id: str, outcome: str, document_json: bytes) -> bool:
        """False if another attempt got there first."""
        if outcome == "problem":
            return self._finish(job_id, 0, {outcome: 1}, "problem", document_json)
        return self._finish(job_id, 0, {outcome: 1}, "result", zstandard.compress(document_json, 1))

    def finish_chunk(
        self,
        job_id: str,
        number: int,
        counts: Mapping[str, int],
        listings: Mapping[ListingName, Lines],
    ) -> bool:
        fields: list[str | bytes] = []
        for name, (tags, packed) in listings.items():
            fields += [f"{name}:tags:{number}", tags, f"{name}:{number}", packed]
        return self._finish(job_id, number, counts, *fields)

    def _finish(
        self, job_id: str, number: int, counts: Mapping[str, int], *fields: str | bytes
    ) -> bool:
        ordered = (counts.get(outcome, 0) for outcome in OUTCOMES)
        return bool(self._run("finish", job_id, number, *ordered, *fields))

    def give_up(self, job_id: str, number: int, problem: Problem) -> None:
        self._run("give_up", job_id, number, problem.to_json())

    def recover(self) -> list[Unit]:
        """The units whose message or worker is lost. The caller publishes them again."""
        grace_ms = round(2000 * self._settings.recovery_interval_s)
        units = []
        for entry in self._run("recover", grace_ms, _RECOVERED_AT_ONCE, *QUEUES):
            queue, unit = entry.decode().split()
            job_id, number = unit.split(":")
            units.append(Unit(job_id, int(number), queue))
        return units

    def claim_callback(self, lease_s: float) -> DueCallback | None:
        reply = self._run("claim_callback", round(lease_s * 1000))
        return DueCallback(reply[0].decode(), reply[1].decode(), reply[2]) if reply else None

    def settle_callback(self, job_id: str, outcome: str, retry_in_s: float) -> None:
        self._run("settle_callback", job_id, outcome, round(retry_in_s * 1000))

    # Reading

    def get(self, job_id: str, owner: str | None) -> JobRecord | None:
        """None for a job that is unknown, expired, or another owner's."""
        values = self._redis.hmget(_job_key(job_id), _RECORD_FIELDS)
        stored = dict(zip(_RECORD_FIELDS, values, strict=True))
        if stored["status"] is None or owner not in (None, stored["owner"].decode()):
            return None
        require_known_format(stored["format"])
        return _record(job_id, stored)

    def wait(self, job_id: str, owner: str, seconds: float) -> JobRecord | None:
        """The job once it has ended, or as it is when the time is up."""
        deadline = time.monotonic() + seconds
        while True:
            left_ms = int((deadline - time.monotonic()) * 1000)
            if left_ms > 0:
                self._redis.xread({f"{PREFIX}ended:{job_id}": 0}, block=min(left_ms, _BLOCK_MS))
            record = self.get(job_id, owner)
            if record is None or record.has_ended or left_ms <= _BLOCK_MS:
                return record

    def tags(self, job: JobRecord, listing: ListingName) -> Iterator[bytes]:
        """Each chunk's tags, in order."""
        for first in range(0, job.units, _TAGS_AT_ONCE):
            numbers = range(first, min(first + _TAGS_AT_ONCE, job.units))
            fields = [f"{listing}:tags:{number}" for number in numbers]
            yield from map(_present, self._redis.hmget(_job_key(job.id), fields))

    def packed(self, job: JobRecord, listing: ListingName, number: int) -> bytes:
        return _present(self._redis.hget(_job_key(job.id), f"{listing}:{number}"))


def require_known_format(stored: bytes) -> None:
    if int(stored) > STORED_FORMAT:
        raise ProblemError.of("unavailable", "A newer release stored this. Try again shortly.")


def _present(value: bytes | None) -> bytes:
    if value is None:
        raise ProblemError.of("not-found", "The job expired or was removed while it was read.")
    return value


def _new_id() -> str:
    return secrets.token_hex(16)


def _job_key(job_id: str) -> str:
    return f"{PREFIX}job:{job_id}"


def _idempotency(submission: Submission) -> tuple[str, str]:
    key = submission.idempotency_key
    return key and hashlib.sha256(key.encode()).hexdigest(), submission.fingerprint


def _record(job_id: str, stored: dict[str, Any]) -> JobRecord:
    def time_of(field: str) -> int | None:
        return None if stored[field] is None else int(stored[field])

    return JobRecord(
        id=job_id,
        kind=stored["kind"].decode(),
        status=stored["status"].decode(),
        owner=stored["owner"].decode(),
        catalogue_id=stored["catalogue"].decode(),
        created_ms=int(stored["created"]),
        started_ms=time_of("started"),
        finished_ms=time_of("finished"),
        expires_ms=time_of("expires"),
        done=int(stored["done"]),
        total=int(stored["total"]),
        units=int(stored["units"]),
        counts={outcome: int(stored[f"count:{outcome}"] or 0) for outcome in OUTCOMES},
        result_json=stored["result"] and zstandard.decompress(stored["result"]),
        problem_json=stored["problem"],
        **orjson.loads(stored["notes"] or b"{}"),
    )
