"""The working of each load case's force."""

import math
from collections.abc import Iterator
from typing import Any

from schemas.results import DesignResult, LoadCase
from worker.sizing.records import Step, operand


def as_sized(result: DesignResult) -> dict[str, Any]:
    """The request, with what was assumed put in."""
    return result.request | {each.field: each.value for each in result.assumptions}


def factor_on(result: DesignResult, case: LoadCase) -> float:
    factor: float = case.service_factor or as_sized(result)["service_factor"]
    return factor


def unfactored_n(result: DesignResult, case: LoadCase) -> float:
    return case.force_n / factor_on(result, case)


def load_steps(result: DesignResult) -> Iterator[Step]:
    if result.linear and any(each.field == "acceleration_m_s2" for each in result.assumptions):
        speed, distance_mm = result.geometry.belt_speed_m_s, result.geometry.centre_distance_mm
        numbers = f"1000 · {operand(speed)}² / {operand(distance_mm)}"
        least = as_sized(result)["acceleration_m_s2"]
        yield Step("Assumed acceleration", "a = v² / centre distance", numbers, least, "m/s²")
    yield from _inertias(result)
    for case in result.load_cases:
        yield from _load(result, case)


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
    request = as_sized(result)
    factor, belts = factor_on(result, case), request.get("belts", 1)
    running = operand(unfactored_n(result, result.load_cases[0]))
    if case.name == "acceleration":
        formula, numbers = _acceleration(result, running)
    elif case.name == "startup" and "startup_factor" in request:
        steady = [
            c
            for c in result.load_cases
            if c.name == "running" or (result.linear and c.name == "motor")
        ]
        basis = max(steady, key=lambda each: each.force_n)
        formula = f"k · F_{basis.name}"
        numbers = f"{operand(request['startup_factor'])} · {operand(unfactored_n(result, basis))}"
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
    request, driven = as_sized(result), result.geometry.pulleys[1]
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
