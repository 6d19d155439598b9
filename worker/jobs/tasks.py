"""What a worker does with a message. Safe to run any number of times."""

import logging
import time
from collections.abc import Callable
from typing import TypeVar

from schemas.json_text import parse_json
from schemas.problems import Problem
from worker.batch.chunks import Pace, Watch, run_chunk
from worker.batch.outcomes import outcome_of
from worker.jobs.catalogues import CatalogueStore
from worker.jobs.logs import logging_context
from worker.jobs.records import Claim, Unit
from worker.jobs.retrying import insist
from worker.jobs.settings import Settings
from worker.jobs.store import JobStore
from worker.sizing.belts.catalogue import Catalogue

Value = TypeVar("Value")

# After this part of the time limit a chunk begins no further row in its turn. One that has died
# before stops early, so that a row is blamed only if it had all but the whole limit to itself.
_TURN_SHARE = 1 / 4
_WATCHED_TURN_SHARE = 1 / 50
_BRIEF_S = 0.05

log = logging.getLogger(__name__)


class Work:
    def __init__(
        self,
        store: JobStore,
        catalogues: CatalogueStore,
        settings: Settings,
        publish: Callable[[Unit], None],
    ) -> None:
        self._store, self._catalogues, self._settings = store, catalogues, settings
        self._publish = publish

    def while_brief(self, name: str, number: int) -> None:
        """A chunk that is mostly spared costs less than its message, so further ones follow it."""
        until = time.monotonic() + _BRIEF_S
        while self(name, number) and time.monotonic() < until:
            pass

    def __call__(self, name: str, number: int) -> bool:
        """Takes one turn, and says whether that went to a recalculation."""
        # An error here leaves the unit on record, where recovery finds it.
        began = time.monotonic()
        claim, tokens = self._store.take_turn(name, number)
        self._pass_on(tokens)
        if claim is None:
            return False
        with logging_context(job_id=claim.job_id, request_id=claim.request_id):
            most = self._settings.max_attempts
            # A death that is charged to one row does not count against the whole chunk.
            if claim.attempt - len(claim.suspect_rows) > most:
                log.error("Giving up after %d attempts", most)
                detail = f"Sizing crashed or overran its time limit {most} times."
                problem = Problem.of("sizing-crashed", detail)
                self._store.give_up(claim.job_id, claim.number, problem)
            elif claim.kind == "design":
                self._size_design(claim)
            else:
                self._size_chunk(claim, began)
        return claim.kind == "recalculation"

    def _pass_on(self, tokens: list[Unit]) -> None:
        for token in tokens:
            self._publish(token)

    def _size_design(self, claim: Claim) -> None:
        job_id, catalogue = claim.job_id, self._catalogue(claim, claim.catalogue_id)
        outcome = outcome_of(parse_json(claim.payload), catalogue)
        self._insist(lambda: self._store.finish_design(job_id, outcome.name, outcome.to_json()))
        log.info("Sized a design", extra={"outcome": outcome.name, "attempt": claim.attempt})

    def _size_chunk(self, claim: Claim, began: float) -> None:
        job_id, number, watch = claim.job_id, claim.number, None
        if claim.attempt > 1:
            # The first attempt died unwatched, so a row has one attempt less than a design.
            deaths, rows = self._settings.max_attempts - 1, claim.suspect_rows
            watch = Watch(
                condemned=frozenset(row for row in rows if rows.count(row) >= deaths),
                begin_row=lambda row: self._insist(
                    lambda: self._store.mark_row(job_id, number, row)
                ),
            )
        turn_s = self._settings.time_limit_s * (_WATCHED_TURN_SHARE if watch else _TURN_SHARE)
        pace = Pace(claim.part, lambda: time.monotonic() > began + turn_s)
        sized = run_chunk(claim.payload, lambda name: self._catalogue(claim, name), watch, pace)
        if sized.part:
            self._pass_on(self._insist(lambda: self._store.pause(job_id, number, sized.part)))
            return
        self._insist(lambda: self._store.finish_chunk(job_id, number, sized.counts, sized.listings))
        log.info("Sized a chunk", extra={"chunk": number, "attempt": claim.attempt})

    def _catalogue(self, claim: Claim, catalogue_id: str) -> Catalogue:
        return self._insist(lambda: self._catalogues.require(claim.owner, catalogue_id))

    def _insist(self, call: Callable[[], Value]) -> Value:
        """Retry here: Celery's own retry needs the broker, which is this same Redis."""
        return insist(call, self._settings.time_limit_s / 2)
