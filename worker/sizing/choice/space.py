"""The pairs of pulleys that a request leaves open for a belt."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain
from operator import attrgetter

from schemas.fields import MAX_TEETH, MIN_TEETH
from schemas.requests import DesignRequest, LayoutRequest, TwoPulleyRequest
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.checks.bending import asks_for_contraflexure, least_teeth
from worker.sizing.numeric import NOISE, nearest_whole, whole_below
from worker.sizing.path.belt_path import Candidate
from worker.sizing.rating import method_for

MOST_TEETH_ON_SMALL_PULLEY = 120
# Where the catalogue gives no minimum the search starts here; the check stays unverified.
START_WITHOUT_MINIMUM = 18
# Without a stated tolerance each driver has one partner, the nearest, if it is this near.
NEAREST_PARTNER_TOLERANCE = 0.01


class Row:
    """A driver, and the fewest and most teeth of its partners. All three rise from row to row."""

    def __init__(self, driver: int, least: int, most: int) -> None:
        self.driver, self.least, self.most = driver, least, most
        # Kept for the search, which takes their extremes over many rows.
        self.least_speed_ratio, self.most_speed_ratio = driver / (most or 1), driver / (least or 1)
        self.least_difference = max(0, max(least - driver, driver - most))
        self.most_difference = max(most - driver, driver - least)


class Space:
    def __init__(
        self, request: DesignRequest, most_small_teeth: int = MOST_TEETH_ON_SMALL_PULLEY
    ) -> None:
        self._request = request
        self.given = (0, 0) if isinstance(request, LayoutRequest) else request.given_teeth()
        self._rows: list[Row] = []
        if self.given is None and not isinstance(request, LayoutRequest):
            self._rows = _rows(request, most_small_teeth)
        self._rows_of: dict[BeltType, list[Row]] = {}

    def rows(self, belt: BeltType) -> list[Row]:
        """Never empty: where no pair meets the limits, the nearest one stands in, and fails."""
        if belt not in self._rows_of:
            self._rows_of[belt] = self._within_limits(belt)
        return self._rows_of[belt]

    def _within_limits(self, belt: BeltType) -> list[Row]:
        request = self._request
        if self.given or isinstance(request, LayoutRequest):
            driver, driven = self.given or (0, 0)
            return [Row(driver, driven, driven)]
        minimum, _ = least_teeth(belt.spec, asks_for_contraflexure(request))
        fewest = max(MIN_TEETH, minimum or START_WITHOUT_MINIMUM)
        diameter_mm = request.max_pulley_diameter_mm
        most = whole_below(diameter_mm * math.pi / belt.pitch_mm) if diameter_mm else MAX_TEETH

        rows = self._rows
        first = bisect_left(rows, fewest, key=lambda row: min(row.driver, row.most))
        end = bisect_right(rows, most, key=lambda row: max(row.driver, row.least))
        if first < end and fewest <= most:
            rows = rows[first:end]
            inner = bisect_left(rows, fewest, key=attrgetter("least"))
            outer = bisect_right(rows, most, key=attrgetter("most"))
            for at in chain(range(inner), range(outer, len(rows))):
                row = rows[at]
                rows[at] = Row(row.driver, max(row.least, fewest), min(row.most, most))
            if rated := self._rated(rows, belt):
                return rated
        nearest = _nearest_to_ratio(request, fewest, most)
        fits = max(nearest.driver, nearest.most) <= most
        misses_only_ratio = request.ratio_tolerance_percent is not None and fits
        if misses_only_ratio or first == len(rows):
            return [nearest]
        driven = max(rows[first].least, fewest)
        return [Row(rows[first].driver, driven, driven)]

    def _rated(self, rows: list[Row], belt: BeltType) -> list[Row]:
        """Those whose small pulley is within the belt's table."""
        most = method_for(belt.rating).most_small_teeth(belt)
        if most is None:
            return rows
        if rows[-1].driver <= rows[-1].most:
            return [row for row in rows if row.driver <= most]
        return [
            Row(row.driver, row.least, min(row.most, most)) for row in rows if row.least <= most
        ]

    def stock_rows(self, belt: BeltType) -> list[Row]:
        """Rows that hold every pair of stock pulleys, and as few others as they can."""
        stock, rows = belt.stock_teeth, []
        for row in self.rows(belt):
            if row.driver in belt.stock_pulleys:
                first, end = bisect_left(stock, row.least), bisect_right(stock, row.most)
                if first < end:
                    rows.append(Row(row.driver, stock[first], stock[end - 1]))
        return rows

    def candidates(self, belt: BeltType) -> Iterator[Candidate]:
        for row in self.rows(belt):
            for driven in range(row.least, row.most + 1):
                yield Candidate(belt, row.driver, driven)


def _drivers(
    request: TwoPulleyRequest, fewest: int, most_small: int = MOST_TEETH_ON_SMALL_PULLEY
) -> range:
    per_small_tooth = max(1.0, 1 / (request.wanted_ratio or 1))
    most = math.ceil(max(fewest, most_small) * per_small_tooth)
    first = min(MAX_TEETH, math.ceil(fewest * per_small_tooth - NOISE))
    return range(first, min(most, MAX_TEETH) + 1)


def _rows(request: TwoPulleyRequest, most_small_teeth: int) -> list[Row]:
    ratio, stated = request.wanted_ratio or 1, request.ratio_tolerance_percent
    tolerance = (NEAREST_PARTNER_TOLERANCE if stated is None else stated / 100) + NOISE / 100
    rows = []
    for driver in range(MIN_TEETH, _drivers(request, MIN_TEETH, most_small_teeth).stop):
        if stated is None:
            least = most = nearest_whole(driver * ratio)
        else:
            # Wide enough for a tolerance on the ratio or on the speed; trimmed below.
            least = math.floor(driver * ratio * (1 - tolerance))
            most = math.ceil(driver * ratio / (1 - tolerance))
        least, most = max(least, MIN_TEETH), min(most, MAX_TEETH)
        while least <= most and request.ratio_error(least / driver) > tolerance:
            least += 1
        while least < most and request.ratio_error(most / driver) > tolerance:
            most -= 1
        if least <= most:
            rows.append(Row(driver, least, most))
    return rows


def _nearest_to_ratio(request: TwoPulleyRequest, fewest: int, most: int) -> Row:
    ratio = request.wanted_ratio or 1
    pairs = [
        (driver, min(max(nearest_whole(driver * ratio), MIN_TEETH), MAX_TEETH))
        for driver in _drivers(request, fewest)
    ]
    fitting = [pair for pair in pairs if max(pair) <= most] or pairs[:1]
    driver, driven = min(fitting, key=lambda pair: request.ratio_error(pair[1] / pair[0]))
    return Row(driver, driven, driven)
