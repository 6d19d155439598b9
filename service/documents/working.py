"""Each formula with its numbers put in. The values are the stored ones; nothing is sized here."""

import math
from collections.abc import Iterator
from typing import Any

from schemas.results import DesignResult, LoadCase
from worker.sizing.rating import method_for
from worker.sizing.records import Step, as_factor, operand


def working(result: DesignResult) -> dict[str, list[Step]]:
    two = len(result.geometry.pulleys) == 2
    sections = {
        "Geometry": [*(_two_pulleys(result) if two else _many_pulleys(result)), *_motion(result)],
        "Loads": [
            *_inertias(result),
            *(s for case in result.load_cases for s in _load(result, case)),
        ],
        "Width": [*method_for(result.rating).strength_steps(result), *_capacity(result)],
        "Tension": list(_tension(result)),
        "Axis": list(_axis(result)),
        "Motor": list(_motor(result)),
    }
    return {title: steps for title, steps in sections.items() if steps}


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


def _inertias(result: DesignResult) -> Iterator[Step]:
    request, inertia, driven = result.request, result.inertia, result.geometry.pulleys[-1]
    if inertia is None:
        return
    if inertia.driven_pulley_kgm2:
        bore = request.get("driven_bore_mm", request.get("pulley_bore_mm", 0))
        outside = driven.outside_diameter_mm or driven.pitch_diameter_mm
        body = (
            f"{operand(request['pulley_density_kg_dm3'])} · {operand(request['pulley_width_mm'])}"
        )
        numbers = f"π/32 · {body} · ({operand(outside)}⁴ − {operand(bore)}⁴) / 10¹²"
        formula = "J_2 = π/32 · ρ · B · (d_k⁴ − d⁴)"
        yield Step("Driven pulley", formula, numbers, inertia.driven_pulley_kgm2, "kg·m²")
    if inertia.acceleration_torque_nm:
        load_kgm2 = request.get("driven_inertia_kgm2", 0)
        masses = f"{operand(load_kgm2)} + {operand(inertia.driven_pulley_kgm2 or 0)}"
        change = request.get("speed_change_rpm", request["speed_rpm"]) / (
            result.geometry.ratio or 1
        )
        numbers = (
            f"({masses}) · π · {operand(change)} / (30 · {operand(request['acceleration_time_s'])})"
        )
        formula = "M_B = (J + J_2) · π · Δn_2 / (30 · t_B)"
        yield Step("Acceleration torque", formula, numbers, inertia.acceleration_torque_nm, "Nm")


def _from_shaft(
    load: dict[str, Any], diameter_mm: float, speed_rpm: float
) -> tuple[str, str] | None:
    if "power_kw" in load:
        speed_m_s = math.pi * diameter_mm * speed_rpm / 60_000
        return "1000 · P / v", f"1000 · {operand(load['power_kw'])} / {operand(speed_m_s)}"
    if "torque_nm" in load:
        return "2000 · M / d_1", f"2000 · {operand(load['torque_nm'])} / {operand(diameter_mm)}"
    return ("F", operand(load["force_n"])) if "force_n" in load else None


def _load(result: DesignResult, case: LoadCase) -> Iterator[Step]:
    request = result.request
    factor, belts = request["service_factor"], request.get("belts", 1)
    running = operand(result.load_cases[0].force_n / factor)
    if case.name == "acceleration":
        formula, numbers = _acceleration(result, running)
    elif case.name == "startup" and "startup_factor" in request:
        formula, numbers = "k · F_running", f"{operand(request['startup_factor'])} · {running}"
    else:
        formula, numbers = _stated(result, case)
        if belts > 1:
            formula, numbers = f"{formula} / belts", f"{numbers} / {belts}"
    if factor != 1:
        formula, numbers = f"c · ({formula})", f"{operand(factor)} · ({numbers})"
    yield Step(case.name, f"F_U = {formula}", numbers, case.force_n, "N")


def _stated(result: DesignResult, case: LoadCase) -> tuple[str, str]:
    request, pulleys, transport = result.request, result.geometry.pulleys, result.transport
    if transport and case.name == "running":
        incline = f"{operand(abs(request.get('incline_deg', 0)))}°"
        formula = "m · g · (sin α + μ · cos α)"
        slope = f"sin({incline}) + {operand(transport.friction)} · cos({incline})"
        numbers = f"{operand(transport.mass_kg)} · 9.81 · ({slope})"
        if process_n := request.get("process_force_n"):
            return f"({formula} + F_P)", f"({numbers} + {operand(process_n)})"
        return formula, numbers
    further = {each["name"]: each for each in request.get("load_cases", ())}
    load = (
        {"torque_nm": request["startup_torque_nm"]}
        if case.name == "startup"
        else further.get(case.name, request)
    )
    if found := _from_shaft(load, pulleys[0].pitch_diameter_mm, case.driver_speed_rpm):
        return found
    parts = (
        _from_shaft(given, pulley.pitch_diameter_mm, pulley.speed_rpm)
        for given, pulley in zip(request["pulleys"], pulleys, strict=True)
    )
    return "Σ loads taken off", " + ".join(part[1] for part in parts if part)


def _acceleration(result: DesignResult, running: str) -> tuple[str, str]:
    request, driven = result.request, result.geometry.pulleys[1]
    diameter = operand(driven.pitch_diameter_mm)
    if result.transport is None:
        torque = operand((result.inertia and result.inertia.acceleration_torque_nm) or 0)
        return "F_running + 2000 · M_B / d_2", f"{running} + 2000 · {torque} / {diameter}"
    masses = [("m", operand(result.transport.mass_kg))]
    if request["belts"] > 1:
        masses = [("m / belts", f"{masses[0][1]} / {request['belts']}")]
    if result.linear and result.belt.mass_kg:
        masses.append(("m_belt", operand(result.belt.mass_kg)))
    if result.inertia:
        masses.append(
            ("J_2 / r_2²", f"{operand(result.inertia.driven_pulley_kgm2)} / ({diameter} / 2000)²")
        )
    names, numbers = (" + ".join(parts) for parts in zip(*masses, strict=True))
    return (
        f"F_running + ({names}) · a",
        f"{running} + ({numbers}) · {operand(request['acceleration_m_s2'])}",
    )


def _capacity(result: DesignResult) -> Iterator[Step]:
    capacity, geometry = result.capacity, result.geometry
    if capacity.force_n is None:
        return
    force, diameter = operand(capacity.force_n), operand(geometry.pulleys[0].pitch_diameter_mm)
    numbers = f"{force} · {diameter} / 2000"
    yield Step("as torque", "M_N = F_N · d_1 / 2000", numbers, capacity.torque_nm, "Nm")
    numbers = f"{force} · {operand(geometry.belt_speed_m_s)} / 1000"
    yield Step("as power", "P_N = F_N · v / 1000", numbers, capacity.power_kw, "kW")


def _tension(result: DesignResult) -> Iterator[Step]:
    tension = result.tension
    force_n, pretension_n = tension.peripheral_force_n, tension.pretension_n
    force, pretension = operand(force_n), operand(pretension_n)
    if "pretension_n" in result.request:
        yield Step("Pretension", "F_V, as given", pretension, pretension_n, "N")
    else:
        yield from method_for(result.rating).pretension_steps(result)
    span_n = tension.max_span_force_n
    if span_n == force_n and pretension_n < tension.min_pretension_n:
        yield Step("Tight span", "F_max = F_U,max", force, span_n, "N")
    else:
        part = as_factor((span_n - pretension_n) / force_n)
        yield Step(
            "Tight span",
            f"F_max = F_V + {part}F_U,max",
            f"{pretension} + {part}{force}",
            span_n,
            "N",
        )
    loaded = max(result.geometry.pulleys, key=lambda pulley: pulley.shaft_load_n)
    numbers = f"2 · {pretension} · sin({operand(loaded.wrap_deg)}° / 2)"
    yield Step(
        "Shaft load at rest", "F_W = 2 · F_V · sin(wrap / 2)", numbers, tension.shaft_load_n, "N"
    )
    if tension.span_frequency_hz:
        mass, span = operand(result.belt.mass_kg_per_m), operand(result.geometry.span_mm / 1000)
        numbers = f"√({pretension} / (4 · {mass} · {span}²))"
        yield Step(
            "Span frequency", "f = √(F_V / (4 · m′ · l²))", numbers, tension.span_frequency_hz, "Hz"
        )
    if tension.breaking_force_n:
        numbers = f"{operand(tension.breaking_force_n)} / {operand(span_n)}"
        yield Step(
            "Safety against breaking",
            "S = F_Br / F_max",
            numbers,
            tension.safety_against_breaking,
            "",
        )


def _axis(result: DesignResult) -> Iterator[Step]:
    axis, tension, belts = result.linear, result.tension, result.request.get("belts", 1)
    if axis is None or axis.spring_rate_n is None:
        return
    rate, length, stiffness = (
        operand(axis.spring_rate_n),
        operand(result.belt.length_mm),
        operand(axis.stiffness_n_per_mm),
    )
    numbers = f"{belts} · 4 · {rate} / {length}"
    yield Step("Least stiffness", "k = belts · 4C / L", numbers, axis.stiffness_n_per_mm, "N/mm")
    numbers = f"{belts} · {operand(tension.peripheral_force_n)} / {stiffness}"
    yield Step("Position error", "Δx = belts · F_U,max / k", numbers, axis.position_error_mm, "mm")
    if result.transport:
        numbers = f"√(1000 · {stiffness} / {operand(result.transport.mass_kg)}) / (2 · π)"
        yield Step(
            "Natural frequency",
            "f_0 = √(1000 · k / m) / 2π",
            numbers,
            axis.natural_frequency_hz,
            "Hz",
        )
    numbers = f"{operand(tension.pretension_n)} · {length} / {rate}"
    yield Step("Stretch in tensioning", "ΔL = F_V · L / C", numbers, axis.belt_stretch_mm, "mm")


def _motor(result: DesignResult) -> Iterator[Step]:
    motor, request = result.motor, result.request
    if motor is None:
        return
    force_n = request.get("belts", 1) * result.load_cases[0].force_n / request["service_factor"]
    numbers = f"{operand(force_n)} · {operand(result.geometry.pulleys[0].pitch_diameter_mm)} / 2000"
    yield Step("Steady torque", "M = F · d_1 / 2000, all belts", numbers, motor.torque_nm, "Nm")
    numbers = f"{operand(motor.peak_torque_nm)} · π · {operand(motor.speed_rpm)} / 30000"
    yield Step("Peak power", "P = M_peak · π · n_1 / 30000", numbers, motor.peak_power_kw, "kW")
