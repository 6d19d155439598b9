"""Ranges of drives on one belt, which the search halves until one drive is left."""

from worker.sizing.belts.belt_type import BeltType
from worker.sizing.choice.space import Row
from worker.sizing.path.belt_path import Candidate


class Range:
    def __init__(
        self, rows: list[Row], lengths: tuple[int, int] | None, least_not_stock: int
    ) -> None:
        self.rows = rows
        # The fewest and most belt teeth to try. None for the one length that each pair would get.
        self.lengths = lengths
        # Drives with fewer pulleys that are not from stock are found in another range.
        self.least_not_stock = least_not_stock

    def with_rows(self, rows: list[Row]) -> "Range":
        return Range(rows, self.lengths, self.least_not_stock)

    def halves(self) -> list["Range"]:
        """Split the drivers or the partners, whichever spread more; then the lengths."""
        rows, lengths = self.rows, self.lengths
        first, last = rows[0], rows[-1]
        if first.most * first.driver > first.least * last.driver:
            middle = (first.least + last.most) // 2
            lower = [Row(r.driver, r.least, min(r.most, middle)) for r in rows if r.least <= middle]
            upper = [
                Row(r.driver, max(r.least, middle + 1), r.most) for r in rows if r.most > middle
            ]
            return [self.with_rows(lower), self.with_rows(upper)]
        if len(rows) > 1:
            return [self.with_rows(rows[: len(rows) // 2]), self.with_rows(rows[len(rows) // 2 :])]
        if lengths and lengths[0] < lengths[1]:
            middle = (lengths[0] + lengths[1]) // 2
            return [
                Range(rows, half, self.least_not_stock)
                for half in ((lengths[0], middle), (middle + 1, lengths[1]))
            ]
        return []

    def first(self, belt: BeltType) -> Candidate:
        belt_teeth = None if self.lengths is None else self.lengths[0]
        return Candidate(belt, self.rows[0].driver, self.rows[0].least, belt_teeth)


class Box:
    """What holds for every drive in a range. Pulleys and lengths count in teeth."""

    def __init__(self, drives: Range) -> None:
        self.lengths, self.least_not_stock = drives.lengths, drives.least_not_stock
        first, last = drives.rows[0], drives.rows[-1]
        self.least_driver, self.most_driver = first.driver, last.driver
        self.least_driven, self.most_driven = first.least, last.most
        self.least_speed_ratio = first.least_speed_ratio
        self.most_speed_ratio = first.most_speed_ratio
        # Between the two pulleys.
        self.least_difference, self.most_difference = first.least_difference, first.most_difference
        for row in drives.rows:
            if row.least_speed_ratio < self.least_speed_ratio:
                self.least_speed_ratio = row.least_speed_ratio
            if row.most_speed_ratio > self.most_speed_ratio:
                self.most_speed_ratio = row.most_speed_ratio
            if row.least_difference < self.least_difference:
                self.least_difference = row.least_difference
            if row.most_difference > self.most_difference:
                self.most_difference = row.most_difference
