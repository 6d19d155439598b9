"""What the job store takes and gives."""

from dataclasses import dataclass, field
from typing import NamedTuple

from schemas.jobs import ENDED, JobKind, JobStatus
from schemas.requests import Task
from worker.batch.entries import STORED_FORMAT as STORED_FORMAT
from worker.catalogue.title import Title

DESIGN_QUEUE = "beltsizer:designs"
BATCH_QUEUE = "beltsizer:batches"
# In the order in which workers look at them.
QUEUES = (DESIGN_QUEUE, BATCH_QUEUE)

# Of the histogram of job times.
JOB_BUCKETS_MS = (5, 10, 25, 50, 100, 250, 1000, 5000, 15_000, 60_000, 300_000, 1_800_000)


class Unit(NamedTuple):
    """A message: a token that is good for one turn, at whichever design or chunk is next.

    Its `job_id` is then a name of its own. Only a message of format 1 names a job and a chunk.
    """

    job_id: str
    number: int
    queue: str


@dataclass(frozen=True)
class Submission:
    """Who asks for a job, and on what terms."""

    owner: str
    request_id: str = ""
    callback_url: str = ""
    idempotency_key: str = ""
    # A hash of all that the caller sent: a repeat must match it.
    fingerprint: str = ""


@dataclass(frozen=True)
class JobRecord:
    """Times are in milliseconds since 1970, by Redis's clock."""

    id: str
    kind: JobKind
    status: JobStatus
    owner: str
    catalogue_id: str
    created_ms: int
    started_ms: int | None
    finished_ms: int | None
    expires_ms: int | None
    done: int
    total: int
    units: int
    counts: dict[str, int]
    warnings: list[str] = field(default_factory=list)
    extra_columns: list[str] = field(default_factory=list)
    result_json: bytes | None = None
    problem_json: bytes | None = None
    unused_columns: list[str] = field(default_factory=list)
    # None in format 1.
    stored_bytes: int | None = None
    task: Task = "design"
    # Of a batch or a recalculation, from format 3 on.
    catalogue_title: Title | None = None

    @property
    def has_ended(self) -> bool:
        return self.status in ENDED


class Claim(NamedTuple):
    """A unit that a worker has taken."""

    kind: JobKind
    owner: str
    request_id: str
    catalogue_id: str
    payload: bytes
    attempt: int
    # The row that was in hand each time an earlier attempt died.
    suspect_rows: list[int]
    job_id: str
    number: int
    # The rows that earlier turns have sized, if the chunk was too slow for one.
    part: bytes


class Turn(NamedTuple):
    # None if there was nothing to take.
    claim: Claim | None
    # To be published, so that the work that still waits gets its turns.
    tokens: list[Unit]


class DueCallback(NamedTuple):
    job_id: str
    url: str
    attempt: int
