"""Results that are hard to draw or to print."""

import cmath
import json
import math

from schemas.batches import BatchRow
from schemas.examples import EXAMPLES
from tests.support.designs import DATA, ROLLER_TABLE, changed, sized

MARKUP = 'Förderer Łódź <b>&amp; #set *x* _y_ $z$ \\ "q" -- ffi @ref'
_RING = [cmath.rect(700, math.tau * step / 32) for step in range(32)]
_LAYOUT = {"application": "layout", "family": "brecoflex", "profile": "T5", "speed_rpm": 900}
_CASES = [{"name": f"case {number}", "torque_nm": 5 * number + 1} for number in range(32)]

RUBBER = {
    case["name"]: case["request"] for case in json.loads((DATA / "rubber.json").read_text("utf-8"))
}
OPTIBELT = RUBBER["optibelt 8M HP"]
RUBBER |= {
    "rubber layout": {"application": "layout", "family": "powergrip-gt3", "profile": "8MGT"}
    | {"speed_rpm": 1450, "power_kw": 3, "startup_factor": 2.5}
    | {
        "pulleys": [
            {"x_mm": 0, "y_mm": 0, "teeth": 40, "shaft_mm": 28},
            {"x_mm": 400, "y_mm": 0, "teeth": 30, "load_share": 0.4},
            {"x_mm": 200, "y_mm": 300, "teeth": 56, "load_share": 0.6, "slide_deg": 90},
        ]
    },
    "GT2 axis": {"application": "linear", "profile": "GT2", "driver_teeth": 20, "mass_kg": 0.5}
    | {"belt_speed_m_s": 0.2, "acceleration_m_s2": 3, "centre_distance_mm": 400},
    "unrated": changed(OPTIBELT, speed_rpm=15_000),
    "either material": {"material": "any", "power_kw": 1.5, "speed_rpm": 1450, "ratio": 2}
    | {"centre_distance_mm": 300},
}

REQUESTS = (
    EXAMPLES
    | RUBBER
    | {
        "markup": changed(ROLLER_TABLE, reference=MARKUP, width_mm=50, service_factor=1.2),
        "cramped": changed(ROLLER_TABLE, driver_teeth=120, driven_teeth=15, centre_distance_mm=225),
        "long": changed(
            EXAMPLES["conveyor"], centre_distance_mm=40_000, incline_deg=-10, acceleration_m_s2=1
        ),
        "too fast": changed(ROLLER_TABLE, speed_rpm=15_000, pretension_n=100),
        "many cases": changed(ROLLER_TABLE, load_cases=_CASES, reference="W" * 500),
        "lift": changed(
            EXAMPLES["linear"],
            incline_deg=90,
            belts=2,
            torque_nm=90,
            pulley_width_mm=40,
            pulley_density_kg_dm3=2.7,
        ),
        "torque axis": {"application": "linear", "profile": "AT5", "torque_nm": 4, "speed_rpm": 900}
        | {"centre_distance_mm": 900},
        "upright": _LAYOUT
        | {
            "force_n": 90,
            "pulleys": [{"x_mm": 0, "y_mm": y, "teeth": z} for y, z in ((0, 20), (300, 50))],
        },
        "omega": _LAYOUT
        | {
            "power_kw": 0.2,
            "pulleys": [
                {"x_mm": 0, "y_mm": -70, "teeth": 30, "slide_deg": 90},
                {"x_mm": 42, "y_mm": 0, "diameter_mm": 40, "side": "outside"},
                {"x_mm": 400, "y_mm": 50, "teeth": 36, "name": "<script>x</script>"},
                {"x_mm": -400, "y_mm": 50, "teeth": 36, "load_share": 0},
                {"x_mm": -42, "y_mm": 0, "diameter_mm": 40, "side": "outside"},
            ],
        },
        "ring": _LAYOUT
        | {
            "power_kw": 0.05,
            "pulleys": [
                {
                    "x_mm": round(p.real),
                    "y_mm": round(p.imag),
                    "teeth": 70,
                    "name": f"WWW spindle {n}",
                }
                for n, p in enumerate(_RING)
            ],
        },
    }
)

# A step-up of 3 takes a service factor of 1.3, and no start is stated.
STEP_UP = changed(ROLLER_TABLE, driver_teeth=75, startup_torque_nm=None)
# Its result has assumptions, another warning, and span forces that are bounds.
CONVEYOR = EXAMPLES["conveyor"]


def released_row():
    """A batch row as release 1.0 stored it: the roller table."""
    return (DATA / "released_rows.jsonl").read_bytes().splitlines()[0]


def released_result():
    return BatchRow.model_validate_json(released_row()).result


def holding_a_start(factor):
    result = sized()
    result.capacity.startup_factor = factor
    return result
