"""Requests to start from, and short ways into a result."""

import json
from pathlib import Path

import pytest

from schemas import ProblemError
from schemas.examples import EXAMPLES
from worker.catalogue import builtin_catalogue, load_catalogue
from worker.sizing import size
from worker.sizing.result.full_request import request_as_built

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
ROLLER_TABLE = EXAMPLES["roller-table"]


def changed(request, **changes):
    """A change to None leaves the field out."""
    return {name: value for name, value in (request | changes).items() if value is not None}


def sized(request=ROLLER_TABLE, catalogue=None, /, **changes):
    return size(changed(request, **changes), catalogue or builtin_catalogue())


def problem_of(request=ROLLER_TABLE, /, **changes):
    with pytest.raises(ProblemError) as raised:
        sized(request, **changes)
    return raised.value.problem


def named(items, name):
    (item,) = [item for item in items if item.name == name]
    return item


def check(result, name):
    return named(result.checks, name)


def as_chosen(result):
    return request_as_built(json.loads(result.to_json()))


def extended(**tables):
    return load_catalogue({"extends": "builtin", **tables}, lambda name: builtin_catalogue())


def lowered_rating(table="AT10", factor=0.8):
    """A catalogue upload in which the maker has lowered one rating."""
    rows = [row for row in builtin_catalogue().document.tooth_force if row.table == table]
    return {
        "extends": "builtin",
        "tooth_force": [
            {"table": table, "speed_rpm": r.speed_rpm, "force_n_per_cm": factor * r.force_n_per_cm}
            for r in rows
        ],
    }


def assumed(result):
    return {each.field: each.value for each in result.assumptions}
