"""A verified row, stored without what its result repeats. That saves a twelfth of its room."""

from itertools import filterfalse

from schemas.requests import REQUEST_MODELS
from worker.batch.as_built import state_of
from worker.batch.brief import Json, brief_row
from worker.batch.entries import Entry, entry_of, raw_members

_FIELDS = {name: dict.fromkeys(model.model_fields) for name, model in REQUEST_MODELS.items()}


def in_order(request: Json) -> Json:
    """As a result repeats a request: in the order of the model, and without nulls."""
    ordered = _FIELDS.get(str(request.get("application")), {}) | request
    return {name: value for name, value in ordered.items() if value is not None}


def is_verified(row: Json) -> bool:
    """Only the result of a belt as built has both the record and the first request beside it."""
    return bool(row.get("result") and row.get("as_built") and row.get("request"))


def abridged(row: Json) -> Json:
    """Of each other request, only what differs from the result's. Null is for what it lacks."""
    own, record = row["result"]["request"], row["as_built"]
    record = record | {"request": _difference(own, record["request"]), "state": None}
    return row | {"request": _difference(own, row["request"]), "as_built": record}


def _difference(own: Json, other: Json) -> Json:
    changed = dict(filterfalse(own.items().__contains__, other.items()))
    return changed | dict.fromkeys(filterfalse(other.__contains__, own))


def unabridged(entry: Entry) -> bytes:
    row = brief_row(entry)
    result, record = row["result"], row["as_built"]
    record |= {
        "request": in_order(result["request"] | record["request"]),
        "state": state_of(result),
    }
    request = in_order(result["request"] | row["request"])
    return entry_of(raw_members(entry) | {"request": request, "as_built": record})
