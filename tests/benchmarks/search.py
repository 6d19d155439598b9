"""A fully open search, beside sizing every candidate."""

import gc
import statistics
import time
from typing import get_args

from schemas.requests import Objective
from tests.support.brute_force import every_drive
from tests.support.designs import sized

WINDOW = {"centre_distance_min_mm": 300, "centre_distance_max_mm": 500}
POWER = {"power_kw": 3, "speed_rpm": 1450, "ratio": 2.5, "ratio_tolerance_percent": 2} | WINDOW
MOTION = {"mass_kg": 60, "friction": 0.3, "belt_speed_m_s": 1.5, "centre_distance_mm": 2000}
REQUESTS = {
    "power": POWER,
    "power, both materials": POWER | {"material": "any"},
    "conveyor": {"application": "conveyor"} | MOTION,
    "linear": {"application": "linear", "acceleration_m_s2": 5} | MOTION,
}


def milliseconds(call, request, repeats):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        call(request)
        times.append(1000 * (time.perf_counter() - began))
    return statistics.median(times)


def measure():
    gc.disable()  # Collecting around thousands of kept drives would slow only the yardstick.
    for name, request in REQUESTS.items():
        every_ms = milliseconds(every_drive, request, 3)
        yield (
            f"{name}: sizing all {len(every_drive(request)):,} candidates",
            f"{every_ms:.0f} ms",
            None,
        )
        for objective in get_args(Objective):
            search_ms = milliseconds(sized, request | {"objective": objective}, 9)
            figures = f"{search_ms:.1f} ms, {every_ms / search_ms:.0f}×"
            if name == "linear":  # Too few candidates for the ratio to have a target.
                yield f"  search, {objective}", figures, None
            else:
                yield f"  search, {objective} (at least 20×)", figures, every_ms >= 20 * search_ms
    gc.enable()
