"""Tells the motor's speed from the driver's, where a drive's figures come from several places."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from schemas.previews import UNUSED, field_and_unit
from schemas.problems import quoted
from schemas.requests.two_pulleys import RATIO_AGREES_WITHIN
from service.tables.meaning.motors import AT_THE_MOTOR, is_the_drivers
from service.tables.model import Column, ReadOptions


def settle_speeds(fields: dict[str, Any]) -> str | None:
    """Keeps one speed of two that agree. Gives the fault if they do not."""
    speed, motor = fields.get("speed_rpm"), fields.get("motor_speed_rpm")
    ratio = fields.get("gearbox_ratio", 1.0)
    if not (isinstance(speed, int | float) and isinstance(motor, int | float)):
        return None
    for at_motor in (speed, speed * ratio if isinstance(ratio, int | float) else speed):
        if math.isclose(at_motor, motor, rel_tol=RATIO_AGREES_WITHIN):
            del fields["speed_rpm"]
            fields["motor_speed_rpm"] = min(motor, at_motor)
            return None
    return f"The speeds {speed:g} rpm and {motor:g} rpm disagree. Give one of them."


def unclear_sides(fields: Collection[str], headers: Mapping[str, str]) -> dict[str, str]:
    """By field, the header of each figure that could be on either side of a gearbox.

    `headers` are those of a table that knew of no gearbox, so it has not geared a motor's torque.
    """
    unclear = {}
    for field, at_the_motor in AT_THE_MOTOR.items():
        header = headers.get(field, field)
        if field in fields and field != "speed_rpm" and at_the_motor in headers:
            unclear[field] = headers[at_the_motor]
        elif field in fields and not is_the_drivers(header):
            unclear[field] = header
    return unclear


def either_side(field: str, header: str) -> str:
    advice = (
        "Map it to motor_speed_rpm if it is the motor's, or confirm the preview."
        if field == "speed_rpm"
        else f"Give the motor's power_kw, or name the column {field} if it is the driver's."
    )
    return f"The drive has a gearbox, and {quoted(header)} may be on either side of it. {advice}"


def is_mapped_as_the_drivers(header: str, options: ReadOptions) -> bool:
    """A mapping that knows of no gearbox was made before the question arose."""
    mapped = {key: field_and_unit(to)[0] for key, to in (options.columns or {}).items() if to}
    return mapped.get(header) == "speed_rpm" and "gearbox_ratio" in mapped.values()


def propose_the_motors(column: Column, options: ReadOptions) -> None:
    """The motor's speed is the safe reading, since it gives the belt the greater force."""
    column.pointed_out, column.choices = True, ("motor_speed_rpm", "speed_rpm")
    column.note = "stands beside a gearbox, so it may be the motor's or the driver's"
    if (options.columns or {}).get(column.header, UNUSED) == UNUSED:
        column.field = column.proposal = "motor_speed_rpm"
