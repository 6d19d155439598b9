"""What a row held that never was a valid request, kept so that it can be corrected."""

import json
from typing import Any

from schemas.problems import encodable

_EXACT_UP_TO = 1e15


def as_typed(
    fields: dict[str, Any], unread: dict[str, Any] | None = None
) -> dict[str, str | float]:
    """As text, whatever JSON or a spreadsheet would lose. `unread` is the reader's problem.

    >>> as_typed({"a": 1.5, "b": float("nan"), "c": [True], "d": None})
    {'a': 1.5, 'b': 'NaN', 'c': '[true]'}
    """
    typed = {encodable(name): _kept(value) for name, value in fields.items() if value is not None}
    for error in unread["errors"] if unread else ():
        # A cell that the reader refused must not pass for an empty one.
        if field := error["pointer"][1:].partition("/")[0]:
            typed.setdefault(field, "?")
    return typed


def _kept(value: Any) -> str | float:
    if type(value) in (int, float) and abs(value) < _EXACT_UP_TO:
        number: float = value
        return number
    return encodable(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))
