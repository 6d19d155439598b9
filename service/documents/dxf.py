"""drawing.dxf: millimetres, named layers, and each line along the belt as one polyline."""

import io
import math

from ezdxf import colors, units
from ezdxf.filemanagement import new

from schemas.results import DesignResult
from service.documents.outline import Outline, back, pitch_line, tooth_tips

_LAYERS = {
    "BELT_PITCH_LINE": colors.BLUE,
    "PITCH_CIRCLES": colors.RED,
    "OUTSIDE_CIRCLES": colors.WHITE,
    "CENTRES": colors.GREEN,
    "BELT_BACK": colors.CYAN,
    "BELT_TOOTH_TIPS": colors.MAGENTA,
    "FLANGES": colors.GRAY,
}


def render(result: DesignResult) -> bytes:
    drawing, pitch = new("R2010", units=units.MM), pitch_line(result)
    for name, colour in _LAYERS.items():
        drawing.layers.add(name, color=colour)
    space, pulleys = drawing.modelspace(), result.geometry.pulleys

    for pulley in pulleys:
        centre = (pulley.x_mm, pulley.y_mm)
        space.add_point(centre, {"layer": "CENTRES"})
        if pulley.teeth:
            space.add_circle(centre, pulley.pitch_diameter_mm / 2, {"layer": "PITCH_CIRCLES"})
        if pulley.outside_diameter_mm:
            space.add_circle(centre, pulley.outside_diameter_mm / 2, {"layer": "OUTSIDE_CIRCLES"})

    for layer, outline in (
        ("BELT_PITCH_LINE", pitch),
        ("BELT_BACK", back(result)),
        ("BELT_TOOTH_TIPS", tooth_tips(result)),
    ):
        if outline:
            space.add_lwpolyline(
                _vertices(outline), "xyb", close=not outline.clamps, dxfattribs={"layer": layer}
            )

    for pulley in pulleys:
        if pulley.flange_diameter_mm:
            centre = (pulley.x_mm, pulley.y_mm)
            space.add_circle(centre, pulley.flange_diameter_mm / 2, {"layer": "FLANGES"})

    middle = sum(wrap.circle.centre for wrap in pitch.wraps) / len(pitch.wraps)
    height_mm = pitch.length_mm if pitch.clamps else pitch.length_mm / 2
    drawing.set_modelspace_vport(height_mm, (middle.real, middle.imag))
    text = io.StringIO()
    drawing.write(text)
    return drawing.encode(text.getvalue())


def _vertices(outline: Outline) -> list[tuple[float, float, float]]:
    """Each with the bulge of the edge that leaves it."""
    points = [(clamp, 0.0) for clamp in outline.clamps[:1]]
    for wrap in outline.wraps:
        # CAD refuses to extrude an edge of no length.
        if wrap.angle_rad * wrap.circle.radius_mm > 1e-7:
            points.append((wrap.before.end, wrap.turn * math.tan(wrap.angle_rad / 4)))
        points.append((wrap.after.start, 0.0))
    points += [(clamp, 0.0) for clamp in outline.clamps[1:]]
    return [(point.real, point.imag, bulge) for point, bulge in points]
