"""Head-driven conveyors."""

import math
from collections.abc import Iterator
from typing import Any

from schemas.requests import ConveyorRequest
from schemas.results import Assumption, Transport
from worker.sizing import formulas
from worker.sizing.applications.transport import (
    holding,
    least_friction,
    most_friction,
    motion_loads,
    motor_for,
    runaway_force_n,
    with_start,
)
from worker.sizing.applications.two_pulley import Extremes, TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import CONVEYOR
from worker.sizing.numeric import up
from worker.sizing.path.belt_path import BeltPath
from worker.sizing.path.two_pulleys import DEFAULT_WINDOW

# As a part of the goods' pull.
_NOTABLE_DRAG = 0.05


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
        loading = self.at_small_pulley(path, _loads(request, driver.diameter_mm, tail.x_mm))
        loading.belts = request.belts
        return loading

    def assumptions(self, request: ConveyorRequest, drive: Drive) -> Iterator[Assumption]:
        if request.acceleration_m_s2 is None:
            yield Assumption(
                "acceleration_m_s2",
                0.0,
                "No acceleration is stated, so the conveyor is taken to start and stop gently. "
                "For a brake or an indexing move, give acceleration_m_s2.",
            )

    def advice(self, request: ConveyorRequest, drive: Drive) -> Iterator[str]:
        goods_kg = _goods_kg(request, drive.path.wheels[1].x_mm)
        push_n, runaway_n = _push_n(request, goods_kg), runaway_force_n(request, goods_kg)
        downhill = (request.incline_deg or 0.0) < 0
        if push_n > 0:
            when = "Downhill" if downhill and not request.acceleration_m_s2 else "In braking"
            yield (
                f"{when}, the goods push the belt with {up(push_n)} N. "
                f"The conveyor needs a brake of {holding(push_n, drive)}."
            )
        if runaway_n > 0 and not downhill:
            yield (
                f"With the motor off, the goods run back with {up(runaway_n)} N. "
                f"The conveyor needs a brake or a backstop of {holding(runaway_n, drive)}."
            )
        if (request.loaded_length_mm or 0) > (1 + DEFAULT_WINDOW) * drive.path.wheels[1].x_mm:
            yield "loaded_length_mm is longer than the conveyor. The load counts as given."
        drag_n, pull_n = _drag_n(request, drive), request.belts * drive.loading.loads[0].force_n
        if drag_n is None:
            yield "The catalogue lacks the belt's mass, so the motor's figures leave its drag out."
        elif drag_n > _NOTABLE_DRAG * pull_n:
            yield (
                f"The belt's own drag on the bed adds {up(drag_n)} N to the goods' "
                f"{up(pull_n)} N. The motor's figures include it; the makers' check of the belt "
                "does not. To check it, add the carrying run's mass to mass_kg."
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
    acceleration = request.acceleration_m_s2
    loads = motion_loads(request, driver_mm, goods_kg, acceleration)
    # The last is the braking case, where there is one.
    loads[-1] = loads[-1]._replace(reverse_n=_push_n(request, goods_kg) / request.belts)
    return with_start(request, loads)


def _push_n(request: ConveyorRequest, goods_kg: float) -> float:
    """With which the goods push the belts towards the head: m·(a − g·sin α − μ·g·cos α)."""
    incline = math.radians(request.incline_deg or 0.0)
    holding_back = math.sin(incline) + least_friction(request) * math.cos(incline)
    braking = request.acceleration_m_s2 or 0.0
    return goods_kg * max(0.0, braking - formulas.GRAVITY_M_S2 * holding_back)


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
