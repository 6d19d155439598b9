"""The rows under a table's header, and what only all of them together can tell."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from schemas.previews import UNUSED, field_and_unit
from service.tables.meaning.evidence import sign_of
from service.tables.meaning.headings import Heading
from service.tables.meaning.stray_figures import surcharge_named
from service.tables.model import Column, GridRow, ReadOptions, narrowed, text_of
from service.tables.rows.cells import takes_numbers
from service.tables.rows.numbers import DecimalMark, Mark, marks_in


class Body:
    """Each pass over it reads the file again, so its questions are asked only where they matter."""

    def __init__(
        self,
        read_rows: Callable[[], Iterator[GridRow]],
        last_header_row: int,
        headings: Sequence[Heading],
        options: ReadOptions,
    ) -> None:
        self._read_rows, self._last_header_row = read_rows, last_header_row
        self._headings, self._options = headings, options
        self.is_in_every_drive = cache(self._is_in_every_drive)

    def __iter__(self) -> Iterator[GridRow]:
        return self.among(self._read_rows())

    def among(self, rows: Iterable[GridRow]) -> Iterator[GridRow]:
        for row in rows:
            if row.number > self._last_header_row and (row.fault or any(map(text_of, row.cells))):
                yield row

    def decimal_mark(self, columns: Sequence[Column], *, points_are_decimal: bool) -> DecimalMark:
        """Settles a number such as 1,450 by the option, or else by the columns' other numbers."""
        own = columns[: len(self._headings)]
        places = [place for place, column in enumerate(own) if takes_numbers(column.field)]
        proven = cache(lambda: self._marks_at(places))

        def mark_of(written: str) -> Mark | None:
            if self._options.decimal:
                return "." if self._options.decimal == "point" else ","
            marks = proven()
            if not marks and points_are_decimal and written == ".":
                return "."
            return None if len(marks) != 1 else "." if "." in marks else ","

        return mark_of

    def _marks_at(self, places: Sequence[int]) -> set[str]:
        cells = (row.cells[place] for row in self for place in places if place < len(row.cells))
        texts = (text_of(cell) for cell in cells if isinstance(cell, str) and not cell.isdigit())
        return marks_in(map(narrowed, texts))

    def _is_in_every_drive(self, field: str) -> bool:
        """Whether this factor or start has a column, filled in every row of several numbers."""
        listed = (self._options.columns or {}).items()
        mapping = {key: to and field_and_unit(to)[0] for key, to in listed if to != UNUSED}
        places = (
            place
            for place, each in enumerate(self._headings)
            if mapping.get(each.header) == field
            or (each.header not in mapping and field in map(surcharge_named, each.names))
        )
        if (place := next(places, None)) is None:
            return False
        rows = ([sign_of(cell).kind for cell in row.cells] for row in self)
        drives = (kinds for kinds in rows if kinds.count("number") > 1)
        return all(place < len(kinds) and kinds[place] == "number" for kinds in drives)
