"""A chunk's groups of rows, compressed so that a large one can be handed on unopened."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import compress, count, islice
from typing import NamedTuple, Self

import zstandard
from msgspec import msgpack

from worker.batch.entries import Entry, entry_of, joined_entries, split_entries
from worker.batch.groups import Group, Opened, Row, Stored, grouped
from worker.batch.restated import Restatement


class Frame(NamedTuple):
    """The entries of one large group, or of several small ones, compressed together."""

    groups: list[Group]
    packed: bytes


# A frame takes about two rows' room before its first, so smaller groups share one.
_LEAST_ROWS_ALONE = 40

_read_parts = msgpack.Decoder(list[bytes]).decode
_read_head = msgpack.Decoder(tuple[bytes, list[list[Group]]]).decode


class Frames:
    """One sample row is the dictionary of all frames. Groups are numbered through the frames."""

    def __init__(self, sample: bytes = b"", frames: Iterable[Frame] = ()) -> None:
        self._sample, self._frames = sample, list(frames)

    @classmethod
    def from_bytes(cls, packed: bytes) -> Self:
        head, *frames = _read_parts(packed)
        sample, groups = _read_head(zstandard.decompress(head))
        return cls(sample, map(Frame, groups, frames))

    def to_bytes(self) -> bytes:
        head = entry_of([self._sample, [frame.groups for frame in self._frames]])
        return entry_of([zstandard.compress(head), *(frame.packed for frame in self._frames)])

    @cached_property
    def groups(self) -> list[Group]:
        return [group for frame in self._frames for group in frame.groups]

    def outcomes(self) -> dict[int, str]:
        """By place."""
        return {
            place: outcome
            for group in self.groups
            for place, outcome in zip(group.places, group.outcomes, strict=True)
        }

    def stored(self, numbers: Container[int]) -> Iterator[tuple[int, Stored]]:
        """The rows of those groups, one group after another, each with its place."""
        for frame, wanted in self._frames_with(numbers):
            for group, entries in self._opened(frame, wanted):
                for place, entry in zip(group.places, entries, strict=True):
                    yield place, Stored(entry, group)

    def entries_at(self, places: Sequence[int]) -> Iterator[Entry]:
        wanted = set(places)
        numbers = {n for n, group in enumerate(self.groups) if not wanted.isdisjoint(group.places)}
        found = dict(self.stored(numbers))
        return (found[place].read() for place in places)

    @classmethod
    def of(cls, rows: Mapping[int, Row]) -> Self:
        """`rows` is by place."""
        opened = grouped(rows)
        sample = _sample_of(opened)
        return cls(sample, _framed(opened, sample))

    def followed_by(
        self, spared: Container[int], how: Restatement, rows: Mapping[int, Row]
    ) -> "Frames":
        """The groups of those numbers, to be restated, and the rows that were sized, by place."""
        frames, opened = [], grouped(rows)
        for frame, wanted in self._frames_with(spared):
            if all(wanted):
                frames.append(Frame([each.restated(how) for each in frame.groups], frame.packed))
            else:
                opened += [(each.restated(how), its) for each, its in self._opened(frame, wanted)]
        # The frames that are handed on need their own sample.
        sample = self._sample if frames else _sample_of(opened)
        return Frames(sample, [*frames, *_framed(opened, sample)])

    def _frames_with(self, numbers: Container[int]) -> Iterator[tuple[Frame, list[bool]]]:
        """Each frame that holds any of those groups, and which of its own they are."""
        number = count()
        for frame in self._frames:
            wanted = [next(number) in numbers for _ in frame.groups]
            if any(wanted):
                yield frame, wanted

    def _opened(self, frame: Frame, wanted: list[bool]) -> Iterator[Opened]:
        decompressor = zstandard.ZstdDecompressor(_dictionary(self._sample))
        entries = iter(split_entries(decompressor.decompress(frame.packed)))
        parts = [(group, list(islice(entries, len(group.places)))) for group in frame.groups]
        return compress(parts, wanted)


def _sample_of(opened: list[Opened]) -> bytes:
    """From the largest group of results, since a problem has little in common with those."""
    _, entries = max(opened, key=lambda each: (each[0].basis is not None, len(each[1])))
    return bytes(entries[0])


def _framed(opened: list[Opened], sample: bytes) -> Iterator[Frame]:
    compressor = zstandard.ZstdCompressor(dict_data=_dictionary(sample))
    large = [[each] for each in opened if len(each[1]) >= _LEAST_ROWS_ALONE]
    small = [each for each in opened if len(each[1]) < _LEAST_ROWS_ALONE]
    for together in filter(None, [*large, small]):
        entries = joined_entries(entry for _, entries in together for entry in entries)
        yield Frame([group for group, _ in together], compressor.compress(entries))


def _dictionary(sample: bytes) -> zstandard.ZstdCompressionDict:
    return zstandard.ZstdCompressionDict(sample, zstandard.DICT_TYPE_RAWCONTENT)
