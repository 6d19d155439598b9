"""Sheets as companies keep them. A control is the same drive under the fields' own names."""

import pytest

from schemas import ProblemError
from tests.support.designs import DATA
from tests.support.sheets import result_of

MIXER = {"driver_teeth": 20, "driven_teeth": 40, "centre_distance_mm": 600, "speed_rpm": 1450}
MIXER |= {"power_kw": 5.5}
BELT = {"belt": "25 AT10/1500", "service_factor": 1.4}


@pytest.fixture
def sheet(read):
    return lambda name, **options: read((DATA / "sheets" / name).read_bytes(), **options)


@pytest.mark.parametrize(
    ("name", "verdict", "percent"),
    [
        ("01-control.csv", "fail", [148]),
        ("01-sf-ignored.csv", "fail", [148]),
        ("01-slope-ignored.csv", "pass", [75]),
        ("02-control.csv", "fail", [185, 211]),
        ("02-belt-column-ignored.csv", "fail", [185, 211]),
        ("02-belt-z1-z2-ignored.csv", "fail", [185, 211]),
        ("03-two-header-rows-false-pass.xlsx", "fail", [148]),
        ("03-unit-row-above.xlsx", "fail", [118]),
        ("03-name-symbol-unit-rows.xlsx", "fail", [118]),
    ],
)
def test_a_sheet_gives_the_utilisation_of_its_control(sheet, name, verdict, percent):
    results = [result_of(row) for row in sheet(name).rows]
    assert {result.verdict for result in results} == {verdict}
    assert [round(100 * result.governing.utilisation) for result in results] == percent


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("05-german.csv", MIXER | BELT | {"reference": "1", "startup_torque_nm": 90}),
        ("05-symbols.csv", MIXER | BELT | {"reference": "M1"}),
        ("05-plm-application-family.csv", MIXER | {"reference": "100-2231", "profile": "AT10"}),
        (
            "05-english-plm.csv",
            MIXER
            | {"reference": "100-2231", "profile": "AT10", "width_mm": 25, "service_factor": 1.4},
        ),
    ],
)
def test_a_parts_list_is_read_without_a_mapping(sheet, name, fields):
    (row,) = sheet(name).rows
    assert (row.fields, row.unused) == (fields, None)
    assert result_of(row)


def test_names_under_merged_groups_and_beside_them_are_all_read(sheet):
    (row,) = sheet("03-two-header-rows-refused.xlsx").rows
    (control,) = sheet("01-control.csv").rows
    assert row.fields == control.fields | {"startup_torque_nm": 90}


def test_a_gear_ratio_is_used_and_an_output_speed_that_repeats_it_is_unused(sheet):
    (row,) = sheet("01-gear-ratio-ignored.csv").rows
    assert (row.fields["ratio"], row.unused, row.problem) == (3, ["Output speed"], None)


def test_a_factor_in_the_title_block_is_refused_until_it_is_mapped(sheet):
    with pytest.raises(ProblemError, match="cell B2"):
        sheet("04-factor-above-header.xlsx")
    mapping = {"Service factor (cell B2)": "service_factor"}
    (row,) = sheet("04-factor-above-header.xlsx", columns=mapping).rows
    assert row.fields == sheet("01-control.csv").rows[0].fields


def test_a_hidden_row_is_sized_with_a_note(sheet):
    table = sheet("08-hidden-rows.xlsx")
    assert len(table.rows) == 3
    assert table.warnings == ["Hidden in the workbook, and sized like the others: row 3."]


def test_totals_and_a_footer_are_skipped_with_a_note(sheet):
    table = sheet("09-totals.csv")
    assert [row.fields["reference"] for row in table.rows] == ["mixer", "pump"]
    assert table.warnings == ["Skipped as sums or footers: rows 4, 5, 6, 7."]


def test_a_filled_conveyor_template_needs_no_application(sheet):
    (row,) = sheet("12-conveyor-template-filled.csv").rows
    assert result_of(row).request["application"] == "conveyor"
