"""No line of a bill vanishes. The drive has 64 %, and 20 times as much behind a gearbox of 20."""

import random

import pytest

MOTOR, BELT = "Motor 3 kW 1450 rpm", "Timing belt 25 AT10/1250"
PULLEYS = ("Pulley 40 AT10/24-2", "Pulley 40 AT10/48-0")


def drive(name, motor=f"7,{MOTOR}", belt=f"1,{BELT}", small=f"2,{PULLEYS[0]}"):
    return [f"{name},{line}" for line in (motor, belt, small, f"3,{PULLEYS[1]}")]


def bill(*lines):
    return "\n".join(["Parent,Component,Description,Qty", *(f"{line},1" for line in lines)])


def test_a_gearbox_beside_the_only_drive_is_its_own(check):
    checked = check(bill("M,A,", "M,9,Gearbox i=20", *drive("A")), confirmed=False)
    assert (checked.outcomes, checked.percent("M")) == ({"M": "fail"}, 1280)


@pytest.mark.parametrize("others", [(), ("M,B,", *drive("B"))], ids=["one drive", "two"])
@pytest.mark.parametrize(
    "lines",
    [
        ("M,9,Gearbox i=20",),
        ("M,9,Motor 30 kW 1450 rpm",),
        ("M,G,Unit", "G,9,Gearbox i=20"),
        ("T,M,Gearbox unit i=20",),
    ],
)
def test_a_motor_or_gearbox_outside_a_drive_is_not_dropped(check, lines, others):
    assert "pass" not in check(bill("M,A,", *lines, *drive("A"), *others)).outcomes.values()


def test_a_unit_with_its_own_geared_motor_is_another_machine(check):
    content = bill("M,A,", "M,G,Stirrer", "G,9,Geared motor 1 kW 1400 rpm i=20", *drive("A"))
    assert check(content).outcomes == {"A": "pass", "G": "no-drive"}


@pytest.mark.parametrize("seed", range(40))
def test_every_line_is_read_or_listed_or_in_a_problem(check, seed):
    draw = random.Random(seed)
    names = ["M", "N", "A", "B", "U"]
    lines = [f"{draw.choice(names[: min(at, 3)])},{names[at]}," for at in range(1, 5)]
    lines += [*drive("A"), *drive("B"), "N,20,Plate", "U,21,Plate"]
    extras = [f"{draw.choice(['Screw', 'Cover', 'Gearbox i=20'])} mark{c}" for c in "xyz"]
    lines += [f"{draw.choice(names)},{30 + at},{text}" for at, text in enumerate(extras)]
    rows = check(bill(*lines), confirmed=False).rows.values()
    shown = str([(row.extra, row.problem) for row in rows])
    assert [text for text in extras if text not in shown] == []


FIGURES = (
    "NMRV 050 1:20",
    "SK 20:1",
    "GH 1/20",
    "KA37 70 rpm",
    "Brake 400 Nm",
    "X 30 kW",
    "X 9 kN",
)


@pytest.mark.parametrize("text", FIGURES)
@pytest.mark.parametrize("parent", ["A", "M"])
def test_no_confirmation_passes_an_unread_ratio_or_load(check, parent, text):
    content = bill("M,A,", *drive("A"), f"{parent},10,{text}")
    assert check(content).outcomes == {"A": "problem"}
    assert check(content, carry=("Other parts",)).outcomes == {"A": "pass"}


@pytest.mark.parametrize(
    "lines",
    [
        drive("A", motor=f"7,{MOTOR} 400 Nm"),
        drive("A", belt=f"1,{BELT} for 30 kW"),
        [",A,Drive with NMRV 1:20", *drive("A")],
    ],
)
def test_nor_one_among_the_words_of_a_line_that_is_read(check, lines):
    assert check(bill(*lines)).outcomes == {"A": "problem"}


def test_words_may_repeat_the_drives_figures(check):
    """3 kW at 1450 rpm are 19.8 Nm, and the pulleys halve the speed."""
    others = ("A,8,Fan 3 kW 725 rpm", "A,9,Guard for 2:1", "A,10,Bolt 1/4-20")
    checked = check(bill(*drive("A", motor=f"7,{MOTOR} 19.8 Nm"), *others))
    assert (checked.outcomes, checked.percent("A")) == ({"A": "pass"}, 64)


@pytest.mark.parametrize(
    "lines",
    [
        drive("A", motor=f"R47 i=20,{MOTOR}"),
        drive("A", motor=f"Gearmotor R47,{MOTOR}"),
        drive("A", motor=f"DRN 30 kW,{MOTOR}"),
        drive("A", belt=f"25 AT10/1250 V,{BELT}"),
        drive("A", belt=f"16 AT10/1250,{BELT}"),
        drive("A", small=f"40 AT10/15-2,{PULLEYS[0]}"),
        drive("A", small=f"40 T10/24-2,{PULLEYS[0]}"),
        [*drive("A"), "A,NMRV 1:20,Bought part"],
        [*drive("A"), "A,Idler 60,Bought part"],
    ],
)
def test_a_part_number_that_says_more_is_not_ignored(check, lines):
    assert check(bill(*lines)).outcomes["A"] in ("problem", "fail", "incomplete")


def test_a_part_number_may_repeat_the_description(check):
    lines = drive("A", f"DRN 3 kW,{MOTOR}", f"25AT10-1250,{BELT}", f"40 AT10/24-2,{PULLEYS[0]}")
    checked = check(bill(*lines, "A,B-52,Screw", "A,MOTOR-7,Motor plate"))
    assert (checked.outcomes, checked.percent("A")) == ({"A": "pass"}, 64)


@pytest.mark.parametrize(
    ("number", "text"), [("500-5MGT-15", "BELT POWERGRIP GT3"), ("25 AT10/1250", "Belt AT10")]
)
def test_a_belts_number_completes_its_description(check, number, text):
    row = check(bill(*drive("A", belt=f"{number},{text}"))).rows["A"]
    assert (row.fields["belt"], row.problem) == (number, None)


@pytest.mark.parametrize(
    ("number", "outcome"),
    [("40 AT10/24-2", "pass"), ("40 T10/24-2", "fail"), ("40 AT10/48-0", "problem")],
)
def test_a_pulleys_number_completes_its_description(check, number, outcome):
    assert check(bill(*drive("A", small=f"{number},Pulley 24T"))).outcomes == {"A": outcome}


def test_a_ratio_is_found_among_many_loose_parts(check):
    lines = ["M,A,", *drive("A"), *(f"M,{100 + n},Screw M8x{n}" for n in range(50))]
    checked = check(bill(*lines))
    assert checked.outcomes == {"A": "pass", "M": "no-drive"}
    assert "Screw M8x49" in checked.rows["M"].extra["Other parts"]
    assert check(bill(*lines, "M,9,NMRV 1:20")).outcomes["A"] == "problem"
