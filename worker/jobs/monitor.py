"""What the store tells about itself: room, queues, counters and request rates."""

import time
from contextlib import suppress
from typing import Any, NamedTuple

from redis import Redis
from redis.exceptions import OutOfMemoryError

from schemas.problems import ProblemError
from worker.jobs.records import QUEUES
from worker.jobs.room import DESIGN_SHARE, Room, store_full
from worker.jobs.scripts import PREFIX, Scripts

_FROZEN_HOLDS_FOR_S = 0.5


class QueueState(NamedTuple):
    waiting: int
    oldest_age_s: float


class Snapshot(NamedTuple):
    queues: dict[str, QueueState]
    in_hand: int
    queued_drives: int
    callbacks_due: int
    # By metric name and label values.
    counters: dict[tuple[str, ...], int]
    room: Room


class Monitor:
    def __init__(self, redis: Redis, stated_limit_bytes: int | None = None) -> None:
        self._redis: Any = redis
        self._run = Scripts(redis)
        self._stated_limit_bytes = stated_limit_bytes or 0
        self._frozen_until = 0.0

    def note_timeout(self) -> None:
        self._frozen_until = time.monotonic() + _FROZEN_HOLDS_FOR_S

    def require_not_frozen(self) -> None:
        """Spares queued requests a timeout each, which would add up past two seconds."""
        if time.monotonic() < self._frozen_until:
            raise ProblemError.of("unavailable", "The job store does not answer. Try again.")

    def room(self) -> Room:
        limit, taken, policy = self._run("room", self._stated_limit_bytes)
        return Room(limit, taken, policy.decode())

    def require_room(self) -> None:
        """This reserves nothing. Jobs are admitted by the scripts that record them."""
        room = self.room()
        if room.limit_bytes and not room.free_bytes(DESIGN_SHARE):
            raise store_full()

    def require_ready(self) -> None:
        """Raises unless the store takes writes. A full one counts: deleting is what mends it."""
        with suppress(OutOfMemoryError):
            self._redis.set(f"{PREFIX}ready", 1, px=1)
        self._frozen_until = 0.0

    def messages_waiting(self) -> int:
        return sum(self._redis.llen(queue) for queue in QUEUES)

    def count_request(self, owner: str) -> tuple[int, int]:
        """The owner's requests in the current minute, and the seconds left of it."""
        try:
            count, left_ms = self._run("count_request", owner)
        except OutOfMemoryError:
            return 0, 0  # Reading and deleting must still work.
        return count, left_ms // 1000 + 1

    def snapshot(self) -> Snapshot:
        # Without MULTI, which a full Redis refuses.
        pipeline = self._redis.pipeline(transaction=False)
        pipeline.time().zcard(f"{PREFIX}leases").hvals(f"{PREFIX}queued")
        pipeline.zcard(f"{PREFIX}callbacks").hgetall(f"{PREFIX}metrics")
        for queue in QUEUES:
            waiting = f"{PREFIX}waiting:{queue}"
            pipeline.zcard(waiting).zrange(waiting, 0, 0, withscores=True)
        (seconds, micros), in_hand, queued, callbacks, counters, *rest = pipeline.execute()
        now_s = seconds + micros / 1e6
        queues = {
            queue.removeprefix(PREFIX): QueueState(
                waiting, max(0.0, now_s - oldest[0][1] / 1000) if oldest else 0.0
            )
            for queue, waiting, oldest in zip(QUEUES, rest[::2], rest[1::2], strict=True)
        }
        by_name = {tuple(name.decode().split()): int(value) for name, value in counters.items()}
        return Snapshot(queues, in_hand, sum(map(int, queued)), callbacks, by_name, self.room())
