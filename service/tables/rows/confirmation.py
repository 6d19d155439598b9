"""What a check adds to a row: its unconfirmed columns, and the harder of two loads."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from service.tables.meaning.vocabulary import key_of
from service.tables.model import Column, ReadOptions
from service.tables.rows.cells import EMPTY

# `keep_the_harder` has nothing to do in a table without these.
STATED_TWICE = frozenset((
    *("hours_per_day", "torque_nm", "startup_torque_nm"),
    *("motor_torque_nm", "motor_startup_torque_nm"),
))  # fmt: skip
_LONGEST_HEADER = 1000
# These change what a speed or a torque means, and results have taken those for the driver's.
_CHANGE_OTHERS = ("gearbox_ratio", "efficiency", "motor_speed_rpm")
# No maker asks more for the usual duty round the clock, or with a step-up and an idler too.
MOST_BY_HOURS, MOST_BY_HOURS_AND_BUILD = 1.9, 2.5
_MAY_RAISE_THE_FACTOR = ("either_drives", "inside_idler_mm", "outside_idler_mm", "pulleys")


def add_unconfirmed(
    fields: dict[str, Any], extra: Mapping[str, str], unlisted: Sequence[str]
) -> list[str]:
    """Gives those of the `unlisted` headers that the row fills. `extra` has its carried cells."""
    headers = [each[:_LONGEST_HEADER] for each in unlisted if extra.get(each, "") not in EMPTY]
    _extend(fields, headers)
    return headers


def now_confirmed(columns: Sequence[Column], options: ReadOptions) -> set[str]:
    """The headers that the caller has settled since a check's results listed them."""
    mapping, carried = options.columns or {}, set(map(key_of, options.carry))
    headers = {header for header, field in mapping.items() if field is None} | {*options.carry}
    for column in columns:
        is_read = column.header in mapping and column.field not in (None, *_CHANGE_OTHERS)
        if is_read or key_of(column.header) in carried:
            headers.add(column.header)
    return headers


def drop_confirmed(fields: dict[str, Any], confirmed: set[str]) -> None:
    if isinstance(earlier := fields.get("unconfirmed_columns"), list):
        left = [each for each in earlier if not (isinstance(each, str) and each in confirmed)]
        fields["unconfirmed_columns"] = left
        if not left:
            del fields["unconfirmed_columns"]


def _extend(fields: dict[str, Any], headers: list[str]) -> None:
    """A table of our own results brings its earlier ones along."""
    earlier = fields.get("unconfirmed_columns")
    if earlier is None and headers:
        fields["unconfirmed_columns"] = headers
    elif isinstance(earlier, list):
        fields["unconfirmed_columns"] = earlier + [each for each in headers if each not in earlier]


def keep_the_harder(fields: dict[str, Any], headers: Mapping[str, str]) -> Iterator[str]:
    """A list may state one load in two ways, and a request takes one. Says what was left out."""
    if "hours_per_day" in fields and fields.get("service_factor", 1) > 1:
        del fields["hours_per_day"]
        if fields["service_factor"] >= _most_by_hours(fields):
            yield "The service factor stands for the hours per day"
        else:
            _extend(fields, [headers["hours_per_day"][:_LONGEST_HEADER]])
            yield (
                "The hours per day may ask for more than the service factor, so they are "
                "unconfirmed. Map one of the two columns to null"
            )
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


def _most_by_hours(fields: Mapping[str, Any]) -> float:
    if "duty" in fields or "prime_mover" in fields:
        return math.inf
    slows_down = 0 < fields.get("driver_teeth", 0) <= fields.get("driven_teeth", 0)
    is_plain = slows_down and not any(map(fields.get, _MAY_RAISE_THE_FACTOR))
    return MOST_BY_HOURS if is_plain else MOST_BY_HOURS_AND_BUILD
