"""The worker process: Celery's pool, with recovery and a heartbeat beside it."""

import gc
import logging
import os
import socket
import warnings
from collections.abc import Callable
from typing import Any

from celery import bootsteps, signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from celery.worker import state
from redis import RedisError

from worker.catalogue import builtin_catalogue
from worker.jobs.catalogues import CatalogueStore
from worker.jobs.connection import connect, primary_of
from worker.jobs.monitor import Monitor
from worker.jobs.primary import NotPrimaryError
from worker.jobs.queues import TASK_NAME, Publisher, make_celery
from worker.jobs.settings import Settings
from worker.jobs.store import JobStore
from worker.jobs.tasks import Work
from worker.sizing import IS_COMPILED

log = logging.getLogger(__name__)


class Upkeep:
    """Runs on the consumer's own event loop, so it stops when the consumer does."""

    def __init__(self, store: JobStore, monitor: Monitor, settings: Settings) -> None:
        self._store, self._monitor, self._settings = store, monitor, settings
        self._publish = Publisher(settings)
        self._tasks_seen = 0

    def __call__(self) -> None:
        try:
            for unit in self._store.recover():
                self._publish(unit)
            if self._settings.heartbeat_file and self._is_consuming():
                self._settings.heartbeat_file.touch()
        except RedisError as error:
            log.warning("Recovery cannot reach Redis: %s", error)

    def _is_consuming(self) -> bool:
        """It took a task since the last look, has one in hand, or there is none to take."""
        before, self._tasks_seen = self._tasks_seen, state.all_total_count[0]
        busy = self._tasks_seen > before or bool(state.active_requests)
        return busy or self._monitor.messages_waiting() == 0


def _leave_alone_once_lost(channel: Any) -> None:
    """Celery 5.7 dies of handing back, or acknowledging, a message on a channel it has lost.

    Neither is needed: the visibility timeout and recovery bring such a message back.
    """

    def while_open(action: Callable[..., None]) -> Callable[..., None]:
        return lambda *arguments, **options: (
            None if channel.closed else action(*arguments, **options)
        )

    channel.do_restore = False
    channel.basic_ack = while_open(channel.basic_ack)
    channel.basic_reject = while_open(channel.basic_reject)


def run_worker(settings: Settings) -> int:
    """Work until SIGTERM, finish the tasks in hand, and give the exit code."""
    redis, primary = connect(settings), primary_of(settings)
    store = JobStore(redis, settings)
    work = Work(store, CatalogueStore(redis, settings), settings, Publisher(settings))
    upkeep = Upkeep(store, Monitor(redis), settings)

    def work_on(job_id: str, number: int) -> None:
        work.while_brief(job_id, number)

    def keep_up(consuming_since_epoch: int) -> None:
        upkeep()
        if primary.epoch != consuming_since_epoch:
            # Waiting for a message where none will come is no error, so Celery needs telling.
            raise NotPrimaryError("The primary may have changed.")

    class UpkeepStep(bootsteps.StartStopStep):  # type: ignore[misc]
        requires = ("celery.worker.consumer.tasks:Tasks",)
        entry: Any = None

        def start(self, consumer: Any) -> None:
            _leave_alone_once_lost(consumer.task_consumer.channel)
            self.entry = consumer.timer.call_repeatedly(
                settings.recovery_interval_s, keep_up, (primary.epoch,)
            )

        def stop(self, consumer: Any) -> None:
            if self.entry:
                self.entry.cancel()

    app = make_celery(settings, consuming=True)
    app.task(work_on, name=TASK_NAME)
    app.steps["consumer"].add(UpkeepStep)
    # A receiver tells Celery that logging is set up already.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    # Celery warns of root because of pickle, which this worker does not accept.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    # And, at each lost connection, of a setting that is chosen on purpose.
    warnings.filterwarnings("ignore", category=CPendingDeprecationWarning)

    log.info("The engine is %s", "compiled" if IS_COMPILED else "plain Python, which is slower")
    # Loaded before the fork, and hidden from the collector, so that the pool shares it.
    builtin_catalogue()
    gc.freeze()
    worker = app.Worker(
        hostname=f"beltsizer-{os.getpid()}@{socket.gethostname()}",
        concurrency=settings.concurrency,
        pool="prefork",
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return int(worker.exitcode or 0)
