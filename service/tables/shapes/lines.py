"""One line of a bill of materials: what it is, and what stands below it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from schemas.problems import quoted
from service.tables.model import GridRow, text_of
from service.tables.rows.cells import is_empty
from service.tables.rows.row_rules import surcharges_in
from service.tables.shapes.bill_columns import Jobs
from service.tables.shapes.parts import Kind, kind_of
from service.tables.shapes.sources import text_at
from service.tables.shapes.words import kinds_in

RUNNING_LOADS = frozenset(("power_kw", "torque_nm", "motor_torque_nm", "force_n"))
_ONE_PULLEY = frozenset(
    ("driver_teeth", "driven_teeth", "driver_pulley", "driven_pulley", "one_pulley", "other_pulley")
)
_TWO_PULLEYS = frozenset(("driver_and_driven", "pulley_pair"))
_PARTS = frozenset(("belt", "pulley", "motor", "gearbox", "geared_motor", "idler"))
_QUANTITY = re.compile(r"(\d{1,6})(?:[.,]0*)?\s*(?:[^\W\d]{2,6}\.?|[x×个件条台])?")


@dataclass(slots=True, eq=False)
class Line:
    # An assembly that the bill only names has no cells, and the number of its first part's row.
    row: GridRow
    name: str
    text: str = ""
    kind: Kind = "other"
    # This is None unless it is a whole number of pieces.
    quantity: int | None = 1
    # The request fields for which it has a cell.
    fields: frozenset[str] = frozenset()
    # Why its assembly cannot be read.
    fault: str | None = None
    # Its cells that state a factor or a start in words.
    remark: str = ""
    below: list["Line"] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{quoted(self.text or self.name)} in row {self.row.number}"

    @property
    def has_both_pulleys(self) -> bool:
        return len(self.fields & _ONE_PULLEY) > 1 or bool(self.fields & _TWO_PULLEYS)

    @property
    def is_whole_drive(self) -> bool:
        """As a row of a plain table is."""
        return self.kind == "belt" and (self.has_both_pulleys or bool(self.fields & RUNNING_LOADS))

    def and_all_below(self) -> Iterator["Line"]:
        yield self
        for line in self.below:
            yield from line.and_all_below()


class LineReader:
    def __init__(self, jobs: Jobs, inputs: Mapping[int, str]) -> None:
        """`inputs` has the field of each column that is one."""
        self._jobs, self._inputs = jobs, inputs
        self._belt = next((place for place, name in inputs.items() if name == "belt"), None)
        self._codes = jobs.taken.difference(jobs.descriptions)
        self._shared: dict[frozenset[str], frozenset[str]] = {}

    def __call__(self, row: GridRow) -> Line:
        jobs = self._jobs
        name = text_at(row, jobs.number)
        texts = dict.fromkeys(text_at(row, place) for place in jobs.descriptions)
        text = " ".join(" ".join(texts).split())
        for place in jobs.categories:
            text = _with_its_category(text, text_at(row, place))
        fields = frozenset(f for at, f in self._inputs.items() if not is_empty(text_at(row, at)))
        fields = self._shared.setdefault(fields, fields)
        counted = _QUANTITY.fullmatch(text_at(row, jobs.quantity) or "1")
        fault = row.fault and f"Row {row.number}: {row.fault}"
        kind = self._kind(row, text or name, fields)
        own = (text_of(cell) for place, cell in enumerate(row.cells) if place not in self._codes)
        remark = "; ".join(filter(surcharges_in, own))
        quantity = int(counted[1]) if counted else None
        return Line(row, name, text, kind, quantity, fields, fault, remark)

    def _kind(self, row: GridRow, text: str, fields: frozenset[str]) -> Kind:
        kind = kind_of(text)
        is_open = kind in ("other", "unread")
        if "belt" in fields and (is_open or kind == "belt" or fields & RUNNING_LOADS):
            in_column = kind_of(text_at(row, self._belt))
            return in_column if in_column in ("other_drive", "pulley") else "belt"
        if {"profile", "width_mm"} <= fields and (is_open or fields & RUNNING_LOADS):
            return "belt"
        has_teeth = not is_empty(text_at(row, self._jobs.teeth))
        if is_open and has_teeth and "accessory" not in kinds_in(text):
            return "pulley" if "perhaps_pulley" in kinds_in(text) else "unread"
        return kind


def _with_its_category(text: str, category: str) -> str:
    """A category of several parts, such as "Belts and pulleys", does not tell which one this is."""
    named = kinds_in(category) & _PARTS
    is_open = kinds_in(text).isdisjoint((*_PARTS, "accessory"))
    is_alone = len(category.split()) < 3
    if is_alone and (named & {"idler", "geared_motor"} or (is_open and len(named) == 1)):
        return f"{category} {text}".strip()
    return text
