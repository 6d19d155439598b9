"""Where a check could read a list in two ways, the easier one gives no pass."""

import pytest

from tests.support.sheets import result_of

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
