"""A chunk's rows, in groups that any change of catalogue touches or spares as one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

from msgspec import Struct
from msgspec.structs import replace

from worker.batch.abridged import abridged, is_verified, unabridged
from worker.batch.affected import Basis, basis_of
from worker.batch.brief import Json, brief_row
from worker.batch.changes import Sized
from worker.batch.entries import Entry, entry_of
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

    def restated(self, how: Restatement) -> Self:
        basis = self.basis and replace(self.basis, catalogue=how.catalogue_id, modes=(how.mode,))
        return replace(self, basis=basis, restatement=how)


class Stored(NamedTuple):
    entry: Entry
    # None in a chunk whose rows are not grouped.
    group: Group | None = None

    def read(self) -> Entry:
        if self.group is None:
            return self.entry
        whole = unabridged(self.entry) if self.group.are_abridged else self.entry
        return restated(whole, self.group.restatement) if self.group.restatement else whole


Opened = tuple[Group, Sequence[Entry]]


def grouped(rows: Mapping[int, Row]) -> list[Opened]:
    alike: dict[tuple[Basis | None, bool], list[int]] = defaultdict(list)
    for place in sorted(rows, key=lambda place: rows[place].width_and_teeth):
        alike[rows[place].basis, rows[place].is_abridged].append(place)
    opened: list[Opened] = []
    for kind, places in alike.items():
        members = [rows[place] for place in places]
        widths_mm = sorted({row.width_and_teeth[0] for row in members})
        group = Group(*kind, widths_mm, places, [row.outcome for row in members])
        opened.append((group, [row.entry for row in members]))
    return opened
