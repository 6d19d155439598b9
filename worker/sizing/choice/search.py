"""Best-first search over belts and pulleys."""

import heapq
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count
from operator import attrgetter

from schemas.problems import ProblemError
from schemas.requests import DesignRequest, LayoutRequest
from worker.sizing.applications import application_for
from worker.sizing.applications.two_pulley import TwoPulleyApplication
from worker.sizing.belts import BeltType
from worker.sizing.choice.bounds import Bounds, Box
from worker.sizing.choice.ranking import FAIL, Key, Ranked, rank
from worker.sizing.choice.space import Row, Space
from worker.sizing.model import Candidate
from worker.sizing.widths import allowed_widths, build

_SPEED_RATIO, _DIFFERENCE = attrgetter("least_speed_ratio"), attrgetter("most_difference")


def best_of_each(
    request: DesignRequest, belts: Sequence[BeltType], group_of: Callable[[BeltType], Hashable]
) -> Iterator[Ranked]:
    """The best drive, then the best of each other group of belts that has the same verdict.

    The queue holds sized drives under their keys and ranges of pulleys under their bounds, so
    a drive that comes to the front is better than anything behind it. Raises a problem if no
    candidate can be built.
    """
    space, application = Space(request), application_for(request)
    queue: list[tuple[Key, int, BeltType, Ranked | list[Row]]] = []
    order = count(0, -1)  # Among equal bounds the newest comes first, which reaches a drive soon.
    bounds = {}
    if isinstance(application, TwoPulleyApplication) and not isinstance(request, LayoutRequest):
        bounds = {b: Bounds(request, application, b, allowed_widths(request, b)) for b in belts}

    def offer(belt: BeltType, rows: list[Row]) -> None:
        key = bounds[belt].best_key(_box(rows)) if bounds else ()
        if key is not None:
            heapq.heappush(queue, (key, next(order), belt, rows))

    for belt in belts:
        offer(belt, space.rows(belt))

    settled: set[Hashable] = set()
    verdict = None
    while queue:
        key, _, belt, item = heapq.heappop(queue)
        if verdict is not None and (verdict == FAIL or key[0] > verdict):
            return
        if group_of(belt) in settled:
            continue
        if isinstance(item, Ranked):
            verdict = key[0]
            settled.add(group_of(belt))
            yield item
        elif halves := _halves(item):
            for half in halves:
                offer(belt, half)
        elif ranked := _try(request, Candidate(belt, item[0].driver, item[0].least)):
            heapq.heappush(queue, (ranked.key, next(order), belt, ranked))
    if verdict is None:
        # Nothing can be built. The finest belt on its smallest pulleys comes closest: it says why.
        finest = min(belts, key=lambda belt: belt.pitch_mm)
        yield rank(build(request, next(space.candidates(finest))))


def _try(request: DesignRequest, candidate: Candidate) -> Ranked | None:
    try:
        return rank(build(request, candidate))
    except ProblemError:
        return None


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
