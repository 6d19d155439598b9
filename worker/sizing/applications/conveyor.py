"""Head-driven conveyors."""

from typing import Any

from schemas.requests import ConveyorRequest
from schemas.results import Transport
from worker.sizing.applications.transport import friction_of, motion_loads, motor_for
from worker.sizing.applications.two_pulley import Extremes, TwoPulleyApplication
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.drive import Drive
from worker.sizing.loads.loading import Load, Loading
from worker.sizing.loads.spans import CONVEYOR
from worker.sizing.path.belt_path import BeltPath


class Conveyor(TwoPulleyApplication[ConveyorRequest]):
    constructions = ("welded", "endless")
    span_rule = CONVEYOR

    def least_loads(self, request: ConveyorRequest, extremes: Extremes) -> list[Load]:
        return motion_loads(
            request, extremes.most_driver_mm, _goods_kg(request, extremes.least_distance_mm)
        )

    def loading(
        self, request: ConveyorRequest, belt: BeltType, path: BeltPath, width: Width
    ) -> Loading:
        driver, tail = path.wheels
        loads = motion_loads(request, driver.diameter_mm, _goods_kg(request, tail.x_mm))
        return self.at_small_pulley(path, loads)

    def sections(self, request: ConveyorRequest, drive: Drive) -> dict[str, Any]:
        goods_kg = _goods_kg(request, drive.path.wheels[1].x_mm)
        transport = Transport(goods_kg, friction_of(request))
        return {"transport": transport, "motor": motor_for(request, drive)}


def _goods_kg(request: ConveyorRequest, centre_distance_mm: float) -> float:
    loaded_m = (request.loaded_length_mm or centre_distance_mm) / 1000
    return (request.mass_kg or 0.0) + (request.line_load_kg_m or 0.0) * loaded_m
