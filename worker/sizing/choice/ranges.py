"""Ranges of drives on one belt, which the search halves until one drive is left."""

from operator import attrgetter
from typing import NamedTuple

from worker.sizing.belts.belt_type import BeltType
from worker.sizing.choice.space import Row
from worker.sizing.path.belt_path import Candidate

_SPEED_RATIO, _MOST_SPEED_RATIO = attrgetter("least_speed_ratio"), attrgetter("most_speed_ratio")
_LEAST_DIFFERENCE, _MOST_DIFFERENCE = attrgetter("least_difference"), attrgetter("most_difference")


class Box(NamedTuple):
    """What holds for every drive in a range. Pulleys and lengths count in teeth."""

    least_driver: int
    most_driver: int
    least_driven: int
    most_driven: int
    least_speed_ratio: float
    most_speed_ratio: float
    # Between the two pulleys.
    least_difference: int
    most_difference: int
    lengths: tuple[int, int] | None
    least_not_stock: int


class Range(NamedTuple):
    rows: list[Row]
    # The fewest and most belt teeth to try. None for the one length that each pair would get.
    lengths: tuple[int, int] | None = None
    # Drives with fewer pulleys that are not from stock are in another range too, and found there.
    least_not_stock: int = 0

    def box(self) -> Box:
        rows = self.rows
        return Box(
            least_driver=rows[0].driver,
            most_driver=rows[-1].driver,
            least_driven=rows[0].least,
            most_driven=rows[-1].most,
            least_speed_ratio=min(map(_SPEED_RATIO, rows)),
            most_speed_ratio=max(map(_MOST_SPEED_RATIO, rows)),
            least_difference=min(map(_LEAST_DIFFERENCE, rows)),
            most_difference=max(map(_MOST_DIFFERENCE, rows)),
            lengths=self.lengths,
            least_not_stock=self.least_not_stock,
        )

    def halves(self) -> tuple["Range", ...]:
        """Split the drivers or the partners, whichever spread more; then the lengths."""
        rows, lengths, not_stock = self
        first, last = rows[0], rows[-1]
        if first.most * first.driver > first.least * last.driver:
            middle = (first.least + last.most) // 2
            lower = [
                Row.of(r.driver, r.least, min(r.most, middle)) for r in rows if r.least <= middle
            ]
            upper = [
                Row.of(r.driver, max(r.least, middle + 1), r.most) for r in rows if r.most > middle
            ]
            return Range(lower, lengths, not_stock), Range(upper, lengths, not_stock)
        if len(rows) > 1:
            return Range(rows[: len(rows) // 2], lengths, not_stock), Range(
                rows[len(rows) // 2 :], lengths, not_stock
            )
        if lengths and lengths[0] < lengths[1]:
            middle = sum(lengths) // 2
            return Range(rows, (lengths[0], middle), not_stock), Range(
                rows, (middle + 1, lengths[1]), not_stock
            )
        return ()

    def first(self, belt: BeltType) -> Candidate:
        belt_teeth = None if self.lengths is None else self.lengths[0]
        return Candidate(belt, self.rows[0].driver, self.rows[0].least, belt_teeth)
