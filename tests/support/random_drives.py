"""Random requests, and ways to push one to the edge of what passes, where wrong passes live."""

import cmath
import math
from functools import cache

from hypothesis import strategies as st

from schemas import ProblemError
from tests.support.designs import changed, sized
from tests.support.spring_belt import FRICTION_RANGES, SECTIONS
from worker.catalogue import builtin_catalogue

PITCHES_MM = {"T5": 5, "AT5": 5, "T10": 10, "AT10": 10}
ENDLESS = ("brecoflex", "synchroflex")
OBJECTIVES = ("compact", "narrow", "light", "low_shaft_load", "margin")
LOAD_FIELDS = (
    "power_kw",
    "torque_nm",
    "force_n",
    "startup_torque_nm",
    "mass_kg",
    "process_force_n",
)
# Large enough for every profile here, even with contraflexure.
TEETH = st.integers(25, 60)
IDLER_MM = {"inside": 60, "outside": 120}


def passing(request):
    """The result, if the drive can be built and passes."""
    try:
        result = sized(request)
    except ProblemError as error:
        if "impossible-geometry" not in error.problem.type:
            raise
        return None
    return result if result.verdict == "pass" else None


def last_passing(request_at, halvings=11):
    """The request at the edge of passing, between `request_at(0)`, which must pass, and 1."""
    if not passing(request_at(0)):
        return None
    low, high = 0, 1
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (middle, high) if passing(request_at(middle)) else (low, middle)
    return request_at(low)


def scaled(request, factor):
    """The request with every load multiplied."""
    loads = {name: request[name] * factor for name in LOAD_FIELDS if name in request}
    if "load_cases" in request:
        loads["load_cases"] = [scaled(case, factor) for case in request["load_cases"]]
    return request | loads


def fully_loaded(request):
    """The request with the heaviest loads that pass, or None if light ones fail too."""
    return last_passing(lambda part: scaled(request, 0.02 * 50_000**part))


def between(low, high):
    """Spread evenly, since `st.floats` dwells on the ends and on tiny numbers."""
    return st.integers(0, 100).map(lambda step: low + (high - low) * step / 100)


def maybe(strategy):
    return st.none() | strategy


@cache
def _width_rows(families):
    rows = [
        row
        for row in builtin_catalogue().document.widths
        if row.family in families and row.profile in SECTIONS and row.allowable_tension_n
    ]
    return st.sampled_from(rows)


@st.composite
def belts(draw, families, pretensioned=False):
    row = draw(_width_rows(families))
    belt = {"family": row.family, "profile": row.profile, "width_mm": row.width_mm}
    if pretensioned:
        belt["pretension_n"] = row.allowable_tension_n * draw(between(0.1, 0.7))
    return belt


@st.composite
def driver_loads(draw):
    """About 50 N of running load, perhaps with a start and further cases."""
    speed_rpm = draw(st.sampled_from([20, 100, 500, 1450]))
    running = [{"force_n": 50}, {"torque_nm": 2}, {"power_kw": speed_rpm / 5000}]
    factor = draw(between(1.1, 3))
    start = [{}, {"startup_factor": factor}, {"startup_torque_nm": 2 * factor}]
    cases = [
        {"name": f"case {index}", "force_n": force_n}
        for index, force_n in enumerate(draw(st.lists(between(20, 200), max_size=2)))
    ]
    loads = draw(st.sampled_from(running)) | draw(st.sampled_from(start))
    return changed(loads, speed_rpm=speed_rpm, load_cases=cases or None)


@st.composite
def power_drives(draw, pretensioned=False):
    return {
        **draw(belts(ENDLESS, pretensioned)),
        **draw(driver_loads()),
        "driver_teeth": draw(TEETH),
        "driven_teeth": draw(st.integers(25, 90)),
        "centre_distance_mm": draw(between(280, 1500)),
        "lengths": "any",
    }


def _at(point, **pulley):
    return {"x_mm": point.real, "y_mm": point.imag, **pulley}


@st.composite
def layouts(draw, pretensioned=False):
    """Pulleys round an ellipse, in either sense, perhaps with an idler on the back of one run."""
    count, sense = draw(st.sampled_from([3, 4, 5, 2])), draw(st.sampled_from([1, -1]))
    half_width_mm, half_height_mm = draw(between(450, 1200)), draw(between(450, 700))
    gaps = [draw(st.sampled_from([1, 2, 6])) for _ in range(count)]  # Unequal sides matter.
    angles = [sense * math.tau * sum(gaps[:index]) / sum(gaps) for index in range(count)]
    points = [complex(half_width_mm * math.cos(a), half_height_mm * math.sin(a)) for a in angles]
    kinds = st.sampled_from(["smooth", "toothed idler", "driven"])
    takes_the_rest = draw(st.integers(1, count - 1))
    pulleys = []
    for index, point in enumerate(points):
        kind = None if index in (0, takes_the_rest) else draw(kinds)
        if kind == "smooth":
            pulleys.append(_at(point, diameter_mm=IDLER_MM["inside"] + draw(between(0, 60))))
            continue
        pulleys.append(_at(point, teeth=draw(TEETH)))
        if kind:
            pulleys[-1]["load_share"] = draw(between(0.05, 0.3)) if kind == "driven" else 0
    if draw(st.booleans()):
        run = draw(st.integers(0, count - 1))
        start, end = points[run], points[(run + 1) % count]
        outwards = -1j * sense * (end - start) / abs(end - start)
        point = start + draw(between(0.35, 0.65)) * (end - start) + 60 * outwards
        pulleys.insert(run + 1, _at(point, diameter_mm=IDLER_MM["outside"], side="outside"))
    return {
        "application": "layout",
        **draw(belts(ENDLESS, pretensioned)),
        **draw(driver_loads()),
        "pulleys": pulleys,
        "lengths": "any",
    }


@st.composite
def lopsided_layouts(draw, pretensioned=False):
    """One short side and one long, and braking that is heavier than running."""
    driven = _at(complex(draw(between(220, 400))), teeth=draw(TEETH))
    idler = _at(complex(150, draw(between(500, 2000))), diameter_mm=IDLER_MM["inside"])
    return {
        "application": "layout",
        **draw(belts(ENDLESS, pretensioned)),
        **draw(driver_loads()),
        "load_cases": [{"name": "braking", "force_n": draw(between(60, 250))}],
        "pulleys": [_at(0j, teeth=draw(TEETH)), *draw(st.permutations([driven, idler]))],
        "lengths": "any",
    }


@st.composite
def _transports(draw, application, families, pretensioned, inclines_deg):
    request = {
        "application": application,
        **draw(belts(families, pretensioned)),
        "driver_teeth": draw(TEETH),
        "centre_distance_mm": draw(between(800, 6000)),
        "mass_kg": 10,
        "friction": draw(between(0.02, 0.5) | st.sampled_from(list(FRICTION_RANGES))),
        "belt_speed_m_s": draw(between(0.1, 3)),
        "belts": draw(st.integers(1, 3)),
    }
    return changed(
        request,
        incline_deg=draw(st.sampled_from([None, *inclines_deg])),
        acceleration_m_s2=draw(maybe(between(0.2, 15))),
    )


def conveyors(pretensioned=False):
    inclines_deg = (-45, -30, -20, -10, 10, 30)
    return _transports("conveyor", ("breco-v", "alpha-v"), pretensioned, inclines_deg)


@st.composite
def axes(draw, pretensioned=False):
    inclines_deg = (-90, -30, 0, 10, 45, 90)
    request = draw(_transports("linear", ("breco-m", "alpha-linear"), pretensioned, inclines_deg))
    return changed(request, process_force_n=draw(maybe(between(5, 100))))


@st.composite
def open_requests(draw, drives):
    """One of `drives`, with the belt, and any two pulleys, left to the engine."""
    request = scaled(draw(drives), draw(between(0.5, 10)))
    profile = draw(maybe(st.just(request["profile"])))
    request = changed(request, family=None, width_mm=None, profile=profile, lengths=None)
    request["objective"] = draw(st.sampled_from(OBJECTIVES))
    if "pulleys" in request:
        last = request["pulleys"][-1]
        slide_deg = math.degrees(math.atan2(last["y_mm"], last["x_mm"]))
        return request | {"pulleys": [*request["pulleys"][:-1], last | {"slide_deg": slide_deg}]}
    request = changed(request, driver_teeth=None, driven_teeth=None)
    if "application" in request:
        return request
    tolerance = draw(maybe(between(1, 5)))
    return changed(request, ratio=draw(between(0.4, 3)), ratio_tolerance_percent=tolerance)


@st.composite
def closing_layouts(draw):
    """A layout as a function of how far, from 0 to 1, an idler has been pushed into the loop.

    It is pushed from above, towards the lower run, either pulley, or a third pulley below.
    """
    belt, length_mm = draw(belts(ENDLESS)), draw(between(350, 600))
    left, right = _at(0j, teeth=draw(TEETH)), _at(complex(length_mm), teeth=draw(TEETH))
    third = _at(complex(length_mm * draw(between(0.4, 0.6)), -draw(between(90, 200))))
    below = draw(st.sampled_from([[], [third | {"diameter_mm": IDLER_MM["inside"]}]]))
    idler = {"diameter_mm": IDLER_MM["outside"], "side": "outside"}
    start = complex(length_mm / 2, IDLER_MM["outside"] / 2 + 10)
    end = complex(length_mm * draw(between(-0.3, 1.3)), -draw(between(60, 300)))
    lengths = "any"
    if draw(st.booleans()):
        idler["slide_deg"] = math.degrees(cmath.phase(end - start))
        lengths = draw(st.sampled_from(["any", "listed"]))
    request = {"application": "layout", **belt, "speed_rpm": 100, "force_n": 10, "lengths": lengths}
    return lambda part: (
        request | {"pulleys": [left, _at(start + part * (end - start), **idler), right, *below]}
    )


@st.composite
def obtainable_drives(draw):
    """A power drive stated in full, on a length that is listed or likely to be made."""
    belt = draw(belts(ENDLESS))
    pitch_mm = PITCHES_MM[belt["profile"]]
    teeth = draw(st.integers(15, 40)), draw(st.integers(15, 60))
    lengths_mm = [
        row.length_mm
        for row in builtin_catalogue().document.lengths
        if (row.family, row.profile) == (belt["family"], belt["profile"])
        and row.length_mm > 2 * pitch_mm * max(teeth)
    ]
    if belt["family"] == "brecoflex":
        lengths_mm += range(1100, 2500, 70)
    return {
        **belt,
        **draw(driver_loads()),
        "driver_teeth": teeth[0],
        "driven_teeth": teeth[1],
        "belt_teeth": round(draw(st.sampled_from(lengths_mm)) / pitch_mm),
        "lengths": "obtainable",
    }
