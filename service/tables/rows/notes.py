"""What the caller is told of how a table was read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from schemas.problems import quoted
from schemas.units import QUANTITIES, split_field
from service.tables.meaning.evidence import sign_of
from service.tables.meaning.headers import unnamed
from service.tables.meaning.traits import traits_of
from service.tables.model import UNUSED_NUMBERS, Column, ReadOptions, Table
from service.tables.rows.notations import names_a_pulley

_MOST_LISTED_ROWS = 10
_TRY_A_CHECK = (
    "This looks like a list of drives that exist. A batch chooses whatever it does not read, so "
    "its pass may be for another drive. To judge them as built, use check."
)


class Notes:
    """Gathered while the rows are read."""

    def __init__(self) -> None:
        # The rows that each note is about.
        self.rows: dict[str, list[int]] = defaultdict(list)
        # The headers of the carried columns that held anything, and of those that held numbers.
        self.filled, self.numeric = set[str](), set[str]()
        self.unconfirmed = set[str]()

    def report(self, table: Table, options: ReadOptions) -> None:
        columns = table.read_as
        own = [
            column
            for place, column in enumerate(columns)
            if column.header in self.filled
            or (column.is_carried and column.header != unnamed(place))
        ]
        table.extra_columns += [column.header for column in own]
        table.unused_columns += [column.header for column in own if column.header in self.numeric]
        headers = {column.header for column in columns}
        lists = {
            "Not inputs, and only carried through": [quoted(c.header) for c in own if not c.field],
            UNUSED_NUMBERS: map(quoted, table.unused_columns),
            "Not confirmed, so no drive that fills them passes": [
                quoted(column.header) for column in columns if column.header in self.unconfirmed
            ],
            "Read as inputs": [
                f"{quoted(c.header)} as {c.field}"
                for c in columns
                if c.field and not (c.outright or c.told or c.header == c.field)
            ],
            "Numbers without a unit were read as": chain.from_iterable(map(_assumed_unit, columns)),
            "In the mapping, but not in the file": [
                quoted(header) for header in options.columns or () if header not in headers
            ],
            **{note: _rows_in_brief(rows) for note, rows in self.rows.items()},
        }
        for title, items in lists.items():
            if text := ", ".join(items):
                table.warnings.append(f"{title}: {text}.")
        table.warnings += [f"Column {quoted(c.header)} {c.note}." for c in columns if c.note]
        if not options.is_check and _looks_like_existing_drives(columns):
            table.warnings.append(_TRY_A_CHECK)


def _looks_like_existing_drives(columns: Sequence[Column]) -> bool:
    """A list that names its task knows of checks already."""
    fields = {column.field for column in columns if column.values}
    names_its_belts = "belt" in fields or fields >= {"profile", "width_mm", "belt_length_mm"}
    return "task" not in fields and (names_its_belts or any(map(_looks_like_a_part, columns)))


def _looks_like_a_part(column: Column) -> bool:
    if column.field or not column.values:
        return False
    traits = traits_of(column.header)
    if traits.has("teeth", "pulley") or (traits.has("belt") and traits.has_only("belt", "type")):
        return True
    kinds = ((sign_of(text).kind, text) for text in column.values)
    return all(
        kind == "belt" or (kind != "number" and names_a_pulley(text)) for kind, text in kinds
    )


def _rows_in_brief(rows: list[int]) -> list[str]:
    more = len(rows) - _MOST_LISTED_ROWS
    listed = ", ".join(map(str, rows[:_MOST_LISTED_ROWS]))
    return [f"row{'s' * (len(rows) > 1)} {listed}" + f" and {more:,} more" * (more > 0)]


def _assumed_unit(column: Column) -> Iterator[str]:
    suffix = split_field(column.field or "")[1]
    if suffix and not column.unit:
        yield f"{column.header} in {QUANTITIES[suffix].label}"
