import csv
import io
import json

import openpyxl
import pytest

from service.figures import percent
from service.tables.output.layouts import CHANGES, DRIVES
from service.tables.output.writing import Export, write
from tests.support.designs import sized
from tests.support.pictures import CONVEYOR, STEP_UP, holding_a_start, released_row
from worker.batch.entries import entry_of

RELEASED_DRIVES = (
    "row,index,reference,verdict,order_code,family,governing_check,utilisation,profile,width_mm,"
    "length_mm,availability,driver_teeth,driven_teeth,centre_distance_mm,speed_rpm,"
    "peripheral_force_n,pretension_n,span_frequency_hz,span_mm,shaft_load_n,message,warnings"
)
RELEASED_CHANGES = (
    "row,index,reference,change,verdict_before,verdict_after,belt_before,belt_after,"
    "utilisation_before,utilisation_after,governing_check,replacement,replacement_teeth,"
    "replacement_centre_distance_mm,replacement_utilisation,message"
)
WHERE = {"row": 2, "index": 0, "reference": "a", "extra": {"Plant": "Ulm"}}
STATE = {"verdict": "pass", "utilisation": 0.5, "governing_check": "speed"}
CHANGE = WHERE | {"change": "newly_failing", "before": STATE, "after": STATE, "message": None}
CHANGE |= {"replacement": None, "as_built": {"verdict": "fail"}}
PROBLEM = WHERE | {"problem": {"errors": [{"detail": "Bad."}]}}


def row_of(result):
    return WHERE | {"result": json.loads(result.to_json())}


def written(format_, layout, items, carried):
    export = Export(layout, map(entry_of, items), carried, [])
    return b"".join(write(export, format_))


def table(*items, layout=DRIVES, carried=("Plant",)):
    text = written("csv", layout, items, carried).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def workbook(*items, layout=DRIVES):
    return openpyxl.load_workbook(io.BytesIO(written("xlsx", layout, items, ["Plant"])))


@pytest.mark.parametrize(
    ("layout", "item", "released"),
    [
        (DRIVES, row_of(sized()), RELEASED_DRIVES),
        (DRIVES, PROBLEM, RELEASED_DRIVES),
        (CHANGES, CHANGE, RELEASED_CHANGES),
    ],
    ids=["result", "problem", "change"],
)
def test_released_and_carried_columns_keep_their_positions(layout, item, released):
    (row,) = table(item, layout=layout)
    assert ",".join(row).startswith(f"{released},Plant,")
    assert (row["Plant"], None in row.values()) == ("Ulm", False)
    columns = list(workbook(item, layout=layout)[layout.sheet].columns)
    assert [cell.value for cell in columns[len(released.split(","))]] == ["Plant", "Ulm"]


def test_the_verdict_as_built_is_coloured_beyond_the_carried_columns():
    columns = {top.value: cell for top, cell in workbook(CHANGE, layout=CHANGES)["Changes"].columns}
    cell = columns["Verdict as built"]
    assert (cell.value, cell.fill.fgColor.rgb) == ("fail", "FFFFC7CE")


def test_a_carried_column_keeps_its_name_against_a_later_one():
    own = {"assumptions": "dry", "assumptions (beltsizer)": "old", "verdict": "fine"}
    (row,) = table(row_of(sized(STEP_UP)) | {"extra": own}, carried=list(own))
    assert (row["assumptions"], row["assumptions (beltsizer)"]) == ("dry", "old")
    assert (row["verdict"], row["verdict (yours)"]) == ("pass", "fine")
    assert row["assumptions (beltsizer) (beltsizer)"].startswith("A step-up of 3")


def test_a_row_gives_its_assumptions_factor_and_start_rounded_down():
    assumed, stated = table(row_of(sized(STEP_UP)), row_of(holding_a_start(2.999)))
    assert assumed["assumed_fields"] == "service_factor, startup_factor"
    assert (assumed["service_factor_used"], stated["start_held"]) == ("1.3", "2.99")
    assert (stated["assumed_fields"], stated["assumptions"]) == ("", "")


def test_the_workbook_marks_passes_on_assumptions_and_counts_them_by_field():
    results = sized(), sized(STEP_UP), sized(CONVEYOR), sized(STEP_UP, width_mm=16)
    book = workbook(*map(row_of, results))
    verdicts = book["Drives"]["D"][1:]
    assert [cell.value for cell in verdicts] == ["pass", "pass", "pass", "fail"]
    assert ["assumed" in cell.number_format for cell in verdicts] == [False, True, True, False]
    assert [cell.fill.fgColor.rgb[2:] for cell in verdicts[:2]] == ["000000", "DDEBF7"]
    summary = {row[0]: row[1] for row in book["Summary"].values}
    counted = ("pass", "Any field", "Start factor", "Service factor", "Acceleration")
    assert [summary[name] for name in counted] == [3, 2, 2, 1, 1]


def test_the_workbook_has_labels_where_the_csv_has_the_fields_names():
    item = row_of(sized(STEP_UP))
    (row,) = table(item)
    cells = {top.value: cell.value for top, cell in workbook(item)["Drives"].columns}
    assert cells["Assumed fields"] == "Service factor, Start factor"
    assert "Give “Start factor”" in cells["Assumptions"]
    assert "Give startup_factor" in row["assumptions"]
    assert (cells["input.power_kw"], "_" in cells["Warnings"]) == (10, False)


def test_a_slight_overload_is_one_figure_in_the_workbook_and_exact_in_the_csv():
    item = CHANGE | {"after": STATE | {"verdict": "fail", "utilisation": 1.0018}}
    cells = {top.value: cell for top, cell in workbook(item, layout=CHANGES)["Changes"].columns}
    after = cells["Utilisation after"]
    assert (after.value, after.number_format, percent(1.0018)) == (1.01, "0%", "101 %")
    assert table(item, layout=CHANGES)[0]["utilisation_after"] == "1.0018"


def test_a_released_row_is_written_without_what_it_lacks():
    item = json.loads(released_row())
    assert list(table(item)[0].values())[24:28] == ["", "", "1.0", ""]
    assert [cell.value for cell in workbook(item)["Drives"][2][24:28]] == [None, None, 1, None]


def inputs_of(row):
    return {name[6:]: cell for name, cell in row.items() if name.startswith("input.") and cell}


def test_the_inputs_are_those_sent_without_what_was_chosen_or_assumed():
    sent = {"power_kw": 1.125, "speed_rpm": 1450, "centre_distance_mm": 300}
    item = row_of(sized(sent))
    expected = {"power_kw": "1.1250", "speed_rpm": "1450", "centre_distance_mm": "300"}
    assert [inputs_of(row) for row in table(item)] == [expected]


@pytest.mark.parametrize(("layout", "item"), [(DRIVES, row_of(sized())), (CHANGES, CHANGE)])
def test_an_unused_column_is_marked_and_keeps_its_header(layout, item):
    item = item | {"extra": {"SF": "2", "Plant": "Ulm"}, "unused": ["SF"]}
    assert table(item, layout=layout, carried=["SF", "Plant"])[0]["unused_columns"] == "SF"
    export = Export(layout, [entry_of(item)], ["SF", "Plant"], [], ["SF"])
    book = openpyxl.load_workbook(io.BytesIO(b"".join(write(export, "xlsx"))))
    assert [c.value for c in book[layout.sheet][1] if "unused" in c.number_format] == ["SF"]
    assert "SF" in {row[0]: row[1] for row in book["Summary"].values}["Unused columns"]


def test_the_workbook_shows_verdict_and_remedy_on_its_first_screen_and_prints_a_page_wide():
    book = workbook(row_of(sized()), PROBLEM)
    assert ("a", "problem", "Bad.") in list(book.active.values)[:15]
    sheet = book["Drives"]
    shown = [c for c in sheet.column_dimensions.values() if not c.hidden and c.min <= 22]
    assert sheet["V1"].value == "What to mend"
    assert sum(c.width * (min(c.max, 22) - c.min + 1) for c in shown) < 190
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
    assert (sheet.print_title_rows, sheet.print_area) == ("$1:$1", "'Drives'!$A$1:$V$3")


@pytest.mark.parametrize("most_in_memory", [0, 100])
def test_the_workbook_sums_the_parts_of_the_drives_that_pass(monkeypatch, most_in_memory):
    monkeypatch.setattr("service.tables.output.parts_list._MOST_IN_MEMORY", most_in_memory)
    passing, failing = sized(), sized(width_mm=10)
    book = workbook(row_of(passing), row_of(failing), row_of(passing))
    belt, pulley, flange = list(book["Parts"].values)[1:]
    assert (*belt[:3], belt[4]) == ("belt", passing.belt.order_code, passing.belt.family, 2)
    assert (pulley[0], pulley[4]) == ("pulley", 4)
    assert (flange[0], flange[4], pulley[6]) == (
        "flange",
        4,
        "Pilot bore, as the shaft is not known.",
    )


def test_rows_go_on_to_further_sheets_from_within_a_group(monkeypatch):
    monkeypatch.setattr("service.tables.output.xlsx_output.ROWS_PER_SHEET", 3)
    monkeypatch.setattr("service.tables.output.writing.ROWS_AT_ONCE", 7)
    book = workbook(*(PROBLEM | {"row": row} for row in range(9)))
    sheets = {sheet.title: [cell.value for cell in sheet["A"]] for sheet in book.worksheets[1:]}
    assert sheets == {
        "Drives": ["Row", 0, 1, 2],
        "Drives 2": ["Row", 3, 4, 5],
        "Drives 3": ["Row", 6, 7, 8],
    }
    assert book["Drives 3"].auto_filter.ref.endswith("4")


def test_a_long_remedy_makes_its_row_taller():
    long = PROBLEM | {"problem": {"errors": [{"detail": "x" * 120}]}}
    heights = workbook(PROBLEM, long)["Drives"].row_dimensions
    assert (heights[2].height, heights[3].height) == (None, 45)


def test_a_workbook_tells_its_progress_up_to_the_last_row_before_its_first_byte():
    told, export = [], Export(DRIVES, [entry_of(PROBLEM)] * 500, [], [])
    next(write(export, "xlsx", told.append))
    assert (told, told[-1]) == (sorted(told), 500)
    assert 0 < told[0] < 500


def test_parts_go_on_to_further_sheets(monkeypatch):
    monkeypatch.setattr("service.tables.output.xlsx_output.ROWS_PER_SHEET", 1)
    book = workbook(row_of(sized()))
    kinds = [[cell.value for cell in book[name]["A"]] for name in book.sheetnames[2:]]
    assert book.sheetnames[2:] == ["Parts", "Parts 2", "Parts 3"]
    assert kinds == [["Kind", "belt"], ["Kind", "pulley"], ["Kind", "flange"]]
