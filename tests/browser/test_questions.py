import json
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
from playwright.sync_api import expect

from schemas.examples import EXAMPLES
from schemas.requests import REQUEST_MODELS
from tests.browser.spreadsheet import choose, listed, start
from tests.browser.test_design_page import field, offered, opened, settled
from tests.support.designs import ROLLER_TABLE
from tests.support.questions import SERVO

# Two pulleys of 20 teeth take up 60 mm of this belt, which leaves two spans of 120 mm.
UNLISTED = {"geometry_only": True, "pitch_mm": 3, "driver_teeth": 20, "belt_length_mm": 300}


def sent(page):
    return json.loads(parse_qs(urlsplit(page.url).fragment)["design"][0])


def in_sight(page):
    return set(page.eval_on_selector_all("#fields [name]:visible", "all => all.map(e => e.name)"))


def test_few_fields_come_first_and_every_field_is_offered_and_explained(page, live):
    for application, model in REQUEST_MODELS.items():
        page.goto(f"{live.url}/#{urlencode({'design': json.dumps({'application': application})})}")
        expect(page.locator(f"#applications [value={application}]")).to_be_checked()
        reached = set()
        for question in ("size", "geometry", "fitted"):
            page.locator(f"#questions [value={question}]").check()
            assert len(in_sight(page)) <= 8
            page.evaluate("document.querySelectorAll('.more').forEach(each => each.click())")
            reached |= in_sight(page)
            page.evaluate("document.querySelectorAll('.more').forEach(each => each.click())")
        without_input = {"application", "geometry_only", "pulleys", "load_cases"}
        without_input |= {"task", "unconfirmed_columns"}
        assert reached == set(model.model_fields) - without_input
        assert all(0 < len(line) <= 60 for line in page.locator(".field .help").all_text_contents())


def test_a_field_with_a_value_or_an_error_stays_in_sight(page, live):
    opened(page, live)
    offered(page, "pulley_width_mm").fill("40")
    page.get_by_role("button", name="fewer: Inertia").press("Enter")
    expect(field(page, "pulley_width_mm")).to_be_visible()
    expect(page.locator("#field-pulley_density_kg_dm3-error")).to_be_visible()
    expect(field(page, "pulley_bore_mm")).to_be_hidden()


def test_geometry_sets_the_load_aside_and_sizing_takes_it_back(page, live):
    opened(page, live)
    before = sent(page)
    page.get_by_role("radio", name="Size a drive").press("ArrowRight")
    expect(page.locator("#verdict")).to_contain_text("strength is not judged")
    expect(page.locator("#set-aside")).to_contain_text("power")
    expect(page.locator("#belts-that-fit tr", has_text="shown")).to_contain_text("150625")
    assert set(page.locator(".checks .badge").all_inner_texts()) == {"✓\nmet", "?\nunverified"}
    assert "power_kw" not in sent(page)
    page.keyboard.press("ArrowLeft")
    settled(page, "100 AT 10 / 1500")
    assert sent(page) == before


def test_a_fitted_belt_says_what_it_took_from_the_design_and_is_judged_by_its_reading(page, live):
    opened(page, live, ROLLER_TABLE | {"width_mm": 100})
    page.get_by_role("radio", name="Check a fitted belt").check()
    expect(page.locator("#taken")).to_contain_text("designation")
    field(page, "measured_frequency_hz").fill("10")
    expect(page.locator("#reading")).to_contain_text("too slack")
    expect(page.locator("#verdict")).to_contain_text("fail")


def test_a_row_with_only_a_pitch_is_listed_and_opens(page, live, tmp_path):
    path = tmp_path / "drives.json"
    path.write_text(json.dumps([UNLISTED]))
    choose(page, live, path)
    start(page)
    listed(page).get_by_text("3 mm pitch").click()
    settled(page, "3 mm pitch, 300 mm, 100 teeth")
    expect(page.get_by_role("radio", name="Geometry alone")).to_be_checked()
    expect(page.locator("#answer")).to_contain_text("Centre distance120")
    assert [word for word in ("null", "NaN") if word in page.locator("#design").inner_text()] == []


def shown(page, name):
    return page.locator(f"#details dt:text-is('{name}') + dd").inner_text().split()


PUMP = {"power_kw": 3, "speed_rpm": 1450, "driven_speed_rpm": 580, "centre_distance_mm": 350}
LAYOUT = EXAMPLES["layout"] | {"startup_factor": 1.5}


@pytest.mark.parametrize("drive", [PUMP, SERVO, LAYOUT], ids=["pump", "axis", "layout"])
def test_a_sized_drive_passes_as_fitted_at_the_frequency_shown(page, live, drive):
    opened(page, live, drive)
    before, order_code = sent(page), page.locator("#order-code").inner_text()
    frequency, pretension = shown(page, "Span frequency")[0], shown(page, "Pretension")[0]
    page.get_by_role("radio", name="Check a fitted belt").check()
    field(page, "measured_frequency_hz").fill(frequency)
    expect(page.locator("#reading")).to_contain_text("within its range")
    expect(page.locator("#verdict")).to_contain_text(f"✓pass{order_code}")
    assert float(shown(page, "Pretension")[0]) == pytest.approx(float(pretension), rel=3e-3)
    if drive is PUMP:
        assert sent(page)["startup_factor"] == 2.5
        assert sent(page)["driven_teeth"] / sent(page)["driver_teeth"] == pytest.approx(2.5, 0.03)
    page.get_by_role("radio", name="Size a drive").check()
    settled(page, order_code)
    assert sent(page) == before


def test_a_gearbox_is_typed_as_in_a_table(page, live):
    opened(page, live, SERVO)
    field(page, "gearbox_ratio").fill("5:1")
    field(page, "efficiency").fill("90 %")
    settled(page, page.locator("#order-code").inner_text())
    assert (sent(page)["gearbox_ratio"], sent(page)["efficiency"]) == (5, 0.9)
    # 80 kg on a radius of 6.366 cm, over 5 squared; the belt adds a little.
    inertia, unit = shown(page, "Load inertia at the motor")
    assert (float(inertia), unit) == (pytest.approx(129.7, rel=0.05), "kg·cm²")
