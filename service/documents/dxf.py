"""drawing.dxf: millimetres, named layers, and the pitch line as one closed polyline."""

import io
import math

from ezdxf import colors, units
from ezdxf.filemanagement import new

from schemas.results import DesignResult
from service.documents.outline import loop_of
from worker.sizing.path.loop import turn_of

_LAYERS = {
    "BELT_PITCH_LINE": colors.BLUE,
    "PITCH_CIRCLES": colors.RED,
    "OUTSIDE_CIRCLES": colors.WHITE,
    "CENTRES": colors.GREEN,
}


def render(result: DesignResult) -> bytes:
    drawing, loop = new("R2010", units=units.MM), loop_of(result)
    for name, colour in _LAYERS.items():
        drawing.layers.add(name, color=colour)
    space = drawing.modelspace()

    for pulley in result.geometry.pulleys:
        centre = (pulley.x_mm, pulley.y_mm)
        space.add_point(centre, {"layer": "CENTRES"})
        if pulley.teeth:
            space.add_circle(centre, pulley.pitch_diameter_mm / 2, {"layer": "PITCH_CIRCLES"})
        if pulley.outside_diameter_mm:
            space.add_circle(centre, pulley.outside_diameter_mm / 2, {"layer": "OUTSIDE_CIRCLES"})

    vertices = []
    for index, (circle, wrap_rad) in enumerate(zip(loop.circles, loop.wraps_rad, strict=True)):
        onto, off = loop.spans[index - 1].end, loop.spans[index].start
        if wrap_rad * circle.radius_mm > 1e-7:  # CAD refuses to extrude an edge of no length.
            bulge = turn_of(circle, loop.clockwise) * math.tan(wrap_rad / 4)
            vertices.append((onto.real, onto.imag, bulge))
        vertices.append((off.real, off.imag, 0.0))
    space.add_lwpolyline(vertices, "xyb", close=True, dxfattribs={"layer": "BELT_PITCH_LINE"})

    middle = sum(circle.centre for circle in loop.circles) / len(loop.circles)
    drawing.set_modelspace_vport(loop.length_mm / 2, (middle.real, middle.imag))
    text = io.StringIO()
    drawing.write(text)
    return drawing.encode(text.getvalue())
