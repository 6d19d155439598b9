"""Requests for geometry alone, for a move as it is stated, and with a reading."""

import json

from schemas.examples import EXAMPLES
from tests.support.designs import DATA, ROOT, changed

GEOMETRY, SERVO = (
    json.loads((ROOT / "examples" / f"{name}.json").read_text()) for name in ("geometry", "servo")
)
QUESTIONS = {
    case["name"]: case["request"]
    for case in json.loads((DATA / "questions.json").read_text("utf-8"))
}
READING = QUESTIONS["a reading on the fitted belt"]
_BODIES = {"pulley_width_mm": 60, "pulley_density_kg_dm3": 7.85, "pulley_bore_mm": 30}
_CONVEYOR = EXAMPLES["conveyor"]
QUESTIONS |= {
    "geometry": GEOMETRY,
    "every belt": changed(GEOMETRY, centre_distance_min_mm=60, centre_distance_max_mm=5000),
    "bare layout": changed(EXAMPLES["layout"], geometry_only=True),
    "bare axis": changed(SERVO, geometry_only=True, width_mm=50, service_factor=2),
    "bare omega": changed(SERVO, geometry_only=True, arrangement="omega", carriage_gap_mm=None),
    "servo": SERVO,
    "twin servo": changed(SERVO, belts=2, clamp_teeth=8, service_factor=1.3, **_BODIES),
    "stroke alone": changed(SERVO, centre_distance_mm=None, acceleration_time_s=None),
    "stroke too long": changed(SERVO, stroke_mm=2450, force_n=3000, startup_factor=2),
    "omega servo": changed(SERVO, arrangement="omega", carriage_gap_mm=None, belts=2, **_BODIES),
    "hard stop": changed(_CONVEYOR, deceleration_m_s2=20, incline_deg=-5, efficiency=0.8),
    "known pull": changed(_CONVEYOR, force_n=1500, friction_force_n=90, startup_factor=1.5),
    "friction alone": changed(_CONVEYOR, mass_kg=None, friction=None, friction_force_n=300),
    "short span": changed(READING, measured_frequency_hz=130, measured_span_mm=312.5),
    "no tension will do": changed(READING, width_mm=25),
}
