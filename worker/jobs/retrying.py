"""Sitting out a short outage of Redis."""

import time
from collections.abc import Callable
from typing import TypeVar

from redis import RedisError

Value = TypeVar("Value")

_PAUSE_S = 0.25


def insist(call: Callable[[], Value], seconds: float) -> Value:
    """Repeat `call` while Redis fails. After `seconds`, its error is raised."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            return call()
        except RedisError:
            if time.monotonic() >= deadline:
                raise
            time.sleep(_PAUSE_S)
