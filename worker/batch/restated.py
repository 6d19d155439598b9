"""A row as sizing would give it again, where the catalogue's change spares it.

A spared row is stored as it was, and restated whenever it is read. So what this module gives for a
stored row is part of the stored format.
"""

from msgspec import Struct

from schemas.batches import Mode
from worker.batch.abridged import in_order, is_verified
from worker.batch.as_built import as_built_in, state_of
from worker.batch.brief import Json, brief_row, head_of
from worker.batch.entries import Entry, entry_of, members_of, raw_members
from worker.sizing.result.full_request import request_as_built

# All that the request as built adds, where only the width and the length were left to choose.
_PINNED = dict.fromkeys(
    (
        *("width_mm", "belt_teeth", "belt_length_mm", "lengths", "service_factor"),
        *("centre_distance_mm", "centre_distance_min_mm", "centre_distance_max_mm"),
    )
)
# With these, the length that was aimed at shows in more than one figure.
_AIMING = {"pulleys", "stroke_mm", "carriage_gap_mm", "measured_frequency_hz", "measured_span_mm"}


class Restatement(Struct, array_like=True):
    mode: Mode
    # The name by which the caller asked for the new catalogue.
    name: str
    catalogue_id: str


def modes_that_restate(row: Json) -> tuple[Mode, ...]:
    """Those in which this row's result tells what sizing would give, with the same belt data."""
    result, record = row["result"], row.get("as_built")
    request = result["request"]
    if record is None:
        is_told = result["capacity"] is None or _verifies_as_it_is(result)
        return ("verify", "resize") if is_told else ("resize",)
    if is_verified(row):
        # Its request may name one family, where the record stands for several.
        return ("verify",) if request.get("family") == record["request"].get("family") else ()
    fitted = record["request"] | {"catalogue": request["catalogue"]}
    is_fitted = record["state"]["family"] == result["belt"]["family"]
    return ("resize",) if is_fitted and request_as_built(result) == fitted else ()


def _verifies_as_it_is(result: Json) -> bool:
    first, as_built = result["request"], request_as_built(result)
    is_plain = first.get("family") and first.get("lengths") != "any" and _AIMING.isdisjoint(first)
    if is_plain and result["selection"] is None:
        return bool(as_built | _PINNED == first | _PINNED)
    return bool(as_built == first)


def restated(entry: Entry, how: Restatement) -> bytes:
    row, named = brief_row(entry), {"catalogue": how.name}
    before, result = row["result"], raw_members(raw_members(entry)["result"])
    head, request = head_of(row), before["request"] | named
    if built := as_built_in(row, before, state_of(before)):
        if how.mode == "verify":
            head["request"] = row.get("request", request) | named
            built.request = in_order(built.request)
            if "as_built" not in row and built.request != before["request"]:
                result |= _with_its_belt_given(result, built.request | named, before["belt"])
                request = result["request"]
        head["as_built"] = built
    alternatives = members_of(result["alternatives"])
    result["alternatives"] = [each | {"request": each["request"] | named} for each in alternatives]
    return entry_of(head | {"result": result | {"catalogue": how.catalogue_id, "request": request}})


def _with_its_belt_given(result: Json, as_built: Json, belt: Json) -> Json:
    geometry = raw_members(result["geometry"])
    if "centre_distance_mm" not in as_built:
        geometry["exact_length_mm"] = belt["length_mm"]
    return {"request": in_order(as_built), "geometry": geometry, "chosen": []}
