"""The most that results are expected to take in the store. Admission reserves this much.

Measured, a row takes 230 to 470 bytes with a given profile and teeth, and about 800 more than its
chunk's first row with either left open. The figures here leave a margin for longer results and
for the allocator's rounding. A test holds real rows of each kind under them.
"""

from collections.abc import Iterable
from typing import Any

# A chunk's first row has nothing to be compressed against.
_CHUNK_BYTES = 3500
_GIVEN_ROW_BYTES = 700
_OPEN_ROW_BYTES = 1300
# For each pulley of a layout, and again for each further load case.
_PULLEY_BYTES = 200
# What the caller wrote comes back in the result, less tightly compressed.
_ECHO_FACTOR = 3
_DESIGN_BYTES = 6000
_DESIGN_ECHO_FACTOR = 10


def design_bytes(request_json: bytes) -> int:
    return _DESIGN_BYTES + _DESIGN_ECHO_FACTOR * len(request_json)


def chunk_bytes(requests: Iterable[Any], packed_input: bytes) -> int:
    return _CHUNK_BYTES + sum(map(_row_bytes, requests)) + _ECHO_FACTOR * len(packed_input)


def recalculation_bytes(rows: int, packed_earlier: bytes) -> int:
    """Each row may gain a change, and one that was a problem a whole result."""
    return _CHUNK_BYTES + rows * _GIVEN_ROW_BYTES + 2 * len(packed_earlier)


def _row_bytes(fields: Any) -> int:
    if not isinstance(fields, dict):
        return _GIVEN_ROW_BYTES
    pulleys, cases = _count(fields.get("pulleys")), _count(fields.get("load_cases"))
    has_teeth = pulleys or fields.get("driver_teeth") or fields.get("driven_teeth")
    is_given = fields.get("belt") or (fields.get("profile") and has_teeth)
    return (_GIVEN_ROW_BYTES if is_given else _OPEN_ROW_BYTES) + _PULLEY_BYTES * (pulleys + cases)


def _count(items: Any) -> int:
    return len(items) if isinstance(items, list) else 0
