"""A job's rows or changes: packed entries, with a one-byte tag for each.

The tags let a reader filter and count without unpacking.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain, starmap
from typing import Literal, NamedTuple

from schemas.batches import CHANGE_KINDS
from schemas.jobs import OUTCOMES
from worker.batch.entries import Entry, as_json
from worker.batch.packing import entries_at

ListingName = Literal["rows", "changes"]

# A row's outcome or a change's kind, in the order of listing, with the tag that is stored for it.
_FIRST_KINDS = ("newly_failing", "verdict_changed", "belt_changed", "utilisation_changed")
TAGS: dict[ListingName, dict[str, int]] = {
    "rows": {outcome: tag for tag, outcome in enumerate(OUTCOMES)},
    "changes": {kind: (*_FIRST_KINDS, "belt_missing").index(kind) for kind in CHANGE_KINDS},
}


def counts_of(name: ListingName, chunks: Sequence[bytes]) -> dict[str, int]:
    """A kind that the first releases lacked is left out while it is 0."""
    counts = {kind: sum(tags.count(tag) for tags in chunks) for kind, tag in TAGS[name].items()}
    return {kind: n for kind, n in counts.items() if n or kind in (*OUTCOMES, *_FIRST_KINDS)}


class Lines(NamedTuple):
    tags: bytes
    packed: bytes


class Portion:
    """Some entries of some chunks. It is unpacked only when read, which another process may do."""

    def __init__(self) -> None:
        self.count = 0
        self._chunks: list[tuple[bytes, list[int]]] = []

    def add(self, packed: bytes, places: list[int]) -> None:
        self.count += len(places)
        self._chunks.append((packed, places))

    def __iter__(self) -> Iterator[Entry]:
        for packed, places in self._chunks:
            yield from entries_at(packed, places)


class Listing(NamedTuple):
    """A whole job's rows or changes. `read` gives a chunk's packed entries by its number."""

    name: ListingName
    tags: Sequence[bytes]
    read: Callable[[int], bytes]

    def counts(self) -> dict[str, int]:
        return counts_of(self.name, self.tags)

    def count(self, kinds: Collection[str] | None = None) -> int:
        return sum(count for kind, count in self.counts().items() if not kinds or kind in kinds)

    def lines(self, kinds: Collection[str] | None = None, skip: int = 0) -> Iterator[bytes]:
        """The entries as JSON."""
        return map(as_json, self.entries(kinds, skip))

    def entries(self, kinds: Collection[str] | None = None, skip: int = 0) -> Iterator[Entry]:
        """Rows come in input order; changes kind by kind, the newly failing first."""
        return chain.from_iterable(starmap(entries_at, self._places(kinds, skip)))

    def portions(self, kinds: Collection[str] | None, size: int) -> Iterator[Portion]:
        """The same entries, at least so many at a time until the last, and under twice as many."""
        portion = Portion()
        for packed, places in self._places(kinds):
            for at in range(0, len(places), size):
                portion.add(packed, places[at : at + size])
                if portion.count >= size:
                    yield portion
                    portion = Portion()
        if portion.count:
            yield portion

    def _places(
        self, kinds: Collection[str] | None, skip: int = 0
    ) -> Iterator[tuple[bytes, list[int]]]:
        wanted = [tag for kind, tag in TAGS[self.name].items() if not kinds or kind in kinds]
        for in_this_pass in [wanted] if self.name == "rows" else [[tag] for tag in wanted]:
            for number, tags in enumerate(self.tags):
                matches = sum(map(tags.count, in_this_pass))
                if matches > skip:
                    places = [place for place, tag in enumerate(tags) if tag in in_this_pass]
                    yield self.read(number), places[skip:]
                skip = max(0, skip - matches)
