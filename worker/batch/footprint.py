"""The most that results are expected to take in the store. Admission reserves this much.

Measured, a row takes 230 to 470 bytes with a given profile and teeth, and about 800 more than its
chunk's first row with either left open. The figures here leave a margin for longer results and
for the allocator's rounding. A test holds real rows of each kind under them.
"""

from collections.abc import Sequence
from typing import Any

import orjson

from schemas.fields import MAX_LENGTH_MM

# A chunk's first row has nothing to be compressed against.
_CHUNK_BYTES = 3500
_GIVEN_ROW_BYTES = 700
_OPEN_ROW_BYTES = 1300
# The first row of each belt brings its rating. A chunk has fewer belts than designations.
_BELT_BYTES, _MOST_BELTS = 400, 100
_NAMING = ("family", "profile", "belt")
# For each pulley of a layout, and again for each further load case.
_PULLEY_BYTES = 200
# What the caller wrote comes back in the result, less tightly compressed.
_ECHO_FACTOR = 3
# A result lists the belts that fit its window: at most so many, and one in so many mm of it.
_FITTING_BELT_BYTES, _MOST_FITTING_BELTS, _WINDOW_MM_PER_BELT = 10, 250, 4
_DESIGN_BYTES = 6000
_DESIGN_ECHO_FACTOR = 10


def design_bytes(request_json: bytes) -> int:
    echo = _DESIGN_ECHO_FACTOR * len(request_json)
    return _DESIGN_BYTES + echo + _fitting_belts_bytes(orjson.loads(request_json))


def chunk_bytes(requests: Sequence[Any], packed_input: bytes) -> int:
    belts = {str([*map(each.get, _NAMING)]) for each in requests if isinstance(each, dict)}
    first_rows = _CHUNK_BYTES + _BELT_BYTES * min(len(belts), _MOST_BELTS)
    return first_rows + sum(map(_row_bytes, requests)) + _ECHO_FACTOR * len(packed_input)


def recalculation_bytes(rows: int, packed_earlier: bytes) -> int:
    """Each row may gain a change, and one that was a problem a whole result."""
    return _CHUNK_BYTES + rows * _GIVEN_ROW_BYTES + 2 * len(packed_earlier)


def _row_bytes(fields: Any) -> int:
    if not isinstance(fields, dict):
        return _GIVEN_ROW_BYTES
    pulleys, cases = _count(fields.get("pulleys")), _count(fields.get("load_cases"))
    has_teeth = pulleys or fields.get("driver_teeth") or fields.get("driven_teeth")
    is_given = fields.get("belt") or (fields.get("profile") and has_teeth)
    lists = _PULLEY_BYTES * (pulleys + cases) + _fitting_belts_bytes(fields)
    return (_GIVEN_ROW_BYTES if is_given else _OPEN_ROW_BYTES) + lists


def _fitting_belts_bytes(fields: dict[str, Any]) -> int:
    least: Any = fields.get("centre_distance_min_mm")
    most: Any = fields.get("centre_distance_max_mm")
    are_numbers = isinstance(least, int | float) and isinstance(most, int | float)
    if are_numbers and 0 < least <= most <= MAX_LENGTH_MM:
        window_mm = min(most - least, _MOST_FITTING_BELTS * _WINDOW_MM_PER_BELT)
        return _FITTING_BELT_BYTES * int(window_mm // _WINDOW_MM_PER_BELT)
    is_wide = fields.get("geometry_only") and (least or most or fields.get("pulleys"))
    return _FITTING_BELT_BYTES * _MOST_FITTING_BELTS if is_wide else 0


def _count(items: Any) -> int:
    return len(items) if isinstance(items, list) else 0
