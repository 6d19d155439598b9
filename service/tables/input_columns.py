"""A row's inputs, as the cells that read back to them."""

import re
from typing import get_args

import orjson

from schemas.requests import REQUEST_FIELDS
from service.tables.layouts import INPUT_PREFIX, UNREAD, Heading, Json, Value

# The reference has its column among the results.
_FIELDS = tuple(name for name in REQUEST_FIELDS if name != "reference")
_PLACES = {name: place for place, name in enumerate(_FIELDS)}
INPUTS = (
    *(Heading(INPUT_PREFIX + name, INPUT_PREFIX + name, len(name) + 10) for name in _FIELDS),
    UNREAD,
)
# A stored request spells these out, although the caller may never have.
_DEFAULTS = {name: field.default for name, field in REQUEST_FIELDS.items()}
_DEFAULTS["application"] = "power"
# Text that is no value in any column: a word, or what bears our mark of a bad cell.
_PLAINLY_BAD = re.compile(r"(?!null$|NULL$)(?:[^\W\d_]|[?#])")


def _takes_numbers(annotation: object) -> bool:
    return annotation in (int, float) or any(map(_takes_numbers, get_args(annotation)))


_NUMBERS = {name for name, field in REQUEST_FIELDS.items() if _takes_numbers(field.annotation)}


def input_values(row: Json) -> list[Value]:
    """In the order of `INPUTS`."""
    values: list[Value] = [None] * len(INPUTS)
    request = row.get("request") or row.get("result", {}).get("request")
    unknown = {}
    for name, value in (request or row.get("typed") or {}).items():
        if name not in REQUEST_FIELDS:
            unknown[name] = value
        elif (
            value == _DEFAULTS[name]
            and (request or name == "catalogue")
            and not _is_stated(name, row)
        ):
            continue
        elif name != "reference":
            values[_PLACES[name]] = _cell(name, value)
    if not request:
        values[-1] = _unread(row, unknown)
    return values


def _is_stated(name: str, row: Json) -> bool:
    """Where rubber is rated, a service factor of 1 stands in a request only if it was given."""
    result = row.get("result")
    if name != "service_factor" or result is None:
        return False
    return bool(
        result["belt"].get("material") == "rubber" or result["request"].get("material") == "any"
    )


def _cell(name: str, value: object) -> Value:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, str):
        # Bare, 1,450 from a column in watts could come back as so many kilowatts.
        could_be_read = name in _NUMBERS and not _PLAINLY_BAD.match(value)
        return f"? {value}" if could_be_read or not value.strip() else value
    return value if isinstance(value, int) else orjson.dumps(value).decode()


def _unread(row: Json, unknown: Json) -> str | None:
    """What no input's cell can show, and would be lost if the row were sent again."""
    if unknown:
        return f"These are not inputs: {orjson.dumps(unknown).decode()}."
    errors = row["problem"]["errors"]
    if row.get("typed"):
        errors = [error for error in errors if error["pointer"][1:].split("/")[0] not in _PLACES]
    return " ".join(error["detail"] for error in errors) or None
