"""Each formula with its numbers put in. The values are the stored ones; nothing is sized here."""

from schemas.results import DesignResult
from service.documents.working.fitting import axis_steps, capacity_steps, tension_steps
from service.documents.working.geometry import geometry_steps, travel_steps
from service.documents.working.loads import load_steps
from service.documents.working.motor import motor_steps
from worker.sizing.rating import method_for
from worker.sizing.records import Step


def working(result: DesignResult) -> dict[str, list[Step]]:
    sections = {"Geometry": [*geometry_steps(result), *travel_steps(result)]}
    if result.rating:
        sections |= {
            "Loads": list(load_steps(result)),
            "Width": [*method_for(result.rating).strength_steps(result), *capacity_steps(result)],
            "Tension": list(tension_steps(result)),
            "Axis": list(axis_steps(result)),
            "Motor": list(motor_steps(result)),
        }
    return {title: steps for title, steps in sections.items() if steps}
