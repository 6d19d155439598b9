"""The working of the belt's path."""

import math
from collections.abc import Iterator

from schemas.results import DesignResult
from worker.sizing.records import Step, operand


def geometry_steps(result: DesignResult) -> Iterator[Step]:
    two = len(result.geometry.pulleys) == 2
    yield from _two_pulleys(result) if two else _many_pulleys(result)
    yield from _motion(result)


def _two_pulleys(result: DesignResult) -> Iterator[Step]:
    geometry, pitch = result.geometry, operand(result.belt.pitch_mm)
    for number, pulley in enumerate(geometry.pulleys, 1):
        if pulley.teeth:
            numbers = f"{pulley.teeth} · {pitch} / π"
            yield Step(
                f"Ø {pulley.name}",
                f"d_{number} = z_{number} · t / π",
                numbers,
                pulley.pitch_diameter_mm,
                "mm",
            )
    d1, d2 = (operand(pulley.pitch_diameter_mm) for pulley in geometry.pulleys)
    distance, angle_deg = (
        operand(geometry.centre_distance_mm),
        (180 - geometry.pulleys[0].wrap_deg) / 2,
    )
    angle = f"{operand(angle_deg)}°"
    yield Step(
        "Span angle",
        "β = asin((d_2 − d_1) / 2a)",
        f"asin(({d2} − {d1}) / (2 · {distance}))",
        angle_deg,
        "°",
    )
    yield Step("Span", "l = a · cos β", f"{distance} · cos({angle})", geometry.span_mm, "mm")
    numbers = f"2 · {operand(geometry.span_mm)} + π · ({d1} + {d2}) / 2 + {angle} · ({d2} − {d1})"
    formula = "L = 2l + π(d_1 + d_2)/2 + β(d_2 − d_1)"
    yield Step("Pitch line", formula, numbers, _path_mm(result), "mm")


def _arcs_mm(result: DesignResult) -> float:
    pulleys = result.geometry.pulleys
    return sum(math.radians(p.wrap_deg) * p.pitch_diameter_mm / 2 for p in pulleys)


def _path_mm(result: DesignResult) -> float:
    return sum(span.length_mm for span in result.tension.spans) + _arcs_mm(result)


def _many_pulleys(result: DesignResult) -> Iterator[Step]:
    driver, path_mm, arcs_mm = result.geometry.pulleys[0], _path_mm(result), _arcs_mm(result)
    numbers = f"{driver.teeth} · {operand(result.belt.pitch_mm)} / π"
    yield Step(f"Ø {driver.name}", "d_1 = z_1 · t / π", numbers, driver.pitch_diameter_mm, "mm")
    numbers = f"{operand(path_mm - arcs_mm)} + {operand(arcs_mm)}"
    yield Step("Pitch line", "L = Σ spans + Σ wrap · d/2", numbers, path_mm, "mm")


def _motion(result: DesignResult) -> Iterator[Step]:
    pulleys = result.geometry.pulleys
    for index in sorted({case.pulley for case in result.load_cases}):
        pulley = pulleys[index]
        what = f"In mesh at {pulley.name} ({pulley.teeth_in_mesh_used} used)"
        numbers = f"{pulley.teeth} · {operand(pulley.wrap_deg)} / 360"
        yield Step(what, "z_e = z · wrap / 360°", numbers, pulley.teeth_in_mesh, "")
    numbers = (
        f"π · {operand(pulleys[0].pitch_diameter_mm)} · {operand(pulleys[0].speed_rpm)} / 60000"
    )
    yield Step(
        "Belt speed", "v = π · d_1 · n_1 / 60000", numbers, result.geometry.belt_speed_m_s, "m/s"
    )
