import json
import re
from urllib.parse import urlencode

import openpyxl
from playwright.sync_api import expect

from schemas.examples import EXAMPLES
from tests.browser.drive import offered, order_code, verdict
from tests.support.data_sheets import AXIS, saved_by_libreoffice
from tests.support.designs import lowered_rating
from tests.support.stack import needs


def downloaded(page, link, path):
    with page.expect_download() as download:
        link.click()
    download.value.save_as(path)
    return path


def test_a_belt_that_we_lack_leads_to_the_template_and_its_faults_are_listed(page, live, tmp_path):
    request = EXAMPLES["linear"] | {"profile": "AT15", "family": None}
    page.goto(f"{live.url}/#{urlencode({'design': json.dumps(request)})}")
    link = page.locator("#verdict").get_by_role("button", name="template for one belt")
    template = downloaded(page, link, tmp_path / "belt.xlsx")
    assert openpyxl.load_workbook(template).sheetnames

    page.get_by_role("button", name="Add it as a catalogue").click()
    page.locator("#catalogue-file").set_input_files(template)
    expect(page.locator("#catalogue-status")).to_contain_text("not stored")
    expect(page.locator("#catalogue-status li").first).to_be_visible()


@needs("soffice")
def test_a_template_that_libreoffice_has_saved_sizes_the_drive_in_hand(page, live, tmp_path):
    page.goto(live.url)
    page.get_by_role("radio", name="Linear axis").check()
    for name, value in AXIS.items():
        if name != "application":
            offered(page, name).fill(str(value))
    page.get_by_role("button", name="Add it as a catalogue").click()
    page.locator("#catalogue-file").set_input_files(saved_by_libreoffice(tmp_path))
    page.locator("#catalogue-status").get_by_role("button", name="Use it").click()
    # 420 N on 12 teeth of 3.116 N/mm needs 11.2 mm, and the sheet's next width is 16.
    expect(order_code(page)).to_have_text(re.compile(r"^16 AT ?5\b"))
    expect(verdict(page)).to_contain_text("✓pass")


def test_a_catalogue_goes_out_and_back_as_a_workbook_and_is_chosen(page, live, tmp_path):
    (tmp_path / "ours.json").write_text(json.dumps(lowered_rating() | {"name": "<b>ours</b>"}))
    page.goto(live.url)
    page.get_by_role("button", name="Catalogues").click()
    page.locator("#catalogue-file").set_input_files(tmp_path / "ours.json")
    stored = page.locator("#stored-catalogues tr", has_text="<b>ours</b>")
    workbook = downloaded(
        page, stored.get_by_role("button", name="Workbook"), tmp_path / "ours.xlsx"
    )

    with page.expect_response(lambda reply: reply.status == 201) as upload:
        page.locator("#catalogue-file").set_input_files(workbook)
    page.locator("#catalogue-status").get_by_role("button", name="Use it").click()
    stored_id = upload.value.headers["location"].rpartition("/")[2]
    expect(page.locator("#catalogue")).to_have_value(stored_id)

    page.get_by_role("radio", name="Layout").check()
    expect(page.locator("#catalogue")).to_have_value(stored_id)


def test_uploads_of_one_name_differ_by_their_time_and_can_be_deleted(page, live, tmp_path):
    page.goto(f"{live.url}/#view=catalogues")
    rows = page.locator("#stored-catalogues tr", has_text="twice")
    for count, factor in enumerate((0.71, 0.72), 1):
        (tmp_path / "c.json").write_text(
            json.dumps(lowered_rating("T5", factor) | {"name": "twice"})
        )
        page.locator("#catalogue-file").set_input_files(tmp_path / "c.json")
        expect(rows).to_have_count(count)
    expect(rows).to_contain_text([re.compile(r"twice, of \d{4}-\d\d-\d\d \d\d:")] * 2)
    page.on("dialog", lambda dialog: dialog.accept())
    rows.first.get_by_role("button", name="Delete").click()
    expect(rows).to_have_count(1)
