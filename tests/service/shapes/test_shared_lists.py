"""The lists that once gave wrong passes or were refused, with their known results."""

import pytest

from schemas import ProblemError
from service.tables.model import ReadOptions
from service.tables.reading import open_table
from tests.support.checked_lists import CheckedList
from tests.support.designs import DATA
from tests.support.sheets import result_of

LISTS = DATA / "lists"


@pytest.mark.parametrize("name", ["bom-levels.xlsx", "bom-item-numbers.xlsx"])
def test_a_bill_gives_one_drive_for_each_assembly(name):
    checked = CheckedList(LISTS / name)
    assert checked.outcomes == {"D1": "pass", "D2": "fail", "D4": "fail"}
    assert checked.percent("D1") == 64
    assert [row.row for row in checked.rows.values()] == [2, 6, 10]


@pytest.mark.parametrize("name", ["bom-levels.xlsx", "bom-item-numbers.xlsx"])
def test_an_unconfirmed_bill_shows_its_failures_and_no_pass(name):
    outcomes = CheckedList(LISTS / name, confirmed=False).outcomes
    assert outcomes == {"D1": "incomplete", "D2": "fail", "D4": "fail"}


@pytest.mark.parametrize(
    ("loads", "verdict"), [(LISTS / "bom-purchase-loads.csv", "pass"), (None, "incomplete")]
)
def test_a_purchase_list_is_checked_as_far_as_its_loads_are_known(loads, verdict):
    checked = CheckedList(LISTS / "bom-purchase.csv", loads=loads)
    assert checked.outcomes == {"A-10": "fail", "A-20": verdict, "A-30": "fail", "A-40": "no-drive"}
    assert checked.percent("A-10") == 331
    assert result_of(checked.rows["A-30"]).governing.check == "pulley_match"
    assert not [each for each in checked.table.warnings if "not in the file" in each]


@pytest.mark.parametrize("confirmed", [True, False])
def test_a_belt_on_the_next_row_gives_no_pass(confirmed):
    outcomes = CheckedList(LISTS / "belt-on-next-row.csv", confirmed=confirmed).outcomes
    assert set(outcomes.values()) == {"incomplete"}


@pytest.mark.parametrize("name", ["transposed.xlsx", "two-sheets.xlsx"])
def test_the_same_eight_drives_in_other_shapes(name):
    failing = dict.fromkeys(("D2", "D3", "D4", "D5", "D6", "D9"), "fail")
    assert CheckedList(LISTS / name).outcomes == {"D1": "pass", "D7": "pass", **failing}


@pytest.mark.parametrize(
    "name",
    [
        *("bom-levels.xlsx", "bom-item-numbers.xlsx", "bom-purchase.csv"),
        *("transposed.xlsx", "two-sheets.xlsx"),
    ],
)
def test_a_batch_points_to_check(name):
    try:
        with open_table(LISTS / name, ReadOptions(100, 10**7)) as table:
            said = " ".join(table.warnings)
    except ProblemError as error:
        said = (error.problem.errors or [error.problem])[-1].detail
    assert "beltsizer check" in said
