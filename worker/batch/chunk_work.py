"""What there is to do in a chunk of either kind, and how much of it is done."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, NamedTuple, Self, TypeVar

from schemas.batches import InputRow
from schemas.problems import Problem
from worker.batch.affected import Difference
from worker.batch.brief import Json, brief_row
from worker.batch.changes import Sized
from worker.batch.entries import Entry, entry_of, members_of, raw_members
from worker.batch.frames import Frames
from worker.batch.groups import Row, Stored
from worker.batch.lines import TAGS
from worker.batch.packing import frames_in, unpack, unpack_inputs
from worker.batch.recalculation import Plan, recalculate
from worker.batch.restated import Restatement
from worker.batch.rows import size_row
from worker.sizing import Catalogue

Item = TypeVar("Item")
# The members of a `BatchRow` other than the document, the drive, and any `Change`.
_Ran = tuple[Json, Sized, Json | None]


class Listed(NamedTuple):
    """A change."""

    place: int
    tag: int
    entry: Entry


@dataclass
class Done:
    """The rows so far, in the order of their sizing. A slow chunk keeps this for its next turn."""

    # The numbers of the groups that need no sizing. It is settled in the first turn, since the
    # next may fall to another release.
    spared: list[int]
    rows: list[Row] = field(default_factory=list)
    changes: list[Listed] = field(default_factory=list)

    def add(self, place: int, head: Json, sized: Sized, change: Json | None = None) -> None:
        """If it raises, nothing was added."""
        row = Row.fresh(head, sized)
        if change:
            self.changes.append(Listed(place, TAGS["changes"][change["change"]], entry_of(change)))
        self.rows.append(row)

    def as_entries(self, stored_format: int) -> list[Entry]:
        head: list[Any] = [[row.outcome for row in self.rows], [each.tag for each in self.changes]]
        if stored_format >= 3:
            head += [self.spared, [each.place for each in self.changes]]
        rows = (row.whole() for row in self.rows)
        return [entry_of(head), *rows, *(each.entry for each in self.changes)]

    @classmethod
    def resumed(cls, part: bytes) -> Self:
        head, *rest = unpack(part)
        outcomes, tags, *more = members_of(head)
        # Formats 1 and 2 spare nothing, and size their rows in order.
        spared, places = more or ([], range(-len(tags), 0))
        rows = list(map(Row.stored, rest, outcomes))
        return cls(spared, rows, list(map(Listed, places, tags, rest[len(rows) :])))


class ChunkWork(ABC, Generic[Item]):
    def __init__(
        self, header: dict[str, Any], packed: bytes, catalogues: Mapping[str, Catalogue]
    ) -> None:
        self._header, self._packed, self._catalogues = header, packed, catalogues
        self._name: str = header["default"]
        self.stored_format: int = header.get("format", 1)

    def spared(self) -> list[int]:
        """The numbers of the groups that need no sizing."""
        return []

    def frames(self, spared: list[int], rows: Mapping[int, Row]) -> Frames:
        """Of the whole chunk, given the rows that were sized."""
        return Frames.of(rows)

    @abstractmethod
    def items(self, spared: list[int]) -> Iterable[tuple[int, Item]]:
        """What is to be sized, each with its place in the chunk. Every turn has the same order."""

    @abstractmethod
    def run(self, item: Item, place: int, instead: Problem | None) -> _Ran:
        """Sizes it, unless it gets a problem instead."""

    @abstractmethod
    def bare_head(self, item: Item, place: int) -> Json:
        """The least that names a row."""


class NewRows(ChunkWork[InputRow]):
    def items(self, spared: list[int]) -> Iterable[tuple[int, InputRow]]:
        return enumerate(unpack_inputs(self._packed))

    def run(self, item: InputRow, place: int, instead: Problem | None) -> _Ran:
        index, columns = self._header["first"] + place, self._header["columns"]
        head, outcome = size_row(index, item, columns, self._name, self._catalogues, instead)
        return head, Sized.of(outcome), None

    def bare_head(self, item: InputRow, place: int) -> Json:
        return {"index": self._header["first"] + place, "row": item.row, "reference": None}


class Recalculating(ChunkWork[Stored]):
    @cached_property
    def _plan(self) -> Plan:
        catalogue = self._catalogues[self._name]
        return Plan(self._header["mode"], self._name, catalogue, self.stored_format)

    @cached_property
    def _earlier(self) -> Frames:
        return frames_in(self._packed)

    def spared(self) -> list[int]:
        if not self._header.get("difference"):
            return []
        difference, plan = Difference(*self._header["difference"]), self._plan
        return [
            number
            for number, group in enumerate(self._earlier.groups)
            if group.basis
            and difference.spares(group.basis, group.widths_mm, plan.mode, plan.catalogue)
        ]

    def frames(self, spared: list[int], rows: Mapping[int, Row]) -> Frames:
        how = Restatement(self._plan.mode, self._name, self._plan.catalogue.id)
        return self._earlier.followed_by(spared, how, rows)

    def items(self, spared: list[int]) -> Iterable[tuple[int, Stored]]:
        """Group by group, since like drives in a row make the best of the processor's caches."""
        if groups := self._earlier.groups:
            return self._earlier.stored(set(range(len(groups))).difference(spared))
        return enumerate(map(Stored, unpack(self._packed)))

    def run(self, item: Stored, place: int, instead: Problem | None) -> _Ran:
        return recalculate(brief_row(item.read()), self._plan, instead)

    def bare_head(self, item: Stored, place: int) -> Json:
        members = raw_members(item.entry)
        return {name: members[name] for name in ("index", "row", "reference")}
