"""What there is to do in a chunk of either kind, and how much of it is done."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Self, TypeVar

from schemas.batches import InputRow
from schemas.problems import Problem
from worker.batch.affected import Difference
from worker.batch.brief import Json, brief_row
from worker.batch.changes import Sized
from worker.batch.entries import Entry, entry_of, members_of
from worker.batch.groups import Groups, Row
from worker.batch.lines import TAGS
from worker.batch.packing import groups_in, unpack, unpack_inputs
from worker.batch.recalculation import Plan, recalculate
from worker.batch.restated import Restatement
from worker.batch.rows import size_row
from worker.sizing import Catalogue

Item = TypeVar("Item")
# The members of a `BatchRow` other than the document, the drive, and any `Change`.
_Ran = tuple[Json, Sized, Json | None]


@dataclass
class Done:
    """The rows so far, in their order. A slow chunk keeps this for its next turn."""

    rows: list[Row] = field(default_factory=list)
    changes: list[Entry] = field(default_factory=list)
    kinds: list[int] = field(default_factory=list)
    # The numbers of the groups that need no sizing. It is settled in the first turn, since the
    # next may fall to another release.
    spared: list[int] = field(default_factory=list)

    def add(self, head: Json, sized: Sized, change: Json | None = None) -> None:
        """If it raises, nothing was added."""
        row = Row.fresh(head, sized)
        if change:
            self.changes.append(entry_of(change))
            self.kinds.append(TAGS["changes"][change["change"]])
        self.rows.append(row)

    def as_entries(self) -> list[Entry]:
        # Formats 1 and 2 spare nothing, and have no third member.
        spared = [self.spared] if self.spared else []
        head = entry_of([[row.outcome for row in self.rows], self.kinds, *spared])
        return [head, *(row.whole() for row in self.rows), *self.changes]

    @classmethod
    def resumed(cls, part: bytes) -> Self:
        head, *rest = unpack(part)
        outcomes, *more = members_of(head)
        rows = [Row.stored(*each) for each in zip(rest, outcomes, strict=False)]
        return cls(rows, rest[len(rows) :], *more)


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

    def handed_on(self, spared: list[int]) -> Groups:
        return Groups()

    @abstractmethod
    def items(self, spared: list[int]) -> dict[int, Item]:
        """What is to be sized, by its place in the chunk, and in that order."""

    @abstractmethod
    def run(self, item: Item, place: int, instead: Problem | None) -> _Ran:
        """Sizes it, unless it gets a problem instead."""

    @abstractmethod
    def bare_head(self, item: Item, place: int) -> Json:
        """The least that names a row."""


class NewRows(ChunkWork[InputRow]):
    def items(self, spared: list[int]) -> dict[int, InputRow]:
        return dict(enumerate(unpack_inputs(self._packed)))

    def run(self, item: InputRow, place: int, instead: Problem | None) -> _Ran:
        index, columns = self._header["first"] + place, self._header["columns"]
        head, outcome = size_row(index, item, columns, self._name, self._catalogues, instead)
        return head, Sized.of(outcome), None

    def bare_head(self, item: InputRow, place: int) -> Json:
        return {"index": self._header["first"] + place, "row": item.row, "reference": None}


class Recalculating(ChunkWork[Json]):
    @cached_property
    def _plan(self) -> Plan:
        catalogue = self._catalogues[self._name]
        return Plan(self._header["mode"], self._name, catalogue, self.stored_format)

    @cached_property
    def _earlier(self) -> Groups:
        return groups_in(self._packed)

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

    def handed_on(self, spared: list[int]) -> Groups:
        how = Restatement(self._plan.mode, self._name, self._plan.catalogue.id)
        return self._earlier.handed_on(spared, how)

    def items(self, spared: list[int]) -> dict[int, Json]:
        numbers = set(range(len(self._earlier.groups))).difference(spared)
        entries: Iterable[tuple[int, Entry]] = self._earlier.entries_of(numbers)
        if not self._earlier.groups:
            entries = enumerate(unpack(self._packed))
        # Each is decoded while its group is still in the processor's cache.
        return dict(sorted((place, brief_row(entry)) for place, entry in entries))

    def run(self, item: Json, place: int, instead: Problem | None) -> _Ran:
        return recalculate(item, self._plan, instead)

    def bare_head(self, item: Json, place: int) -> Json:
        return {name: item[name] for name in ("index", "row", "reference")}
