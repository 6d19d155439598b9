"""Accepting jobs: the record first, then the message."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import TypeVar

from redis import RedisError

from schemas.jobs import JobKind
from schemas.requests import DesignRequest
from worker.batch.chunks import Chunk
from worker.jobs.catalogues import CatalogueStore
from worker.jobs.monitor import Monitor
from worker.jobs.records import Submission, Unit
from worker.jobs.store import CatalogueMissingError, JobStore
from worker.sizing.belts.catalogue import Catalogue

Value = TypeVar("Value")


class Intake:
    def __init__(
        self,
        store: JobStore,
        catalogues: CatalogueStore,
        monitor: Monitor,
        publish: Callable[[Unit], None],
    ) -> None:
        self._store, self._catalogues = store, catalogues
        self._monitor, self._publish = monitor, publish

    def design(self, submission: Submission, request: DesignRequest, catalogue: Catalogue) -> str:
        self._monitor.require_room()
        request_json = request.model_dump_json(exclude_none=True).encode()
        job_id, unit = self._using(
            submission.owner,
            [catalogue],
            lambda: self._store.submit_design(submission, catalogue.id, request_json),
        )
        if unit:
            self._publish(unit)
        return job_id

    def batch(
        self,
        submission: Submission,
        kind: JobKind,
        catalogue: Catalogue,
        chunks: Iterable[Chunk],
        notes: Mapping[str, list[str]],
    ) -> str:
        """Workers start on each chunk as it comes, but the job exists only once all are in.

        `notes` is read after the last chunk, so a reader may add to it as it goes.
        """
        self._monitor.require_room()
        job_id, is_new = self._store.open_batch(submission, kind, catalogue.id)
        if not is_new:
            return job_id
        try:
            used, units, drives = {catalogue.id: catalogue}, 0, 0
            for chunk in chunks:
                drives += chunk.drives
                self._store.require_within_quota(drives)
                used |= {each.id: each for each in chunk.catalogues}
                self._add(job_id, submission.owner, used, chunk)
                units += 1
            accepted_id = self._store.accept_batch(job_id, submission, list(used), units, notes)
        except RedisError:
            raise  # The upload expires by itself; another call would only delay the answer.
        except BaseException:
            self._discard(job_id, submission.owner)
            raise
        if accepted_id != job_id:
            self._discard(job_id, submission.owner)
        return accepted_id

    def _add(self, job_id: str, owner: str, used: dict[str, Catalogue], chunk: Chunk) -> None:
        self._monitor.require_room()
        unit = self._using(
            owner,
            used.values(),
            lambda: self._store.add_chunk(job_id, list(used), chunk.drives, chunk.payload),
        )
        self._publish(unit)

    def _discard(self, job_id: str, owner: str) -> None:
        with suppress(RedisError):
            self._store.discard_upload(job_id, owner)

    def _using(
        self, owner: str, catalogues: Iterable[Catalogue], record: Callable[[], Value]
    ) -> Value:
        try:
            return record()
        except CatalogueMissingError:
            for catalogue in catalogues:
                self._catalogues.keep_for_job(owner, catalogue)
            return record()
