"""Ranges of drives, which the search halves until one drive is left."""

from worker.sizing.belts.belt_type import BeltType
from worker.sizing.path.belt_path import Candidate


class Row:
    """A driver, and the fewest and most teeth of its partners. All three rise from row to row."""

    def __init__(self, driver: int, least: int, most: int) -> None:
        self.driver, self.least, self.most = driver, least, most
        # A range takes the extremes of these over its rows.
        self.least_speed_ratio, self.most_speed_ratio = driver / (most or 1), driver / (least or 1)
        if least == most:
            self.least_difference = self.most_difference = abs(driver - most)
        else:
            self.least_difference = max(0, max(least - driver, driver - most))
            self.most_difference = max(most - driver, driver - least)


class Range:
    """Pairs of pulleys, and what holds for all of them. Pulleys and lengths count in teeth.

    A range knows no belt, so the belts that allow the same pulleys share it and its halves.
    """

    def __init__(self, rows: list[Row], lengths: tuple[int, int] | None = None) -> None:
        self.rows = rows
        # The fewest and most belt teeth to try, or None for the one length that each pair gets.
        self.lengths = lengths
        first, last = rows[0], rows[-1]
        self.least_driver, self.most_driver = first.driver, last.driver
        self.least_driven, self.most_driven = first.least, last.most
        # The teeth of the smaller pulley of a pair, and of the larger.
        self.least_small = min(first.driver, first.least)
        self.most_small = min(last.driver, last.most)
        self.least_large = max(first.driver, first.least)
        least_ratio, most_ratio = first.least_speed_ratio, first.most_speed_ratio
        least_difference, most_difference = first.least_difference, first.most_difference
        for row in rows:
            if row.least_speed_ratio < least_ratio:
                least_ratio = row.least_speed_ratio
            if row.most_speed_ratio > most_ratio:
                most_ratio = row.most_speed_ratio
            if row.least_difference < least_difference:
                least_difference = row.least_difference
            if row.most_difference > most_difference:
                most_difference = row.most_difference
        # The speed of the driven pulley over the driver's, and that of the smaller pulley.
        self.least_speed_ratio, self.most_speed_ratio = least_ratio, most_ratio
        self.least_small_speed, self.most_small_speed = max(1.0, least_ratio), max(1.0, most_ratio)
        # By so many teeth the two pulleys differ.
        self.least_difference, self.most_difference = least_difference, most_difference
        self._halves: list[Range] | None = None

    def halves(self) -> list["Range"]:
        """A range of one drive has none."""
        if self._halves is None:
            self._halves = self._split()
        return self._halves

    def _split(self) -> list["Range"]:
        """Splits the drivers or their partners, whichever spread more, and last the lengths."""
        rows, lengths = self.rows, self.lengths
        first, last = rows[0], rows[-1]
        if first.most * first.driver > first.least * last.driver:
            middle = (first.least + last.most) // 2
            lower = [Row(r.driver, r.least, min(r.most, middle)) for r in rows if r.least <= middle]
            upper = [
                Row(r.driver, max(r.least, middle + 1), r.most) for r in rows if r.most > middle
            ]
            return [Range(lower, lengths), Range(upper, lengths)]
        if len(rows) > 1:
            return [Range(rows[: len(rows) // 2], lengths), Range(rows[len(rows) // 2 :], lengths)]
        if lengths and lengths[0] < lengths[1]:
            middle = (lengths[0] + lengths[1]) // 2
            return [Range(rows, (lengths[0], middle)), Range(rows, (middle + 1, lengths[1]))]
        return []

    def first(self, belt: BeltType) -> Candidate:
        belt_teeth = None if self.lengths is None else self.lengths[0]
        return Candidate(belt, self.rows[0].driver, self.rows[0].least, belt_teeth)
