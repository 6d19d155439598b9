"""The belt as a linear spring between fixed shafts, and as a body with a thickness.

Nothing here comes from the engine's formulas: loads are worked out from the request, and a result
gives only its geometry and its pretension.
"""

import math
from collections import defaultdict
from itertools import accumulate, product
from typing import NamedTuple

GRAVITY_M_S2 = 9.81
# BRECOFLEX's calculation sheet.
FRICTION_RANGES = {"steel-pur": (0.6, 0.7), "steel-paz": (0.2, 0.4), "pe-pur": (0.3, 0.4)}


class Section(NamedTuple):
    thickness_mm: float
    tooth_height_mm: float
    root_to_pitch_line_mm: float


# optibelt's list. The last figure is half of a pulley's pitch diameter less its outside diameter.
SECTIONS = {
    "T5": Section(2.2, 1.2, 0.85 / 2),
    "T10": Section(4.5, 2.5, 1.85 / 2),
    "AT5": Section(2.7, 1.2, 1.23 / 2),
    "AT10": Section(5.0, 2.5, 1.86 / 2),
}


class SpanForce(NamedTuple):
    case: str
    load_n: float
    """The peripheral force in that case, without its sign."""
    span: int
    """Span i runs from pulley i to the next."""
    force_n: float


def spring_forces_n(pretension_n, lengths_mm, rises_n):
    """The force in each piece of a loop, given how much it rises on entering that piece.

    The shafts are fixed, so the total stretch, and with it the mean force, is that at rest.
    """
    levels = list(accumulate(rises_n))
    mean = sum(n * mm for n, mm in zip(levels, lengths_mm, strict=True)) / sum(lengths_mm)
    return [pretension_n + level - mean for level in levels]


def span_forces(request, result):
    """The force in every span, in every case that the request implies."""
    carries = request.get("application") in ("conveyor", "linear")
    return list((_carrying_forces if carries else _transmitting_forces)(request, result))


def _with_next(items):
    return zip(items, [*items[1:], items[0]], strict=True)


def _free_lengths_mm(pulleys):
    def signed_radius_mm(pulley):
        return pulley.pitch_diameter_mm / (2 if pulley.side == "inside" else -2)

    return [
        math.sqrt(
            math.dist((a.x_mm, a.y_mm), (b.x_mm, b.y_mm)) ** 2
            - (signed_radius_mm(a) - signed_radius_mm(b)) ** 2
        )
        for a, b in _with_next(pulleys)
    ]


def _half_arc_mm(pulley):
    return math.radians(pulley.wrap_deg) * pulley.pitch_diameter_mm / 4


def _stretching_lengths_mm(pulleys):
    """Each span with half of the arc at either end."""
    return [
        _half_arc_mm(a) + free_mm + _half_arc_mm(b)
        for free_mm, (a, b) in zip(_free_lengths_mm(pulleys), _with_next(pulleys), strict=True)
    ]


def _transmitting_forces(request, result):
    pulleys = result.geometry.pulleys
    lengths_mm, shares = _stretching_lengths_mm(pulleys), _shares(request)
    for case, force_n in _driver_forces_n(request, pulleys[0].pitch_diameter_mm / 2000):
        rises_n = [-force_n, *(share * force_n for share in shares)]
        for span, n in enumerate(spring_forces_n(result.tension.pretension_n, lengths_mm, rises_n)):
            yield SpanForce(case, abs(force_n), span, n)


def _shares(request):
    """What each pulley after the driver takes off. One toothed pulley takes the rest."""
    if "pulleys" not in request:
        return [1]
    others = request["pulleys"][1:]
    rest = 1 - sum(pulley.get("load_share", 0) for pulley in others)
    return [pulley.get("load_share", rest if "teeth" in pulley else 0) for pulley in others]


def _driver_forces_n(request, radius_m):
    def force_n(load):
        if "power_kw" in load:
            speed_rad_s = load.get("speed_rpm", request["speed_rpm"]) * math.tau / 60
            return 1000 * load["power_kw"] / speed_rad_s / radius_m
        return load["torque_nm"] / radius_m if "torque_nm" in load else load["force_n"]

    yield "running", force_n(request)
    if "startup_factor" in request:
        yield "start", request["startup_factor"] * force_n(request)
    if "startup_torque_nm" in request:
        yield "start", request["startup_torque_nm"] / radius_m
    for case in request.get("load_cases", []):
        yield case["name"], force_n(case)
        yield f"{case['name']}, reversed", -force_n(case)


def _carrying_forces(request, result):
    """Forces are linear in the load's place, so the two ends of its run are the extremes."""
    pulleys = result.geometry.pulleys
    loop_mm, free_mm = sum(_stretching_lengths_mm(pulleys)), _free_lengths_mm(pulleys)[0]
    if request["application"] == "conveyor":
        drags, runs = _goods_drags_n(request), [1]  # The carrying run is the one towards the head.
    else:
        drags, runs = _carriage_drags_n(request, result.geometry.centre_distance_mm), [0, 1]
    for (case, drag_n), run, from_driver_mm in product(drags, runs, (0, free_mm)):
        near_mm = _half_arc_mm(pulleys[0]) + from_driver_mm
        pull_n = drag_n / request.get("belts", 1)
        near_n, far_n = spring_forces_n(
            result.tension.pretension_n, [near_mm, loop_mm - near_mm], [pull_n, -pull_n]
        )
        where = f"{case}, {from_driver_mm:.0f} mm from the driver"
        yield SpanForce(where, abs(pull_n), run, near_n)
        yield SpanForce(where, abs(pull_n), run, far_n)
        yield SpanForce(where, abs(pull_n), 1 - run, far_n)


def _steady_drags_m_s2(request, direction):
    slope, friction = math.radians(request.get("incline_deg", 0)), request.get("friction", 0)
    for coefficient in FRICTION_RANGES.get(friction, [friction]):
        yield GRAVITY_M_S2 * (math.sin(slope) + direction * coefficient * math.cos(slope))


def _phases_m_s2(acceleration_m_s2):
    return [("running", 0), ("accelerating", acceleration_m_s2), ("braking", -acceleration_m_s2)]


def _goods_drags_n(request):
    for phase, m_s2 in _phases_m_s2(request.get("acceleration_m_s2", 0)):
        for steady_m_s2 in _steady_drags_m_s2(request, 1):
            yield phase, request["mass_kg"] * (steady_m_s2 + m_s2)


def _carriage_drags_n(request, centre_distance_mm):
    # Half of the track to reach the speed, and half to stop.
    least_m_s2 = request["belt_speed_m_s"] ** 2 / (centre_distance_mm / 1000)
    phases = _phases_m_s2(request.get("acceleration_m_s2", least_m_s2))
    for (phase, m_s2), direction in product(phases, (1, -1)):
        for steady_m_s2 in _steady_drags_m_s2(request, direction):
            drag_n = request["mass_kg"] * (steady_m_s2 + direction * m_s2)
            drag_n += direction * request.get("process_force_n", 0)
            yield f"{phase}, driver at the top", drag_n
            yield f"{phase}, driver at the foot", -drag_n


class _Wheel(NamedTuple):
    centre: complex
    body_radius_mm: float
    belt_radius_mm: float
    """To the middle of the belt's thickness; negative where the belt turns clockwise."""


class _Sample(NamedTuple):
    point: complex
    along_mm: float
    rides_on: tuple[int, ...]
    """The pulley under an arc, or those at the ends of a span."""


def contacts(request, result, step_mm=1.0, slack_mm=0.01):
    """Where a layout's belt touches itself, or a pulley that it does not ride on there.

    The belt is the trail of a disc, as wide as the belt is thick, along its middle.
    """
    section = SECTIONS[result.belt.profile]
    wheels = _wheels(request, result, section)
    for index, (a, b) in enumerate(_with_next(wheels)):
        if abs(b.centre - a.centre) < abs(b.belt_radius_mm - a.belt_radius_mm):
            return [f"the belt has no room between pulley {index} and the next"]
    samples, loop_mm = _middle_line(wheels, step_mm)
    reach_mm = section.thickness_mm - slack_mm
    found, cells = set(), defaultdict(list)
    for sample in samples:
        for index, wheel in enumerate(wheels):
            touches = abs(sample.point - wheel.centre) < wheel.body_radius_mm + reach_mm / 2
            if touches and index not in sample.rides_on:
                found.add(f"the belt at {sample.rides_on} touches pulley {index}")
        column, row = sample.point.real // reach_mm, sample.point.imag // reach_mm
        for cell in product((column - 1, column, column + 1), (row - 1, row, row + 1)):
            for other in cells.get(cell, ()):
                apart_mm = sample.along_mm - other.along_mm
                is_other_run = 2 * reach_mm < apart_mm < loop_mm - 2 * reach_mm
                if is_other_run and abs(sample.point - other.point) < reach_mm:
                    found.add(f"the belt at {other.rides_on} touches that at {sample.rides_on}")
        cells[column, row].append(sample)
    return sorted(found)


def _wheels(request, result, section):
    wheels = []
    for asked, placed in zip(request["pulleys"], result.geometry.pulleys, strict=True):
        if "teeth" in asked:
            body_mm = asked["teeth"] * result.belt.pitch_mm / math.tau
            body_mm -= section.root_to_pitch_line_mm
            belt_mm = body_mm - section.tooth_height_mm + section.thickness_mm / 2
        else:
            body_mm = asked["diameter_mm"] / 2
            belt_mm = body_mm + section.thickness_mm / 2
        turns_clockwise = result.geometry.clockwise == (placed.side == "inside")
        centre = complex(placed.x_mm, placed.y_mm)
        wheels.append(_Wheel(centre, body_mm, -belt_mm if turns_clockwise else belt_mm))
    return wheels


def _middle_line(wheels, step_mm):
    def heading(a, b):
        between = b.centre - a.centre
        offset_mm = b.belt_radius_mm - a.belt_radius_mm
        return math.atan2(between.imag, between.real) - math.asin(offset_mm / abs(between))

    def on(wheel, angle):
        return wheel.centre + wheel.belt_radius_mm * complex(math.sin(angle), -math.cos(angle))

    def steps(length_mm):
        count = math.ceil(length_mm / step_mm)
        return [step / count for step in range(count)]

    headings = [heading(a, b) for a, b in _with_next(wheels)]
    samples, along_mm = [], 0.0
    for index, (wheel, following) in enumerate(_with_next(wheels)):
        arriving, leaving = headings[index - 1], headings[index]
        sense = math.copysign(1, wheel.belt_radius_mm)
        # A belt that barely touches an idler may, by rounding, turn a little the wrong way.
        wrap = max(0, (sense * (leaving - arriving) + 0.05) % math.tau - 0.05)
        arc_mm = wrap * abs(wheel.belt_radius_mm)
        for part in steps(arc_mm):
            point = on(wheel, arriving + sense * wrap * part)
            samples.append(_Sample(point, along_mm + part * arc_mm, (index,)))
        along_mm += arc_mm
        start, end = on(wheel, leaving), on(following, leaving)
        ends, free_mm = (index, (index + 1) % len(wheels)), abs(end - start)
        for part in steps(free_mm):
            samples.append(_Sample(start + part * (end - start), along_mm + part * free_mm, ends))
        along_mm += free_mm
    return samples, along_mm
