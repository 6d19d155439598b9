"""Runs the job store's Lua scripts."""

from functools import cache
from importlib.resources import files
from typing import Any

from redis import Redis
from redis.commands.core import Script

from schemas.jobs import OUTCOMES
from worker.jobs.records import JOB_BUCKETS_MS, STORED_FORMAT

PREFIX = "beltsizer:"

_CONSTANTS = f"""
local PREFIX, FORMAT = '{PREFIX}', {STORED_FORMAT}
local OUTCOMES = {{{", ".join(map(repr, OUTCOMES))}}}
local JOB_BUCKETS_MS = {{{", ".join(map(str, JOB_BUCKETS_MS))}}}
"""


@cache
def _source(name: str) -> str:
    return files(__name__).joinpath(f"{name}.lua").read_text()


class Scripts:
    def __init__(self, redis: Redis) -> None:
        self._redis = redis
        self._scripts: dict[str, Script] = {}

    def __call__(self, name: str, *arguments: str | int | bytes) -> Any:
        if name not in self._scripts:
            source = _CONSTANTS + _source("common") + _source(name)
            self._scripts[name] = self._redis.register_script(source)
        return self._scripts[name](args=arguments)
