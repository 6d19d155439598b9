"""A chunk's output: JSON lines, compressed together, with a one-byte tag for each line.

The tags let a reader filter and count without unpacking.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import orjson
import zstandard

from schemas.batches import CHANGE_KINDS
from schemas.jobs import OUTCOMES
from schemas.results import DesignResult
from worker.batch.outcomes import Outcome

_COMPRESSION_LEVEL = 4

# A tag is the place of a row's outcome, or of a change's kind, in these.
TAGGED = {"rows": OUTCOMES, "changes": CHANGE_KINDS}


class Lines(NamedTuple):
    tags: bytes
    packed: bytes


def pack(lines: Sequence[bytes]) -> bytes:
    return zstandard.compress(b"\n".join(lines), _COMPRESSION_LEVEL)


def unpack(packed: bytes) -> list[bytes]:
    return zstandard.decompress(packed).splitlines()


def row_line(head: dict[str, Any], outcome: Outcome) -> bytes:
    """A `BatchRow`, with the document's own bytes inside it."""
    member = b',"result":' if isinstance(outcome.document, DesignResult) else b',"problem":'
    return b"".join((orjson.dumps(head)[:-1], member, outcome.to_json(), b"}"))


def select(
    tags: Iterable[bytes], read: Callable[[int], bytes], wanted: Collection[int], skip: int = 0
) -> Iterator[bytes]:
    """The lines with a wanted tag, less the first `skip`. `read` gives a chunk by its number."""
    for number, chunk_tags in enumerate(tags):
        matches = sum(chunk_tags.count(tag) for tag in wanted)
        if matches > skip:
            lines = unpack(read(number))
            if matches < len(lines):
                lines = [line for tag, line in zip(chunk_tags, lines, strict=True) if tag in wanted]
            yield from lines[skip:]
        skip = max(0, skip - matches)


def select_by_kind(
    tags: Sequence[bytes], read: Callable[[int], bytes], wanted: Collection[int], skip: int = 0
) -> Iterator[bytes]:
    """As `select`, with all lines of one tag before those of the next."""
    for tag in sorted(wanted):
        yield from select(tags, read, [tag], skip)
        skip = max(0, skip - sum(chunk_tags.count(tag) for chunk_tags in tags))
