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
