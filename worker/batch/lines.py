"""A job's rows or changes: packed entries, with a one-byte tag for each.

The tags let a reader filter and count without unpacking.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from schemas.batches import CHANGE_KINDS
from schemas.jobs import OUTCOMES
from worker.batch.packing import Entry, as_json, unpack

ListingName = Literal["rows", "changes"]

# A tag is the place of a row's outcome, or of a change's kind, in these.
_KINDS = {"rows": OUTCOMES, "changes": CHANGE_KINDS}


class Lines(NamedTuple):
    tags: bytes
    packed: bytes


class Listing(NamedTuple):
    """A whole job's rows or changes. `read` gives a chunk's packed entries by its number."""

    name: ListingName
    tags: Sequence[bytes]
    read: Callable[[int], bytes]

    def counts(self) -> dict[str, int]:
        kinds = enumerate(_KINDS[self.name])
        return {kind: sum(tags.count(tag) for tags in self.tags) for tag, kind in kinds}

    def count(self, kinds: Collection[str] | None = None) -> int:
        return sum(count for kind, count in self.counts().items() if not kinds or kind in kinds)

    def lines(self, kinds: Collection[str] | None = None, skip: int = 0) -> Iterator[bytes]:
        """The entries as JSON."""
        return map(as_json, self.entries(kinds, skip))

    def entries(self, kinds: Collection[str] | None = None, skip: int = 0) -> Iterator[Entry]:
        """Rows come in input order; changes kind by kind, the newly failing first."""
        wanted = [tag for tag, kind in enumerate(_KINDS[self.name]) if not kinds or kind in kinds]
        for in_this_pass in [wanted] if self.name == "rows" else [[tag] for tag in wanted]:
            for number, tags in enumerate(self.tags):
                matches = sum(map(tags.count, in_this_pass))
                if matches > skip:
                    tagged = zip(tags, unpack(self.read(number)), strict=True)
                    yield from [entry for tag, entry in tagged if tag in in_this_pass][skip:]
                skip = max(0, skip - matches)
