"""Judges the columns by a table's first rows, and holds the later rows to that judgement."""

from collections.abc import Sequence

from schemas.problems import FieldError, ProblemError, quoted
from service.tables.meaning.columns import judge_columns
from service.tables.meaning.evidence import Evidence, sign_of
from service.tables.meaning.headers import MOST_HEADER_CHARACTERS, meaning_of
from service.tables.meaning.headings import Heading
from service.tables.meaning.proposals import proposed_columns
from service.tables.meaning.worded_factors import label_in
from service.tables.model import Cell, Column, ReadOptions, text_of

# Bounds the work that a column of ever new names can cause.
_MOST_NAMES = 200


class Survey:
    """Refuses a table with an unclear column; for a preview, lists those in `faults`.

    A check refuses none, and its preview reads the rows as its proposal would have them read.
    """

    def __init__(
        self,
        headings: Sequence[Heading],
        first_rows: Sequence[Sequence[Cell]],
        options: ReadOptions,
        header_row: int,
    ) -> None:
        self._headings, self._options = headings, options
        self._evidence = [Evidence() for _ in headings]
        for cells in first_rows:
            for evidence, cell in zip(self._evidence, cells, strict=True):
                evidence.add(cell)
        self._proposes = options.is_check and options.preview
        judge = proposed_columns if self._proposes else judge_columns
        self.columns = judge(headings, self._evidence, options)
        self.faults: list[FieldError] = []
        self._has_news = False
        if not options.is_check:
            self._refuse([column for column in self.columns if column.fault], header_row)
        # Where a column's meaning depends on the very words in it, those seen so far are kept.
        self._watched = [
            (place, set(self._evidence[place].texts) if self._turns_on_words(place) else None)
            for place, column in enumerate(self.columns)
            if column.field == "application"
            or not (column.told or column.field)
            or (column.field and not self._evidence[place].texts)
            or (self._proposes and not column.field)
        ]
        if options.is_check and not options.preview:
            # Whatever a check does not read is unconfirmed, so no later cell can slip through.
            self._watched = []
        self.is_watching = bool(self._watched)

    def _turns_on_words(self, place: int) -> bool:
        column, meaning = self.columns[place], meaning_of(self._headings[place].header)
        if not column.field and label_in(column.header[:MOST_HEADER_CHARACTERS]):
            return True
        if column.field or not meaning:
            return column.field == "application"
        return meaning.basis == "exact" or meaning.fields[0] in ("application", "family")

    def watch(self, number: int, cells: Sequence[Cell]) -> None:
        """Judges the columns again at a new kind of cell, such as a first number."""
        is_new = False
        for place, names in self._watched:
            cell, evidence = cells[place], self._evidence[place]
            if cell == "" or (sign := sign_of(cell)).kind == "empty":
                continue
            if names is not None and len(names) < _MOST_NAMES and text_of(cell) not in names:
                names.add(text_of(cell))
            elif sign in evidence.signs:
                continue
            evidence.add(cell)
            is_new = True
        self._has_news |= is_new
        if is_new and not self._proposes:
            self._judge_again(number)

    def finish(self) -> None:
        """Lets a proposal take account of the later rows."""
        if self._proposes and self._has_news:
            again = proposed_columns(self._headings, self._evidence, self._options)
            self.columns[: len(again)] = again

    def _judge_again(self, number: int) -> None:
        changed = []
        again = judge_columns(self._headings, self._evidence, self._options)
        for column, now in zip(self.columns, again, strict=True):
            if not column.fault and (now.fault or now.field != column.field):
                column.choices = now.choices or tuple(filter(None, (now.field, column.field)))
                column.fault, column.doubt = now.fault, now.doubt
                column.needs_unit, column.may_carry = now.needs_unit, now.may_carry
                if not now.fault:
                    column.ask(f"holds other things from row {number} on than in the first rows")
                changed.append(column)
        self._refuse(changed, number)

    def _refuse(self, columns: Sequence[Column], row: int) -> None:
        for column in columns:
            detail = f"Column {quoted(column.header)} {column.fault}."
            self.faults.append(FieldError(pointer="", detail=detail, row=row, column=column.header))
        if self.faults and not self._options.preview:
            raise ProblemError.listing("invalid-table", self.faults)
