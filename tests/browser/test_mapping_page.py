"""A mapping holds only what the user decided, and what a message asks for can be done."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.spreadsheet import LISTS, choose, listed, read_as, saved_mapping, start

REMARKS = LISTS / "remark-and-own-header.csv"
FAN = "Tag,Profile,z1,z2,Centre distance [mm],Speed [rpm],{}\nA,AT10,25,50,625,1450,10\n"


def written(tmp_path, text):
    (tmp_path / "other.csv").write_text(text, "utf-8")
    return tmp_path / "other.csv"


def outcomes(rows):
    return [row.get("result") or row["problem"] for row in rows]


@pytest.mark.parametrize(
    ("name", "own", "field", "clean", "first_row"),
    [
        (REMARKS.name, "Schlitten [kg]", "mass_kg", "Masse [kg]", "problem"),
        ("hours-and-own-header.csv", "Riem", "profile", "Profil", "8M HL 30"),
    ],
)
def test_a_mapped_list_gives_the_rows_of_its_clean_twin(
    page, live, tmp_path, name, own, field, clean, first_row
):
    choose(page, live, LISTS / name)
    read_as(page, own).select_option(field)
    mapped = start(page)
    expect(listed(page).first).to_contain_text(first_row)

    twin = written(tmp_path, (LISTS / name).read_text("utf-8").replace(own, clean))
    page.locator("#batch-file").set_input_files(twin)
    assert outcomes(mapped) == outcomes(start(page))


def test_a_saved_mapping_catches_a_remark_that_is_new_in_a_later_export(page, live, tmp_path):
    choose(page, live, written(tmp_path, REMARKS.read_text("utf-8").replace("senkrecht", "ok")))
    read_as(page, "Schlitten [kg]").select_option("mass_kg")
    saved = saved_mapping(page)
    assert None not in json.loads(saved.read_text()).values()

    page.locator("#batch-file").set_input_files(REMARKS)
    page.locator("#mapping-file").set_input_files(saved)
    expect(read_as(page, "Schlitten [kg]")).to_have_value("mass_kg")
    start(page)
    expect(listed(page).locator(".badge")).to_contain_text(["problem", "pass"])


def test_a_remark_is_carried_by_keyboard(page, live):
    choose(page, live, REMARKS)
    read_as(page, "Schlitten [kg]").select_option("mass_kg")
    carry = page.get_by_label("whatever it says: Bemerkung")
    expect(page.locator("#preview .counts")).to_contain_text("✓ready")
    carry.press("Space")
    expect(page.locator("#preview .counts")).to_contain_text("✓ready")
    expect(carry).to_be_focused()
    start(page)
    expect(listed(page).locator(".badge")).to_contain_text(["pass", "pass"])


def test_a_loaded_null_shows_that_it_carries_and_can_be_taken_back(page, live, tmp_path):
    (tmp_path / "old.json").write_text('{"Schlitten [kg]": "mass_kg", "Bemerkung": null}')
    choose(page, live, REMARKS)
    page.locator("#mapping-file").set_input_files(tmp_path / "old.json")
    carry = page.get_by_label("whatever it says: Bemerkung")
    expect(carry).to_be_checked()
    carry.uncheck()
    start(page)
    expect(listed(page).first).to_contain_text("problem")


def test_a_footer_is_carried(page, live, tmp_path):
    choose(page, live, written(tmp_path, FAN.format("Power [kW]") + "\nService factor: 1.5\n"))
    expect(page.locator("#start")).to_be_disabled()
    carry = page.get_by_label("whatever it says: Service factor")
    carry.check()
    expect(page.locator("#start")).to_be_enabled()
    expect(carry).to_be_checked()
    start(page)
    expect(listed(page).first).to_contain_text("pass")


def test_a_column_that_the_user_maps_can_be_given_a_unit(page, live, tmp_path):
    choose(page, live, written(tmp_path, FAN.format("Gaul")))
    read_as(page, "Gaul").select_option("power_kw")
    page.get_by_label("Unit of Gaul").select_option("hp")
    (row,) = start(page)
    assert row["result"]["request"]["power_kw"] == pytest.approx(7.457, rel=1e-4)


def test_a_unit_is_chosen_and_saved(page, live, tmp_path):
    choose(page, live, written(tmp_path, FAN.format("Power (Gaul)")))
    expect(page.locator("#start")).to_be_disabled()
    page.get_by_label("Unit of Power (Gaul)").select_option("hp")
    assert json.loads(saved_mapping(page).read_text())["Power (Gaul)"] == "power_kw [hp]"
    (row,) = start(page)
    assert row["result"]["request"]["power_kw"] == pytest.approx(7.457, rel=1e-4)
