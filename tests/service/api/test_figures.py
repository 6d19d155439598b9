import json
import math

import pytest

from tests.support.batches import csv_of


def figures(service, **changes):
    job = service.ended(service.submit(**changes))
    return job["result"], service.http.get(f"{job['links']['self']}/figures").json


def test_each_check_has_its_limit_on_the_side_where_the_drive_must_stay(service):
    result, worded = figures(service)
    limits = dict(zip((each["name"] for each in result["checks"]), worded["limits"], strict=True))
    # BRECOflex AT10 needs 15 teeth on a pulley.
    assert (limits["min_teeth"], limits["cord_tension"][0]) == ("≥ 15 teeth", "≤")
    assert (worded["tension_state"], worded["reading"], worded["motor"]) == (None, [], [])


@pytest.mark.parametrize(("tension_n", "state"), [(100, "slack"), (1e5, "tight")])
def test_a_reading_is_judged_in_a_field(service, tension_n, state):
    # A string's frequency, for a span of 0.625 m and a belt of about 0.6 kg/m.
    frequency_hz = round(math.sqrt(tension_n / 0.6) / (2 * 0.625))
    _, worded = figures(service, width_mm=100, measured_frequency_hz=frequency_hz)
    assert worded["tension_state"] == state
    assert worded["reading"][0] == ["Measured", f"{frequency_hz} Hz over 625 mm"]


def test_a_batch_has_figures_for_a_named_row(service):
    job = service.ended(service.http.post("/v1/batches", data=csv_of(1)))["links"]["self"]
    assert service.http.get(f"{job}/figures").status_code == 422
    assert service.http.get(f"{job}/figures?index=0").json["parts"][0][:2] == ["Belt", "1 ×"]


def test_the_page_gets_its_units_with_the_longer_suffix_first(service):
    module = service.http.get("/static/units.js")
    units = json.loads(module.text.removeprefix("export const UNITS = ").rstrip(";\n"))
    assert (module.mimetype, units["m_s2"]) == ("text/javascript", "m/s²")
    assert list(units).index("m_s") < list(units).index("s")
