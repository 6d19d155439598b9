"""Lists of existing drives, as companies write them, with their right results."""

import pytest

from tests.support.sheets import LISTS, result_of

# Each row's verdict or type of problem, with its utilisation in percent where that is known.
RIGHT = {
    "teeth-pair": [("fail", 275)],
    "pulley-diameters": [("fail", 275)],
    "pulley-designations": [("fail", 133)],
    "gearbox": [("fail", 331)],
    "gearbox-ratio": [("fail", 331)],
    "belt-in-three-columns": [("fail", 333)],
    "belt-on-next-row": ["incomplete", "incomplete"],
    "chain-and-v-belt": [("pass", 64), "other-drive", "other-drive"],
    "full-width-unit": [("fail", 159)],
    "starting-method": [("incomplete", 117)],
    "joint": [("fail", 125)],
    "remark-and-own-header": ["invalid-request", "incomplete"],
    "hours-and-own-header": ["incomplete"],
    "word-in-brackets": ["incomplete"],
    "ratio-beside-teeth": ["incomplete"],
    "notations": ["pass"] * 5,
    "unit-as-name": [("pass", 64)],
    "start-in-percent": [("fail", 117)],
    "named-drives": [("pass", 64), "fail", *["pass"] * 4, "other-drive", ("fail", 117)],
    "spanish": [("pass", 64), *["fail"] * 5, "pass", ("fail", 117)],
}
POWER = "Power (kW),Speed (rpm),Startup factor"
BELT = "25 AT10/1250"


def listed(name):
    return (LISTS / f"{name}.csv").read_bytes()


def outcome_of(row):
    return row.problem["type"] if row.problem else result_of(row).verdict


@pytest.mark.parametrize("name", RIGHT)
def test_a_confirmed_check_gives_the_right_result(read, confirm, name):
    unconfirmed = read(listed(name), task="check").rows
    for before, row, right in zip(unconfirmed, confirm(listed(name)), RIGHT[name], strict=True):
        outcome, percent = (right, None) if isinstance(right, str) else right
        assert outcome_of(row) == outcome
        assert outcome_of(before) in (outcome, "incomplete")
        assert "unconfirmed_columns" not in row.fields
        if percent:
            assert 100 * result_of(row).governing.utilisation == pytest.approx(percent, abs=0.5)


def test_drives_go_by_the_users_own_names(read):
    rows = read(listed("named-drives"), task="check").rows
    assert [row.fields["reference"] for row in rows] == [f"D{n}" for n in range(1, 9)]


@pytest.mark.parametrize(
    ("name", "verdicts"),
    [
        ("ratio-beside-teeth", {"pass"}),
        ("word-in-brackets", {"pass"}),
        ("unit-as-name", {"pass"}),
        ("notations", {"pass"}),
        ("start-in-percent", {"fail"}),
        ("gearbox", {"invalid-request"}),
        ("gearbox-ratio", {"invalid-request"}),
    ],
)
def test_a_batch_reads_what_it_refused_or_got_wrong(read, name, verdicts):
    assert set(map(outcome_of, read(listed(name)).rows)) == verdicts


def test_a_batch_reads_a_gearbox_once_it_is_mapped(read, show):
    mapping = show(listed("gearbox")).mapping | {"Gearbox": "gearbox_ratio"}
    (row,) = read(listed("gearbox"), columns=mapping).rows
    assert result_of(row).governing.utilisation == pytest.approx(3.31, abs=0.005)
    assert not read(listed("gearbox"), carry=("Gearbox",)).rows[0].problem


def test_a_ratio_that_contradicts_the_teeth_is_a_fault(read):
    content = listed("ratio-beside-teeth").replace(b";2;", b";3;")
    assert result_of(read(content).rows[0]) is None


def test_a_batch_of_existing_drives_points_to_check(read):
    def points(content):
        return any("check" in warning for warning in read(content).warnings)

    assert points(listed("named-drives"))
    assert points(f"{POWER},Profile,Motor pulley\n3,1450,2.5,AT10,Ø63.66\n")
    assert not points(listed("ratio-beside-teeth"))


@pytest.mark.parametrize(
    ("headers", "cells", "fields"),
    [
        ("Teeth", "24:48", {"driver_teeth": 24, "driven_teeth": 48, "either_drives": True}),
        ("z1/z2", "24T/48T", {"driver_pulley": "24T", "driven_pulley": "48T"}),
        ("Teeth (driven),Teeth (driver)", "48,24", {"driver_teeth": 24, "driven_teeth": 48}),
        (
            "Zähne klein,Zähne groß",
            "24,48",
            {"driver_teeth": 24, "driven_teeth": 48, "either_drives": True},
        ),
        (
            "Motor pulley OD (mm),Driven pulley PD (in)",
            "74.55,6.015",
            {"driver_pulley": "OD 74.55", "driven_pulley": "PD 152.8"},
        ),
        ("主动轮齿数,从动轮齿数", "２４,Z48", {"driver_teeth": 24, "driven_teeth": 48}),
        ("Koło napędzane,Koło napędowe", "48,24", {"driver_teeth": 24, "driven_teeth": 48}),
        ("z1,z2,Ratio", "24,48,1:2", {"driver_teeth": 24, "driven_teeth": 48}),
    ],
)
def test_pulleys_are_read_as_they_are_written(confirm, headers, cells, fields):
    (row,) = confirm(f"{POWER},Belt,{headers}\n3,1450,2.5,{BELT},{cells}\n")
    given = {"power_kw": 3, "speed_rpm": 1450, "startup_factor": 2.5, "belt": BELT, "task": "check"}
    assert (row.fields, result_of(row).verdict) == (given | fields, "pass")


def test_a_ratio_that_may_be_either_way_round_is_not_guessed(confirm):
    assert confirm(f"{POWER},Belt,z1,Ratio\n3,1450,2.5,{BELT},24,1:2\n")[0].problem


@pytest.mark.parametrize(
    ("headers", "cells", "speed", "torque_nm"),
    [
        ("Motor torque (Nm),Motor speed,Gearbox ratio", "5,1400,20", "motor_speed_rpm", 100),
        ("Torque (Nm),Speed (rpm),Gear ratio", "5,1400,20", "motor_speed_rpm", 100),
        ("Driver torque (Nm),Driver speed,Reducer", "100,70,1:20", "speed_rpm", 100),
        ("Motor torque (Nm),Motor RPM,Driver speed", "5,1400,70", "motor_speed_rpm", 100),
    ],
)
def test_a_motors_torque_is_never_the_drivers(confirm, headers, cells, speed, torque_nm):
    (row,) = confirm(f"Belt,z1,z2,{headers}\n{BELT},24,48,{cells}\n")
    assert (row.fields["torque_nm"], row.fields["gearbox_ratio"]) == (torque_nm, 20)
    assert {"speed_rpm", "motor_speed_rpm"} & row.fields.keys() == {speed}


@pytest.mark.parametrize(
    ("header", "cell", "belt", "outcome"),
    [
        ("Note", "", "08B-1", "other-drive"),
        ("Note", "", "2x SPA 1500", "other-drive"),
        ("Note", "", "B42", "other-drive"),
        ("Anything", "Keilriemen", "", "other-drive"),
        ("Drive type", "Chain drive", BELT, "other-drive"),
        ("Drive type", "Coupling", "", "no-drive"),
        ("Drive type", "Poly Chain", BELT, "pass"),
        ("Type", "Chain conveyor", BELT, "pass"),
        ("Was before", "SPZ 1250", BELT, "pass"),
        ("Drive", "B12", BELT, "pass"),
    ],
)
def test_another_drive_is_never_sized(confirm, header, cell, belt, outcome):
    content = f"{header},{POWER},Belt,z1,z2\n{cell},3,1450,2.5,{belt},24,48\n"
    assert outcome_of(confirm(content, carry=(header,))[0]) == outcome


def test_a_check_finds_a_header_in_words_that_only_it_reads(read):
    header = "Asset No,Motor HP,Motor RPM,Reducer,Belt P/N,DriveR Sprocket,DriveN Sprocket"
    (row,) = read(f"{header}\nC1,1-1/2,1750,10:1,1200-8M-30,P24-8M-30,P48-8M-30", task="check").rows
    assert (row.fields["motor_speed_rpm"], result_of(row).verdict) == (1750, "fail")


def test_the_driven_speed_shows_which_pulley_drives(confirm):
    (row,) = confirm(f"{POWER},Belt,Teeth,Driven speed\n3,725,2.5,{BELT},24/48,1450\n")
    assert (row.fields["driver_teeth"], "either_drives" in row.fields) == (48, False)


def test_a_column_of_gearmotors_is_not_taken_for_the_drives_names(read):
    content = f"Drive,{POWER},Belt,z1,z2\nGeared motor 20:1,1,1400,2.5,{BELT},24,48\n"
    assert read(content, task="check").rows[0].fields["unconfirmed_columns"] == ["Drive"]
