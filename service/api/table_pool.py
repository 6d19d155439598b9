"""Processes that write the blocks of a large download side by side."""

import logging
import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing.util import Finalize
from threading import BoundedSemaphore

from service.processes import die_with_parent

Task = Callable[[], bytes]

# Each holds a block for every process. Further downloads are written by their own threads.
_MOST_DOWNLOADS = 4
# A process that is killed while it answers leaves the pool waiting for ever.
_PATIENCE_S = 30

log = logging.getLogger(__name__)


class TablePool:
    """Only a help: a block that it does not deliver is written by the thread that asked."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._processes, self._room = 0, BoundedSemaphore(_MOST_DOWNLOADS)

    def start(self, processes: int) -> None:
        """Call before any thread starts. Forked, they share the memory that is loaded by then."""
        if processes < 2 or sys.platform != "linux":
            return
        try:
            pool = ProcessPoolExecutor(processes, multiprocessing.get_context("fork"), _prepare)
            pool.submit(bytes).result()
        except (OSError, NotImplementedError, BrokenProcessPool) as error:
            log.warning("Downloads get no processes, and so are slower: %s", error)
            _end_children()
            return
        # A server process waits for its children before the usual exit handlers would end them.
        Finalize(None, _end_children, exitpriority=100)
        self._pool, self._processes = pool, processes

    def blocks(self, tasks: Iterable[Task]) -> Iterator[bytes]:
        """In the order of the tasks, which must pickle."""
        if self._pool is None or not self._room.acquire(blocking=False):
            yield from (task() for task in tasks)
            return
        try:
            pending = deque[tuple[Task, Future[bytes] | None]]()
            for task in tasks:
                pending.append((task, self._submit(task)))
                if len(pending) > self._processes + 1:
                    yield self._result(*pending.popleft())
            while pending:
                yield self._result(*pending.popleft())
        finally:
            self._room.release()

    def _submit(self, task: Task) -> Future[bytes] | None:
        if pool := self._pool:
            with suppress(BrokenProcessPool):
                return pool.submit(task)
        return None

    def _result(self, task: Task, future: Future[bytes] | None) -> bytes:
        if future and self._pool:
            with suppress(BrokenProcessPool, TimeoutError):
                return future.result(_PATIENCE_S)
        if pool := self._pool:
            log.warning("A download process has died or hangs. Until a restart, none is used.")
            self._pool = None
            _end_children()
            # Or else the pool's own thread would wait for the rest of an answer, also at exit.
            pool._result_queue._writer.close()  # type: ignore[attr-defined]
        return task()


def _prepare() -> None:
    die_with_parent()
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, signal.SIG_DFL)


def _end_children() -> None:
    for child in multiprocessing.active_children():
        child.kill()
