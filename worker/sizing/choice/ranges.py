"""Ranges of drives on one belt, which the search halves until one drive is left."""

from operator import attrgetter
from typing import NamedTuple

from worker.sizing.belts.belt_type import BeltType
from worker.sizing.choice.space import Row
from worker.sizing.path.belt_path import Candidate

_SPEED_RATIO = attrgetter("least_speed_ratio")
_LEAST_DIFFERENCE, _MOST_DIFFERENCE = attrgetter("least_difference"), attrgetter("most_difference")


class Box(NamedTuple):
    """What holds for every drive in a range. Pulleys and lengths count in teeth."""

    least_driver: int
    most_driver: int
    least_driven: int
    most_driven: int
    least_speed_ratio: float
    # Between the two pulleys.
    least_difference: int
    most_difference: int
    lengths: tuple[int, int] | None


class Range(NamedTuple):
    rows: list[Row]
    # The fewest and most belt teeth to try. None for the one length that each pair would get.
    lengths: tuple[int, int] | None = None

    def box(self) -> Box:
        rows = self.rows
        return Box(
            least_driver=rows[0].driver,
            most_driver=rows[-1].driver,
            least_driven=rows[0].least,
            most_driven=rows[-1].most,
            least_speed_ratio=min(map(_SPEED_RATIO, rows)),
            least_difference=min(map(_LEAST_DIFFERENCE, rows)),
            most_difference=max(map(_MOST_DIFFERENCE, rows)),
            lengths=self.lengths,
        )

    def halves(self) -> tuple["Range", ...]:
        """Split the drivers or the partners, whichever spread more; then the lengths."""
        rows, lengths = self
        first, last = rows[0], rows[-1]
        if first.most * first.driver > first.least * last.driver:
            middle = (first.least + last.most) // 2
            lower = [
                Row.of(r.driver, r.least, min(r.most, middle)) for r in rows if r.least <= middle
            ]
            upper = [
                Row.of(r.driver, max(r.least, middle + 1), r.most) for r in rows if r.most > middle
            ]
            return Range(lower, lengths), Range(upper, lengths)
        if len(rows) > 1:
            return Range(rows[: len(rows) // 2], lengths), Range(rows[len(rows) // 2 :], lengths)
        if lengths and lengths[0] < lengths[1]:
            middle = sum(lengths) // 2
            return Range(rows, (lengths[0], middle)), Range(rows, (middle + 1, lengths[1]))
        return ()

    def first(self, belt: BeltType) -> Candidate:
        belt_teeth = None if self.lengths is None else self.lengths[0]
        return Candidate(belt, self.rows[0].driver, self.rows[0].least, belt_teeth)
