"""Steps in the spreadsheet view."""

from pathlib import Path

from playwright.sync_api import expect

SHEETS = Path(__file__).parents[1] / "data" / "sheets"


def choose(page, stack, path):
    page.goto(stack.url)
    page.get_by_role("button", name="Spreadsheet").click()
    page.locator("#batch-file").set_input_files(path)


def start(page):
    page.get_by_role("button", name="Start", exact=True).click()
    expect(page.locator("#batch-job .range")).to_be_visible()


def listed(page):
    return page.locator("#batch-job tbody tr")
