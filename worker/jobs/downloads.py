"""How far a workbook has been built, noted by one gateway so that any other can tell."""

import logging
import time
from collections.abc import Callable
from typing import Any

import orjson
from redis import Redis, RedisError

from schemas.jobs import Progress
from worker.jobs.records import STORED_FORMAT
from worker.jobs.scripts import PREFIX
from worker.jobs.stored_records import require_known_format

_KEPT_S = 60
_BETWEEN_NOTES_S = 0.25
# A store that does not answer costs the download a time-out for each try.
_AFTER_FAILURE_S = 10

log = logging.getLogger(__name__)


class Downloads:
    """`name` is the caller's choice, and holds no colon."""

    def __init__(self, redis: Redis) -> None:
        self._redis: Any = redis

    def noter(self, owner: str, job_id: str, name: str, total: int) -> Callable[[int], None]:
        """A function of the rows done. It may be called often, and never fails."""
        due, noted = 0.0, None

        def note(done: int) -> None:
            nonlocal due, noted
            if done == noted or (time.monotonic() < due and done < total):
                return
            record = orjson.dumps({"format": STORED_FORMAT, "done": done, "total": total})
            pause_s = _BETWEEN_NOTES_S
            try:
                self._redis.set(_key(owner, job_id, name), record, ex=_KEPT_S)
            except RedisError as error:
                log.warning("A download's progress was not noted: %s", error)
                pause_s = _AFTER_FAILURE_S
            due, noted = time.monotonic() + pause_s, done

        return note

    def progress(self, owner: str, job_id: str, name: str) -> Progress | None:
        stored = self._redis.get(_key(owner, job_id, name))
        if stored is None:
            return None
        record = orjson.loads(stored)
        require_known_format(record["format"])
        return Progress(done=record["done"], total=record["total"])


def _key(owner: str, job_id: str, name: str) -> str:
    return f"{PREFIX}download:{owner}:{job_id}:{name}"
