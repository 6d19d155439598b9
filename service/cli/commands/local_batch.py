"""Runs chunks on this machine's cores, and keeps their output in a temporary file."""

import gc
import signal
import tempfile
from collections import Counter, deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import Self

from service.cli.exits import CommandError
from service.processes import die_with_parent
from worker.batch.chunks import Chunk, SizedChunk, run_chunk
from worker.batch.lines import Lines, Listing, ListingName
from worker.jobs.settings import usable_cores
from worker.sizing import Catalogue

# In each pool process, by ID.
_catalogues: dict[str, Catalogue] = {}


def _prepare(catalogues: list[Catalogue]) -> None:
    die_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _catalogues.update({catalogue.id: catalogue for catalogue in catalogues})
    gc.freeze()


def _run(payload: bytes) -> SizedChunk:
    return run_chunk(payload, _catalogues.__getitem__)


class LocalBatch:
    def __init__(self) -> None:
        self.counts = Counter[str]()
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        # For each chunk: its tags, and where its packed lines are in the file.
        self._chunks: dict[ListingName, list[tuple[bytes, int, int]]] = {"rows": [], "changes": []}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def run(
        self,
        chunks: Iterable[Chunk],
        catalogues: list[Catalogue],
        on_progress: Callable[[int], None],
    ) -> None:
        chunks = iter(chunks)
        first = list(islice(chunks, 2))
        if len(first) == 1:  # Not worth starting processes for.
            by_id = {catalogue.id: catalogue for catalogue in catalogues}
            self._keep(run_chunk(first[0].payload, by_id.__getitem__), on_progress)
            return
        cores, pending = usable_cores(), deque[Future[SizedChunk]]()
        try:
            with ProcessPoolExecutor(cores, initializer=_prepare, initargs=(catalogues,)) as pool:
                for chunk in chain(first, chunks):
                    pending.append(pool.submit(_run, chunk.payload))
                    if len(pending) > 4 * cores:
                        self._keep(pending.popleft().result(), on_progress)
                while pending:
                    self._keep(pending.popleft().result(), on_progress)
        except BrokenProcessPool:
            raise CommandError("A sizing process was killed. Nothing was written.") from None

    def _keep(self, sized: SizedChunk, on_progress: Callable[[int], None]) -> None:
        for name, (tags, packed) in sized.listings.items():
            self._chunks[name].append((tags, self._file.seek(0, 2), self._file.write(packed)))
        self.counts.update(sized.counts)
        on_progress(self.counts.total())

    def chunk(self, name: ListingName, number: int) -> Lines:
        tags, start, length = self._chunks[name][number]
        self._file.seek(start)
        return Lines(tags, self._file.read(length))

    def listing(self, name: ListingName) -> Listing:
        tags = [tags for tags, _, _ in self._chunks[name]]
        return Listing(name, tags, lambda number: self.chunk(name, number).packed)
