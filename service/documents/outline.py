"""The belt's pitch line, from a result's pulleys."""

from schemas.results import DesignResult
from worker.sizing.path.loop import Circle, Loop, trace


def loop_of(result: DesignResult) -> Loop:
    circles = [
        Circle(p.name, complex(p.x_mm, p.y_mm), p.pitch_diameter_mm / 2, p.side == "outside")
        for p in result.geometry.pulleys
    ]
    return trace(circles, result.geometry.clockwise)
