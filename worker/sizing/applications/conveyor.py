"""Head-driven conveyors."""

import math
from collections.abc import Iterator
from typing import Any

from schemas.requests import ConveyorRequest
from schemas.results import Assumption, Transport
from worker.sizing import formulas
from worker.sizing.applications.transport import most_friction, motion_loads, motor_for, with_start
from worker.sizing.applications.two_pulley import Extremes, TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import CONVEYOR
from worker.sizing.path.belt_path import BeltPath


class Conveyor(TwoPulleyApplication[ConveyorRequest]):
    constructions = ("welded", "endless")
    span_rule = CONVEYOR

    def least_loads(
        self, request: ConveyorRequest, belt: BeltType, extremes: Extremes
    ) -> list[Load]:
        return _loads(request, extremes.driver_mm.most, extremes.distance_mm.least)

    def loading(
        self, request: ConveyorRequest, belt: BeltType, path: BeltPath, width: Width
    ) -> Loading:
        driver, tail = path.wheels
        return self.at_small_pulley(path, _loads(request, driver.diameter_mm, tail.x_mm))

    def assumptions(self, request: ConveyorRequest, drive: Drive) -> Iterator[Assumption]:
        if request.acceleration_m_s2 is None:
            yield Assumption(
                "acceleration_m_s2",
                0.0,
                "No acceleration is stated, so the conveyor is taken to start and stop gently. "
                "For a brake or an indexing move, give acceleration_m_s2.",
            )

    def sections(self, request: ConveyorRequest, drive: Drive) -> dict[str, Any]:
        drag_n, belts_kg = _drag_n(request, drive), request.belts * (drive.mass_kg or 0.0)
        goods_kg = _goods_kg(request, drive.path.wheels[1].x_mm)
        inertia_n = belts_kg * (request.acceleration_m_s2 or 0.0)
        return {
            "transport": Transport(goods_kg, most_friction(request), drag_n),
            "motor": motor_for(request, drive, drag_n or 0.0, inertia_n),
        }


def _loads(request: ConveyorRequest, driver_mm: float, distance_mm: float) -> list[Load]:
    goods_kg = _goods_kg(request, distance_mm)
    return with_start(
        request, motion_loads(request, driver_mm, goods_kg, request.acceleration_m_s2)
    )


def _drag_n(request: ConveyorRequest, drive: Drive) -> float | None:
    """The carrying runs' own friction on the bed. On a slope the two runs' weights cancel."""
    if drive.width.mass_kg_per_m is None:
        return None
    runs_kg = request.belts * drive.width.mass_kg_per_m * drive.path.spans_mm[0] / 1000
    pressing = math.cos(math.radians(request.incline_deg or 0.0))
    return runs_kg * formulas.GRAVITY_M_S2 * pressing * most_friction(request)


def _goods_kg(request: ConveyorRequest, centre_distance_mm: float) -> float:
    loaded_m = (request.loaded_length_mm or centre_distance_mm) / 1000
    return (request.mass_kg or 0.0) + (request.line_load_kg_m or 0.0) * loaded_m
