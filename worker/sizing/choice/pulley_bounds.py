"""The best that a range of pulleys could do on their shafts, and from stock."""

from bisect import bisect_left, bisect_right

from schemas.requests import TwoPulleyRequest
from worker.sizing.belts.belt_type import BeltType, StockBores
from worker.sizing.belts.stock import (
    largest_bore_mm,
    largest_stock_bore_mm,
    stock_pulleys,
    too_fast_for_stock,
)
from worker.sizing.checks.pulleys import bore_is_in_doubt
from worker.sizing.choice.ranges import Range
from worker.sizing.loads.shafts import shafts_mm
from worker.sizing.numeric import at_most


class PulleyBounds:
    def __init__(self, request: TwoPulleyRequest, belt: BeltType) -> None:
        self._belt, self._shafts_mm = belt, shafts_mm(request)
        self._only_stock = request.pulley_supply == "stock"
        # Where no shaft or width is given, every search of a belt would work out the same.
        self._bores: list[StockBores] = [
            {} if shaft_mm or request.width_mm else belt.stock_bores for shaft_mm in self._shafts_mm
        ]

    def bores(self, pairs: Range) -> tuple[float | None, bool]:
        """The least utilisation by the given shafts, and whether their check must stay unverified.

        The utilisation is None where a pulley has no room for any bore.
        """
        used, in_doubt = 0.0, False
        for shaft_mm, teeth in (
            (self._shafts_mm[0], pairs.most_driver),
            (self._shafts_mm[1], pairs.most_driven),
        ):
            if shaft_mm:
                most_mm = largest_bore_mm(self._belt, teeth)
                if not most_mm:
                    return None, False
                used = max(used, shaft_mm / most_mm)
                in_doubt = in_doubt or bore_is_in_doubt(self._belt, shaft_mm, most_mm)
        return used, in_doubt

    def standing(
        self,
        pairs: Range,
        least_not_stock: int,
        width_mm: float,
        usual_shaft_mm: float,
        speed_m_s: float,
    ) -> tuple[bool, int] | None:
        """The best `Supply.standing` from this width up, or None if needed stock is lacking."""
        if self._shafts_mm[0]:
            usual_shaft_mm = 0.0
        too_small = not at_most(usual_shaft_mm, largest_bore_mm(self._belt, pairs.most_driver))
        if least_not_stock == 2 and not self._only_stock:
            return too_small, 2
        driver_mm = driven_mm = None
        if self._belt.stock_pulleys and not too_fast_for_stock(self._belt, speed_m_s):
            driver_mm = self._largest_stock_bore_mm(
                0, width_mm, pairs.least_driver, pairs.most_driver
            )
            driven_mm = self._largest_stock_bore_mm(
                1, width_mm, pairs.least_driven, pairs.most_driven
            )
        if self._only_stock and (least_not_stock or driver_mm is None or driven_mm is None):
            return None
        not_stock = (driver_mm is None or not at_most(usual_shaft_mm, driver_mm)) + (
            driven_mm is None
        )
        return too_small, max(not_stock, least_not_stock)

    def _largest_stock_bore_mm(
        self, wheel: int, width_mm: float, fewest: int, most: int
    ) -> float | None:
        """It is None if no stock pulley with these teeth takes the belt and a given shaft."""
        if width_mm not in self._bores[wheel]:
            belt, by_teeth = self._belt, {}
            for count in belt.stock_pulleys:
                if rows := stock_pulleys(belt, count, width_mm, self._shafts_mm[wheel]):
                    by_teeth[count] = max(largest_stock_bore_mm(belt, row) for row in rows)
            self._bores[wheel][width_mm] = list(by_teeth), list(by_teeth.values())
        teeth, bores_mm = self._bores[wheel][width_mm]
        first, end = bisect_left(teeth, fewest), bisect_right(teeth, most)
        return max(bores_mm[first:end]) if first < end else None
