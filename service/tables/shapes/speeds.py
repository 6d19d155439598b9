"""Tells the motor's speed from the driver's, where a drive's figures come from several places."""

import math
from collections.abc import Mapping
from typing import Any

from schemas.problems import quoted
from schemas.requests.two_pulleys import RATIO_AGREES_WITHIN
from service.tables.meaning.motors import AT_THE_MOTOR
from service.tables.meaning.traits import traits_of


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


def is_the_motors(header: str) -> bool:
    traits = traits_of(header)
    return traits.has("motor") and not traits.has("gearbox", "pulley", "output")


def unclear_side(fields: Mapping[str, Any], headers: Mapping[str, str]) -> str | None:
    """The fault, if a figure whose table knows of no gearbox could be on either side of one."""
    if fields.get("gearbox_ratio", 1) == 1:
        return None
    for field in AT_THE_MOTOR:
        header = headers.get(field, field)
        is_named = "driver" in header.lower() or traits_of(header).has("pulley", "output")
        if field in fields and header != field and not is_named:
            instead = "motor_speed_rpm" if field == "speed_rpm" else "power_kw"
            return (
                f"The drive has a gearbox, and {quoted(header)} may be on either side of it. Give "
                f"the motor's {instead}, or name the column {field} if it is the driver's."
            )
    return None
