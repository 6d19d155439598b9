"""A chunk's rows, compressed in groups that any change of catalogue touches or spares as one.

A recalculation so hands a spared group on without opening it. Like rows also compress better.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple, Self

import zstandard
from msgspec import Struct, msgpack
from msgspec.structs import replace

from worker.batch.abridged import abridged, is_verified, unabridged
from worker.batch.affected import Basis, basis_of
from worker.batch.brief import Json, brief_row
from worker.batch.changes import Sized
from worker.batch.entries import Entry, entry_of, joined_entries, split_entries
from worker.batch.restated import Restatement, restated


class Row(NamedTuple):
    entry: Entry
    is_abridged: bool
    outcome: str
    basis: Basis | None
    # Of its belt. A group's rows are stored in this order.
    width_and_teeth: tuple[float, int]

    @classmethod
    def fresh(cls, head: Json, sized: Sized) -> Self:
        brief, outcome = head | {"result": sized.result}, sized.outcome
        is_abridged = is_verified(brief)
        members = (abridged(brief) if is_abridged else head) | outcome.as_member()
        return cls(entry_of(members), is_abridged, outcome.name, *_grouping(brief))

    @classmethod
    def stored(cls, entry: Entry, outcome: str) -> Self:
        return cls(entry, False, outcome, *_grouping(brief_row(entry)))

    def whole(self) -> Entry:
        return unabridged(self.entry) if self.is_abridged else self.entry


def _grouping(brief: Json) -> tuple[Basis | None, tuple[float, int]]:
    basis = basis_of(brief)
    belt = brief["result"]["belt"] if basis else {}
    return basis, (belt.get("width_mm") or 0.0, belt.get("teeth", 0))


class Group(Struct, array_like=True):
    # None where the rows are sized whatever changes.
    basis: Basis | None
    are_abridged: bool
    widths_mm: list[float]
    # Of each row: its place in the chunk, and its outcome.
    places: list[int]
    outcomes: list[str]
    # What to make of the rows when they are read.
    restatement: Restatement | None = None

    def as_read(self, entry: Entry) -> Entry:
        whole = unabridged(entry) if self.are_abridged else entry
        return restated(whole, self.restatement) if self.restatement else whole


_read_parts = msgpack.Decoder(list[bytes]).decode
_read_head = msgpack.Decoder(tuple[bytes, list[Group]]).decode


class Groups:
    """Each group has a frame of compressed entries. One sample row is the dictionary of all."""

    def __init__(
        self, sample: bytes = b"", groups: Sequence[Group] = (), frames: Sequence[bytes] = ()
    ) -> None:
        self._sample, self.groups, self._frames = sample, list(groups), list(frames)

    @classmethod
    def from_bytes(cls, packed: bytes) -> Self:
        head, *frames = _read_parts(packed)
        return cls(*_read_head(zstandard.decompress(head)), frames)

    def to_bytes(self) -> bytes:
        return entry_of([zstandard.compress(entry_of([self._sample, self.groups])), *self._frames])

    def outcomes(self) -> dict[int, str]:
        """By place."""
        return {
            place: outcome
            for group in self.groups
            for place, outcome in zip(group.places, group.outcomes, strict=True)
        }

    def entries_of(self, numbers: Iterable[int]) -> Iterator[tuple[int, Entry]]:
        """Of those groups, one after another, each entry with its place."""
        for group, place, entry in self._as_stored(numbers):
            yield place, group.as_read(entry)

    def entries_at(self, places: Sequence[int]) -> Iterator[Entry]:
        wanted = set(places)
        numbers = (n for n, group in enumerate(self.groups) if not wanted.isdisjoint(group.places))
        found = {place: (group, entry) for group, place, entry in self._as_stored(numbers)}
        for group, entry in map(found.__getitem__, places):
            yield group.as_read(entry)

    def _as_stored(self, numbers: Iterable[int]) -> Iterator[tuple[Group, int, Entry]]:
        decompress = zstandard.ZstdDecompressor(self._dictionary()).decompress
        for number in numbers:
            group, entries = self.groups[number], split_entries(decompress(self._frames[number]))
            yield from zip(repeat(group), group.places, entries)

    def handed_on(self, numbers: Collection[int], how: Restatement) -> "Groups":
        """Those groups alone, as rows of the recalculation."""
        kept = Groups(self._sample if numbers else b"")
        for number in numbers:
            group = self.groups[number]
            basis = group.basis and replace(
                group.basis, catalogue=how.catalogue_id, modes=(how.mode,)
            )
            kept.groups.append(replace(group, basis=basis, restatement=how))
            kept._frames.append(self._frames[number])
        return kept

    def add(self, rows: Mapping[int, Row]) -> None:
        """`rows` is by place."""
        alike: dict[tuple[Basis | None, bool], list[int]] = defaultdict(list)
        for place in sorted(rows, key=lambda place: rows[place].width_and_teeth):
            alike[rows[place].basis, rows[place].is_abridged].append(place)
        if alike and not self.groups:
            self._sample = bytes(rows[max(alike.values(), key=len)[0]].entry)
        compress = zstandard.ZstdCompressor(dict_data=self._dictionary()).compress
        for kind, places in alike.items():
            members = [rows[place] for place in places]
            widths_mm = sorted({row.width_and_teeth[0] for row in members})
            self.groups.append(Group(*kind, widths_mm, places, [row.outcome for row in members]))
            self._frames.append(compress(joined_entries(row.entry for row in members)))

    def _dictionary(self) -> zstandard.ZstdCompressionDict:
        return zstandard.ZstdCompressionDict(self._sample, zstandard.DICT_TYPE_RAWCONTENT)
