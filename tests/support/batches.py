"""Files of drives for tests and benchmarks."""

import random

HEADER = "reference,profile,family,driver_teeth,driven_teeth,centre_distance_mm,speed_rpm,power_kw"

# profile, family, pitch in mm, typical kW at 1000 rpm
_BELTS = [
    ("T5", "brecoflex", 5, 0.4),
    ("AT5", "synchroflex", 5, 0.8),
    ("AT5", "brecoflex", 5, 0.8),
    ("T10", "brecoflex", 10, 2.5),
    ("T10", "synchroflex", 10, 2.5),
    ("AT10", "brecoflex", 10, 5),
    ("AT20", "brecoflex", 20, 20),
]


def varied_drives(count, seed=1):
    """Seeded requests with given teeth, nearly all different in every figure."""
    draw = random.Random(seed)
    for number in range(count):
        profile, family, pitch_mm, kw_per_1000 = draw.choice(_BELTS)
        driver, speed_rpm = draw.randint(18, 40), draw.randint(200, 3000)
        yield {
            "reference": f"D-{number:07}",
            "profile": profile,
            "family": family,
            "driver_teeth": driver,
            "driven_teeth": draw.randint(driver, 3 * driver),
            "centre_distance_mm": round(pitch_mm * draw.uniform(35, 90), 1),
            "speed_rpm": speed_rpm,
            "power_kw": round(kw_per_1000 * speed_rpm / 1000 * draw.uniform(0.2, 2), 2),
            "startup_factor": draw.choice([1.5, 2, 2.5]),
        }


def csv_lines(count, seed=1):
    yield f"{HEADER},startup_factor\n".encode()
    for drive in varied_drives(count, seed):
        yield ",".join(map(str, drive.values())).encode() + b"\n"


def csv_of(count, seed=1):
    return b"".join(csv_lines(count, seed))
