"""A chunk's output: JSON lines, compressed together, with a one-byte tag for each line.

The tags let a reader filter and count without unpacking.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import orjson
import zstandard

from schemas.batches import CHANGE_KINDS
from schemas.jobs import OUTCOMES
from schemas.results import DesignResult
from worker.batch.outcomes import Outcome

ListingName = Literal["rows", "changes"]

_NUMBER = re.compile(rb":([0-9.]{9,}+)")
# Long matches only: short ones among digits cost more than they save.
_FAST = zstandard.ZstdCompressionParameters(
    strategy=zstandard.STRATEGY_FAST, min_match=7, hash_log=16, window_log=22
)

# A tag is the place of a row's outcome, or of a change's kind, in these.
_KINDS = {"rows": OUTCOMES, "changes": CHANGE_KINDS}


class Lines(NamedTuple):
    tags: bytes
    packed: bytes


def pack(lines: Sequence[bytes]) -> bytes:
    """Compresses the long numbers apart from the text round them, which then all but vanishes.

    >>> unpack(pack([b'{"a":1.23456789,"b":"100 %s"}', b'{"a":-2.0e-7}']))
    [b'{"a":1.23456789,"b":"100 %s"}', b'{"a":-2.0e-7}']
    """
    texts, numbers = [], []
    for line in lines:
        parts = _NUMBER.split(line)
        texts.append(b"\0".join(parts[::2]))  # JSON holds no raw NUL or SOH.
        numbers += parts[1::2]
    apart = b"".join((b"\n".join(texts), b"\1", b",".join(numbers)))
    return zstandard.ZstdCompressor(compression_params=_FAST).compress(apart)


def unpack(packed: bytes) -> list[bytes]:
    text, _, numbers = zstandard.decompress(packed).partition(b"\1")
    template = text.replace(b"%", b"%%").replace(b"\0", b":%s")
    return (template % tuple(numbers.split(b",") if numbers else ())).split(b"\n")


def row_line(head: dict[str, Any], outcome: Outcome) -> bytes:
    """A `BatchRow`, with the document's own bytes inside it."""
    member = b',"result":' if isinstance(outcome.document, DesignResult) else b',"problem":'
    return b"".join((orjson.dumps(head)[:-1], member, outcome.to_json(), b"}"))


class Listing(NamedTuple):
    """A whole job's rows or changes. `read` gives a chunk's packed lines by its number."""

    name: ListingName
    tags: Sequence[bytes]
    read: Callable[[int], bytes]

    def counts(self) -> dict[str, int]:
        kinds = enumerate(_KINDS[self.name])
        return {kind: sum(tags.count(tag) for tags in self.tags) for tag, kind in kinds}

    def count(self, kinds: Collection[str] | None = None) -> int:
        return sum(count for kind, count in self.counts().items() if not kinds or kind in kinds)

    def lines(self, kinds: Collection[str] | None = None, skip: int = 0) -> Iterator[bytes]:
        """Rows come in input order; changes kind by kind, the newly failing first."""
        wanted = [tag for tag, kind in enumerate(_KINDS[self.name]) if not kinds or kind in kinds]
        for in_this_pass in [wanted] if self.name == "rows" else [[tag] for tag in wanted]:
            for number, tags in enumerate(self.tags):
                matches = sum(map(tags.count, in_this_pass))
                if matches > skip:
                    tagged = zip(tags, unpack(self.read(number)), strict=True)
                    yield from [line for tag, line in tagged if tag in in_this_pass][skip:]
                skip = max(0, skip - matches)
