"""How a chunk's entries and inputs are compressed, in each of the stored formats."""

import json
import re
from collections.abc import Iterator, Sequence

import orjson
import zstandard

from schemas.batches import InputRow
from worker.batch.entries import (
    Entry,
    as_json,
    entry_of,
    joined_entries,
    members_of,
    split_entries,
)
from worker.batch.frames import Frames

# Before what is compressed. Format 1 has no mark, and no Zstandard frame begins with one of these.
# Format 3 groups a chunk's rows, and stores all else as format 2 does.
_FORMAT_2, _GROUPED = b"\2", b"\3"
_NUMBER = re.compile(rb":([0-9.]{9,}+)")


def pack(entries: Sequence[Entry]) -> bytes:
    return _FORMAT_2 + zstandard.compress(joined_entries(entries))


def pack_frames(frames: Frames) -> bytes:
    return _GROUPED + frames.to_bytes()


def frames_in(packed: bytes) -> Frames:
    """None of them, where the entries are not grouped."""
    return Frames.from_bytes(packed[1:]) if packed.startswith(_GROUPED) else Frames()


def entries_at(packed: bytes, places: Sequence[int]) -> Iterator[Entry]:
    if packed.startswith(_GROUPED):
        return frames_in(packed).entries_at(places)
    return map(unpack(packed).__getitem__, places)


def unpack(packed: bytes) -> Sequence[Entry]:
    """Of any format.

    >>> entries = [entry_of({"a": 1.23456789, "b": "100 %s"}), entry_of([-2e-7])]
    >>> {b" ".join(map(as_json, unpack(each(entries)))) for each in (pack, pack_in_format_1)}
    {b'{"a":1.23456789,"b":"100 %s"} [-2e-7]'}
    """
    if packed.startswith(_GROUPED):
        frames = frames_in(packed)
        return list(frames.entries_at(sorted(frames.outcomes())))
    if packed.startswith(_FORMAT_2):
        return split_entries(zstandard.decompress(packed[1:]))
    text, _, numbers = zstandard.decompress(packed).partition(b"\1")
    template = text.replace(b"%", b"%%").replace(b"\0", b":%s")
    lines = template % tuple(numbers.split(b",") if numbers else ())
    return [entry_of(orjson.loads(line)) for line in lines.splitlines()]


def pack_inputs(rows: Sequence[InputRow]) -> bytes:
    try:
        return _FORMAT_2 + zstandard.compress(entry_of(rows), 1)
    except (OverflowError, UnicodeError):
        # A huge integer or a broken character is for validation to refuse, and JSON holds both.
        return zstandard.compress(json.dumps(rows).encode(), 1)


def unpack_inputs(packed: bytes) -> list[InputRow]:
    if packed.startswith(_FORMAT_2):
        return [InputRow(*row) for row in members_of(zstandard.decompress(packed[1:]))]
    return [InputRow(*row) for row in json.loads(zstandard.decompress(packed))]


def pack_in_format_1(entries: Sequence[Entry]) -> bytes:
    """JSON lines, with their long numbers after the text, where both compress better."""
    texts, numbers = [], []
    for entry in entries:
        parts = _NUMBER.split(as_json(entry))
        texts.append(b"\0".join(parts[::2]))  # JSON holds no raw NUL or SOH.
        numbers += parts[1::2]
    return zstandard.compress(b"".join((b"\n".join(texts), b"\1", b",".join(numbers))), 1)
