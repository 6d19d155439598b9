"""Best-first search over belts and pulleys."""

import heapq
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from operator import attrgetter

from schemas.problems import ProblemError
from schemas.requests import DesignRequest, LayoutRequest
from worker.sizing.applications import application_for
from worker.sizing.applications.two_pulley import TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.choice.bounds import Bounds, Box
from worker.sizing.choice.ranking import FAIL, INCOMPLETE, PASS, VERDICT_RANK, Key, Ranked, rank
from worker.sizing.choice.space import Row, Space
from worker.sizing.choice.width import allowed_widths, build
from worker.sizing.path.belt_path import Candidate

_SPEED_RATIO, _DIFFERENCE = attrgetter("least_speed_ratio"), attrgetter("most_difference")


# About half a second. Only wide tolerances together with a window too narrow for most belts
# come near it.
MOST_STEPS = 6000
_LAST_DIVES = 100


class Search:
    """The queue holds sized drives under their keys and ranges of pulleys under their bounds, so
    a drive that comes to the front is better than anything behind it."""

    def __init__(self, request: DesignRequest, belts: Sequence[BeltType]) -> None:
        self._request, self._belts, self._space = request, belts, Space(request)
        self._queue: list[tuple[Key, int, BeltType, Ranked | list[Row]]] = []
        self._steps = 0
        # Whether it ran out of steps, and so may have missed a better drive.
        self.cut_short = False
        self._bounds = {}
        application = application_for(request)
        if isinstance(application, TwoPulleyApplication) and not isinstance(request, LayoutRequest):
            self._bounds = {
                b: Bounds(request, application, b, allowed_widths(request, b)) for b in belts
            }
        for belt in belts:
            self._offer(belt, self._space.rows(belt))

    def best_of_each(self, group_of: Callable[[BeltType], Hashable]) -> Iterator[Ranked]:
        """The best drive, then the best of each other group of belts with the same verdict.

        If all fail, only the nearest miss. Raises a problem if none can be built.
        """
        settled: set[Hashable] = set()
        worst_verdict = FAIL
        while best := self._next(worst_verdict, lambda belt: group_of(belt) not in settled):
            yield best
            worst_verdict = min(VERDICT_RANK[best.verdict], INCOMPLETE)
            settled.add(group_of(best.drive.belt))
        if not settled:
            # The finest belt on its smallest pulleys comes closest, and says why.
            finest = min(self._belts, key=lambda belt: belt.pitch_mm)
            yield rank(build(self._request, next(self._space.candidates(finest))))

    def best_that_does_not_fail(self) -> Ranked | None:
        return self._next(INCOMPLETE, lambda belt: True)

    def _next(self, worst_verdict: int, is_wanted: Callable[[BeltType], bool]) -> Ranked | None:
        while self._queue and self._queue[0][0][0] <= worst_verdict:
            if self._steps > MOST_STEPS and not self.cut_short:
                self._settle_for_less()
                continue
            _, _, belt, item = heapq.heappop(self._queue)
            if not is_wanted(belt):
                continue
            if isinstance(item, Ranked):
                return item
            halves = _halves(item)
            for half in halves:
                self._offer(belt, half)
            if not halves:
                self._size(belt, item[0])
        return None

    def _push(self, key: Key, belt: BeltType, item: Ranked | list[Row]) -> None:
        # Among equal bounds the newest comes first, which reaches a drive soon.
        self._steps += 1
        heapq.heappush(self._queue, (key, -self._steps, belt, item))

    def _bound(self, belt: BeltType, rows: list[Row]) -> Key | None:
        return self._bounds[belt].best_key(_box(rows)) if self._bounds else (PASS,)

    def _offer(self, belt: BeltType, rows: list[Row]) -> None:
        if key := self._bound(belt, rows):
            self._push(key, belt, rows)

    def _size(self, belt: BeltType, pair: Row) -> None:
        with suppress(ProblemError):
            ranked = rank(build(self._request, Candidate(belt, pair.driver, pair.least)))
            self._push(ranked.key, belt, ranked)

    def _settle_for_less(self) -> None:
        """Sizes one drive from each of the most promising ranges, and drops all ranges."""
        self.cut_short, entries = True, sorted(self._queue)
        self._queue = [entry for entry in entries if isinstance(entry[3], Ranked)]
        ranges = [(belt, item) for _, _, belt, item in entries if isinstance(item, list)]
        for belt, rows in ranges[:_LAST_DIVES]:
            while halves := _halves(rows):
                rows = min(halves, key=lambda half: self._bound(belt, half) or (FAIL + 1,))
            self._size(belt, rows[0])


def _box(rows: list[Row]) -> Box:
    first, last = rows[0], rows[-1]
    speed_ratio, difference = min(map(_SPEED_RATIO, rows)), max(map(_DIFFERENCE, rows))
    return Box(first.driver, last.driver, first.least, last.most, speed_ratio, difference)


def _halves(rows: list[Row]) -> tuple[list[Row], ...]:
    """Split by driver, then by partner. A single pair has no halves."""
    if len(rows) > 1:
        return rows[: len(rows) // 2], rows[len(rows) // 2 :]
    driver, least, most, *_ = rows[0]
    if least == most:
        return ()
    middle = (least + most) // 2
    return [Row.of(driver, least, middle)], [Row.of(driver, middle + 1, most)]
