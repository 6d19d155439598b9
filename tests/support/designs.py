"""Requests to start from, and short ways into a result."""

from pathlib import Path

import pytest

from schemas import ProblemError
from schemas.examples import EXAMPLES
from worker.catalogue import builtin_catalogue, load_catalogue
from worker.sizing import size
from worker.sizing.result.full_request import pinned_request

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
    return pinned_request(
        result.request,
        family=result.belt.family,
        profile=result.belt.profile,
        width_mm=result.belt.width_mm,
        belt_teeth=result.belt.teeth,
        pulley_teeth=[pulley.teeth for pulley in result.geometry.pulleys],
    )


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
