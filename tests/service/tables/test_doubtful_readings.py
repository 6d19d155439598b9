"""Where a check could read a list in two ways, the easier one gives no pass."""

import pytest

from service.tables.rows.confirmation import MOST_BY_HOURS, MOST_BY_HOURS_AND_BUILD
from tests.support.sheets import result_of
from worker.sizing import makers

# It holds 4.7 kW at 1450 rpm with a start of 2.5, on 24 and 48 teeth.
BELT = "25 AT10/1250"
TWO_SPEEDS = "Tag,Power (kW),Motor speed (rpm),{},Belt,z1,z2,Startup factor\nA,{},{},2.5"


def verdicts(rows):
    return [result and result.verdict for result in map(result_of, rows)]


@pytest.mark.parametrize(
    ("header", "figures", "teeth", "gearbox", "verdict"),
    [
        ("Speed (rpm)", "7,700,1400", "48,24", None, "fail"),
        ("Driver speed (rpm)", "7,700,1400", "48,24", None, "fail"),
        ("Speed (rpm)", "1,700,2100", "48,24", None, None),
        ("Speed (rpm)", "4,1450,725", "24,48", None, "pass"),
        ("Driver speed (rpm)", "4,1450,725", "24,48", 2, "fail"),
        ("Speed (rpm)", "4,1450,145", "24,48", 10, "fail"),
    ],
)
def test_two_speeds_give_no_step_up_gearbox(
    read, confirm, header, figures, teeth, gearbox, verdict
):
    content = TWO_SPEEDS.format(header, figures, f"{BELT},{teeth}")
    for rows in (read(content, task="check").rows, confirm(content)):
        assert (rows[0].fields.get("gearbox_ratio"), verdicts(rows)) == (gearbox, [verdict])


OUTSIDE = "Text outside the table"
HEADER = "Tag,Power (kW),Speed (rpm),Belt,z1,z2,Startup factor"
DRIVE = f"A,3,1450,{BELT},24,48,2.5"
AXIS = (
    "Tag,application,Belt,z1,mass_kg,belt_speed_m_s,acceleration_m_s2\n"
    "X,linear,25 AT10/4000,24,200,1,2"
)


@pytest.mark.parametrize(
    "content",
    [
        f"{AXIS}\nNote: all axes are vertical",
        f"Every motor has a 20:1 gearbox\n{HEADER}\n{DRIVE}",
        f"{'Plant list. ' * 40}All belts welded\n{HEADER}\n{DRIVE}",
        f"{HEADER}\n{DRIVE}\nTotal (all welded),3",
        f"{HEADER}\n{DRIVE}\nNote:,,,,,,,geared motors",
    ],
)
def test_text_outside_the_table_that_speaks_of_the_build_bars_a_pass(read, show, confirm, content):
    column = show(content, task="check").columns[-1]
    assert (column.header, column.pointed_out, column.may_carry) == (OUTSIDE, True, True)
    assert verdicts(confirm(content)) == [None]
    assert not read(content, task="check", carry=(OUTSIDE,)).rows[0].problem


def test_any_other_title_or_footer_is_confirmed_once_for_every_export(read, show):
    content = f"Drives of May\n{HEADER}\n{DRIVE}\nTotal,3"
    assert read(content, task="check").rows[0].fields["unconfirmed_columns"] == [OUTSIDE]
    mapping = show(content, task="check").mapping
    later = f"Ulm\nDrives of June\n{HEADER}\n{DRIVE}\nPrinted by Eva"
    assert verdicts(read(later, task="check", columns=mapping).rows) == ["pass"]
    assert verdicts(read(f"{HEADER}\n{DRIVE}\nTotal,3", task="check").rows) == ["pass"]


@pytest.mark.parametrize(("footer", "stays"), [("Printed by Eva", 0), ("Note: all welded", 1)])
def test_a_footer_far_down_is_a_problem_itself(read, confirm, footer, stays):
    content = "\n".join([HEADER, *[DRIVE] * 300, footer])
    assert read(content, task="check").rows[300].problem
    assert len(confirm(content)) == 300 + stays


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        ("Gearbox ratio", "0.2", None),
        ("Reducer", "0.2:1", None),
        ("Gearbox ratio", "1:5", "fail"),
        ("gearbox_ratio", "0.2", "pass"),
    ],
)
def test_a_gearbox_speeds_up_only_under_its_exact_name(confirm, header, cell, verdict):
    content = f"{HEADER.replace('Speed', 'Motor speed')},{header}\n{DRIVE},{cell}"
    assert verdicts(confirm(content)) == [verdict]


def test_a_service_factor_stands_only_for_hours_that_it_surely_covers(read, confirm):
    drives = [f"A,{each},1450,1200-8M-20,32,64,1,24" for each in ("4,1.05", "4,", "1,2", "4,1.5")]
    header = HEADER.replace("(kW)", "(kW),Service factor")
    content = "\n".join([f"{header},Hours per day", *drives])
    assert verdicts(confirm(content)) == ["incomplete", "fail", "pass", "fail"]
    assert verdicts(read(content, task="check", columns={"Hours per day": None}).rows)[0] == "pass"


def test_no_maker_asks_more_for_the_hours_than_the_reader_expects():
    tables = [m.service_factor for m in vars(makers).values() if isinstance(m, makers.Maker)]
    for factor in (*tables, makers.SERVICE_FACTOR_OF_POLYURETHANE):
        plain, hardest = (("medium", False, 24, *build) for build in ((1, False), (10, True)))
        assert round(factor(makers.Service(*plain)), 6) <= MOST_BY_HOURS
        assert round(factor(makers.Service(*hardest)), 6) <= MOST_BY_HOURS_AND_BUILD


@pytest.mark.parametrize(
    ("remark", "verdict"),
    [
        *((each, None) for each in ("gearmotor 40:1", "SEW R47 i=42.87", "mit Getriebemotor")),
        *((each, None) for each in ("motor now 15 kW", "9 kW", "Bremse 150 Nm", "PU, welded")),
        *((each, "pass") for each in ("i=2", "new motor 3 kW", "20 Nm", "seen 1:30 pm")),
    ],
)
def test_a_confirmed_remark_that_says_more_than_its_row_bars_that_rows_pass(
    read, show, remark, verdict
):
    content = f'{HEADER},Remark\n{DRIVE},ok\n{DRIVE},"{remark}"'
    options = {"task": "check", "columns": {"Remark": None}}
    assert verdicts(read(content, **options).rows) == ["pass", verdict]
    assert show(content, **options).columns[-1].values[0] == ("ok" if verdict else remark)
    assert verdicts(read(content, **options, carry=("Remark",)).rows) == ["pass", "pass"]


@pytest.mark.parametrize(
    ("header", "cells", "field", "expected"),
    [
        ("Remark", ["i=2", ""], None, ["pass", "pass"]),
        ("Gearbox type", ["worm", "none"], None, [None, "pass"]),
        ("Note", ["gearmotor VF63", "changed 09/2023"], None, [None, "pass"]),
        ("GB", ["40", ""], "gearbox_ratio", ["fail", "pass"]),
    ],
)
def test_words_are_not_proposed_as_a_number(show, confirm, header, cells, field, expected):
    content = "\n".join([f"{HEADER},{header}", *(f"{DRIVE},{cell}" for cell in cells)])
    assert show(content, task="check").mapping[header] == field
    assert verdicts(confirm(content)) == expected


def test_a_bills_other_parts_are_pointed_out(show):
    parts = ("Motor 0.75 kW 1450 rpm", "Bonfiglioli VF49 P1 45", f"Timing belt {BELT}")
    parts += ("Timing pulley AT10 z=24", "Timing pulley AT10 z=48")
    lines = [f"2,P-{at},{part},1" for at, part in enumerate(parts)]
    content = "\n".join(["Level,Part no,Description,Qty", "1,A-1,Infeed,1", *lines])
    shown = {column.header: column for column in show(content, task="check").columns}
    assert shown["Other parts"].pointed_out


@pytest.mark.parametrize("header", ["Cd/Cn", "Starting torque / running torque [x]"])
def test_a_start_as_a_ratio_of_torques_is_a_factor(confirm, header):
    (row,) = confirm(f"Tag,Power (kW),Speed (rpm),Belt,z1,z2,{header}\nA,4,1450,{BELT},24,48,3.5")
    assert (row.fields.get("startup_factor"), verdicts([row])) == (3.5, ["fail"])


def test_a_polish_lists_row_number_is_no_belt_length(confirm):
    (row,) = confirm(f"Lp.,{HEADER}\n1,{DRIVE}")
    assert ("belt_length_mm" in row.fields, verdicts([row])) == (False, ["pass"])
