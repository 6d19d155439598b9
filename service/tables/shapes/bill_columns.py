"""Finds the header of a bill of materials, and the job of each of its columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from service.tables.meaning.headers import units_in
from service.tables.model import MOST_COLUMNS, Cell, GridRow, ReadOptions, text_of
from service.tables.shapes.sources import text_at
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
    # These are read too, but keep their columns. A diameter has its sign: PD or OD.
    categories: tuple[int, ...] = ()
    diameters: tuple[tuple[int, str], ...] = ()
    # Whether the parent is only a column such as Equipment, which plain tables have too.
    is_by_machine: bool = False

    @property
    def taken(self) -> set[int]:
        """The columns that give way to what is read from them."""
        single = (self.parent, self.level, self.item, self.number, self.quantity, self.teeth)
        return {*(place for place in single if place is not None), *self.descriptions}


def find_bill_header(top: Sequence[GridRow], options: ReadOptions) -> tuple[GridRow, Jobs] | None:
    """The row that names most jobs, if it has a structure and something that names the parts."""
    best, most = None, 1
    for row in top:
        jobs = _jobs_in(row, options)
        count = len(jobs.taken) - len(jobs.descriptions[1:])
        has_structure = any(place is not None for place in (jobs.parent, jobs.level, jobs.item))
        if count > most and has_structure and (jobs.descriptions or jobs.number is not None):
            best, most = (row, jobs), count
    return best


def find_machines(top: Sequence[GridRow], options: ReadOptions) -> tuple[GridRow, Jobs] | None:
    """The header of a list of parts that has no structure but the machine on each line."""
    for row in top:
        jobs = (
            _jobs_in(row, options) if any(map(_names_machines, row.cells[:MOST_COLUMNS])) else None
        )
        if jobs and jobs.parent is None and jobs.level is None and jobs.descriptions:
            items = (text_at(each, jobs.item) for each in top if each.number > row.number)
            if not any(re.fullmatch(r"\d+(?:\.0*[1-9]\d*)+", item) for item in items):
                place = next(at for at, cell in enumerate(row.cells) if _names_machines(cell))
                return row, jobs._replace(parent=place, is_by_machine=True)
    return None


def _names_machines(header: Cell) -> bool:
    return rank_as("machine", text_of(header)) is not None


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

    parent, level, item, number, quantity, teeth = map(take, Jobs._fields[:6])
    if number is None:
        number = next((at for at, text in free.items() if mapping.get(text) == "reference"), None)
    if number is None:  # As in a bill with both Find Number and Item Number.
        number = take("item")
    diameters = tuple(
        (place, sign)
        for job, sign in (("pitch_diameter", "PD"), ("outside_diameter", "OD"))
        for place in ranked(job)
        if set(units_in(free[place])) <= {"mm"}
    )
    texts = tuple(sorted(ranked("description"))), tuple(ranked("category"))
    return Jobs(parent, level, item, number, quantity, teeth, *texts, diameters)
