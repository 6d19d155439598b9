"""Makes a row a check, which cannot pass while it has a cell that nobody has looked at."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from service.tables.model import Cell, Column, text_of
from service.tables.rows.cells import is_empty


def make_a_check(
    fields: dict[str, Any], cells: Sequence[Cell], unlisted: Sequence[tuple[int, Column]]
) -> list[str]:
    """`unlisted` are the columns that are no input in this row, and that nobody has confirmed.

    Gives the headers of those that the row fills.
    """
    fields["task"] = "check"
    if not unlisted:
        return []
    headers = [each.header[:1000] for at, each in unlisted if not is_empty(text_of(cells[at]))]
    # A table of our own results brings its earlier ones along.
    earlier = fields.get("unconfirmed_columns", [])
    if headers and isinstance(earlier, list):
        fields["unconfirmed_columns"] = earlier + [each for each in headers if each not in earlier]
    return headers


def keep_the_harder(fields: dict[str, Any]) -> Iterator[str]:
    """A list may state one load in two ways, and a request takes one. Says what was left out."""
    if "hours_per_day" in fields and fields.get("service_factor", 1) > 1:
        del fields["hours_per_day"]
        yield "The service factor stands for the hours per day"
    if "torque_nm" not in fields and "startup_torque_nm" not in fields:
        return
    rpm = fields.get("speed_rpm")
    power_kw = fields.get("power_kw", 0)
    if motor_rpm := fields.get("motor_speed_rpm"):
        rpm = motor_rpm / (fields.get("gearbox_ratio") or 1)
        power_kw *= fields.get("efficiency", 1)
    if not rpm:
        return
    by_power, by_torque = power_kw * 30_000 / (math.pi * rpm), fields.get("torque_nm", 0)
    if "power_kw" in fields and "torque_nm" in fields:
        del fields["torque_nm" if by_power >= by_torque else "power_kw"]
        yield "Of the power and the torque, the larger load was checked"
    running_nm = max(by_power, by_torque)
    if running_nm and "startup_factor" in fields and "startup_torque_nm" in fields:
        is_harder = fields["startup_factor"] * running_nm >= fields["startup_torque_nm"]
        del fields["startup_torque_nm" if is_harder else "startup_factor"]
        yield "Of the two starts, the harder was checked"
