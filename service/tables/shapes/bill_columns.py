"""Finds the header of a bill of materials, and the job of each of its columns."""

from collections.abc import Sequence
from typing import NamedTuple

from service.tables.model import MOST_COLUMNS, GridRow, ReadOptions, text_of
from service.tables.shapes.words import rank_as


class Jobs(NamedTuple):
    """The places of the columns that make a table a bill."""

    parent: int | None
    level: int | None
    item: int | None
    number: int | None
    quantity: int | None
    teeth: int | None
    descriptions: tuple[int, ...]


def find_bill_header(top: Sequence[GridRow], options: ReadOptions) -> tuple[GridRow, Jobs] | None:
    """The row that names most jobs, if it has a structure and something that names the parts."""
    best, most = None, 1
    for row in top:
        jobs = _jobs_in(row, options)
        count = sum(place is not None for place in jobs[:-1]) + bool(jobs.descriptions)
        has_structure = any(place is not None for place in (jobs.parent, jobs.level, jobs.item))
        if count > most and has_structure and (jobs.descriptions or jobs.number is not None):
            best, most = (row, jobs), count
    return best


def _jobs_in(row: GridRow, options: ReadOptions) -> Jobs:
    free = {place: text for place, c in enumerate(row.cells[:MOST_COLUMNS]) if (text := text_of(c))}
    mapping = options.columns or {}

    def ranked(job: str) -> list[int]:
        ranks = {place: rank_as(job, text) for place, text in free.items()}
        return [at for _, at in sorted((r, at) for at, r in ranks.items() if r is not None)]

    def take(job: str) -> int | None:
        place = next(iter(ranked(job)), None)
        if place is not None:
            del free[place]
        return place

    parent, level, item, number, quantity, teeth = map(take, Jobs._fields[:-1])
    if number is None:
        number = next((at for at, text in free.items() if mapping.get(text) == "reference"), None)
    if number is None:  # As in a bill with both Find Number and Item Number.
        number = take("item")
    return Jobs(parent, level, item, number, quantity, teeth, tuple(sorted(ranked("description"))))
