"""Steps in the spreadsheet view."""

from playwright.sync_api import expect


def choose(page, stack, path):
    page.goto(stack.url)
    page.get_by_role("button", name="Spreadsheet").click()
    page.locator("#batch-file").set_input_files(path)


def start(page):
    expect(page.locator("#batch-job .range")).to_be_visible()


def listed(page):
    return page.locator("#batch-job tbody tr")
