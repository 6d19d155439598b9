"""A row's inputs, as the cells that read back to them."""

import re
from collections.abc import Sequence

import orjson

from schemas.requests import REQUEST_FIELDS
from service.tables.output.layouts import INPUT_PREFIX, UNREAD, Column, Heading, Value
from service.tables.output.stored import Json, Result, Row
from service.tables.rows.cells import takes_numbers

# These keep their released place, after `belts`, wherever the requests declare them.
_GEARBOX = ("gearbox_ratio", "efficiency")
# The reference has its column among the results.
_FIELDS = tuple(
    field
    for name in REQUEST_FIELDS
    if name not in ("reference", *_GEARBOX)
    for field in ((name, *_GEARBOX) if name == "belts" else (name,))
)
INPUTS = (
    *(Heading(INPUT_PREFIX + name, INPUT_PREFIX + name, len(name) + 10) for name in _FIELDS),
    UNREAD,
)
# A stored request spells these out, although the caller may never have.
_DEFAULTS = {name: field.default for name, field in REQUEST_FIELDS.items()}
_DEFAULTS["application"] = "power"
# No column reads such text as a number: it begins with a letter, or with `?` or `#`.
_PLAINLY_BAD = re.compile(r"(?!null$|NULL$)(?:[^\W\d_]|[?#])")


def input_columns(rows: Sequence[Row]) -> list[Column]:
    """Gives a column for each heading of `INPUTS`."""
    # A verified result's own request names the belt as built, so that it is checked again.
    requests = [row.result.request if row.result else row.request or {} for row in rows]
    columns = {name: _given(name, requests) for name in set().union(*requests) & set(_FIELDS)}
    unread: list[Value] = [None] * len(rows)

    def put(name: str, at: int, value: object) -> None:
        if name not in columns:
            columns[name] = [None] * len(rows)
        columns[name][at] = _cell(name, value)

    for at, (row, request) in enumerate(zip(rows, requests, strict=True)):
        if not request:
            for name, value in (row.typed or {}).items():
                if name in _FIELDS and (name, value) != ("catalogue", _DEFAULTS["catalogue"]):
                    put(name, at, value)
            unread[at] = _unread(row)
        elif row.result and _may_be_rubber(row.result) and "service_factor" in request:
            # For a rubber belt, a factor of 1 is no default, so it must be written out.
            put("service_factor", at, request["service_factor"])
    nothing = (None,) * len(rows)
    return [*(columns.get(name, nothing) for name in _FIELDS), unread]


def _given(name: str, requests: Sequence[Json]) -> list[Value]:
    default = _DEFAULTS[name]
    values = [request.get(name, default) for request in requests]
    if values.count(default) == len(values):
        return [None] * len(values)
    try:
        cells = {value: _cell(name, value) for value in {*values} - {default}}
    except TypeError:  # A set holds no lists.
        return [None if value == default else _cell(name, value) for value in values]
    return list(map(cells.get, values))


def _may_be_rubber(result: Result) -> bool:
    belt = result.belt
    return belt is None or belt.material == "rubber" or result.request.get("material") == "any"


def _cell(name: str, value: object) -> Value:
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, str):
        # Without a `?`, 1,450 from a column in watts would be read back as kilowatts.
        could_be_read = takes_numbers(name) and not _PLAINLY_BAD.match(value)
        return f"? {value}" if could_be_read or not value.strip() else value
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, int) else orjson.dumps(value).decode()


def _unread(row: Row) -> str | None:
    """Gives the faults that no input cell shows, so that sending it again keeps them."""
    typed = row.typed or {}
    if unknown := {name: value for name, value in typed.items() if name not in REQUEST_FIELDS}:
        return f"These are not inputs: {orjson.dumps(unknown).decode()}."
    unshown = (
        fault.detail
        for fault in row.faults
        if not typed or fault.pointer[1:].split("/")[0] not in _FIELDS
    )
    return " ".join(unshown) or None
