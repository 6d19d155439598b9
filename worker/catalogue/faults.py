"""A fault in a catalogue's row, and the ways in which the checks go through rows."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from schemas.catalogue import BeltRow, OfABelt

Row = TypeVar("Row")
Belts = dict[Hashable, BeltRow]


class Fault(NamedTuple):
    table: str
    row: int
    column: str
    detail: str


def name_of(row: OfABelt) -> str:
    return f"{row.family} {row.profile}"


def grouped(
    rows: list[Row], key_of: Callable[[Row], Hashable]
) -> dict[Hashable, list[tuple[int, Row]]]:
    groups = defaultdict(list)
    for index, row in enumerate(rows):
        groups[key_of(row)].append((index, row))
    return groups


def repeats(table: str, column: str, keys: Iterable[Hashable]) -> Iterator[Fault]:
    first_at: dict[Hashable, int] = {}
    for index, key in enumerate(keys):
        if first_at.setdefault(key, index) != index:
            yield Fault(table, index, column, f"Repeats /{table}/{first_at[key]}. Give it once.")
