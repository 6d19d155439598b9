"""Figures and names as people read them. Results keep every digit; only this rounds."""

import math

from schemas.results import Check
from worker.sizing.numeric import MISSING, figure

__all__ = ["MISSING", "SIGNS", "figure", "label", "limit_of", "percent"]

# Each verdict and status has a sign as well as a colour.
SIGNS = {"pass": "✓", "fail": "✗", "unverified": "?", "incomplete": "?", "problem": "!"}

_MINIMUMS = ("min_teeth", "idler_diameter", "pretension", "clamp_teeth", "clearance")


def percent(utilisation: float | None) -> str:
    """An overload never shows as 100 %.

    >>> percent(0.854), percent(1.0000000000002), percent(1.001)
    ('85 %', '100 %', '101 %')
    """
    if utilisation is None:
        return MISSING
    overloaded = utilisation > 1 + 1e-9
    return f"{math.ceil(100 * utilisation - 1e-7) if overloaded else round(100 * utilisation)} %"


def label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def limit_of(check: Check) -> str:
    """The limit, with the side on which the drive must stay."""
    if check.limit is None:
        return MISSING
    is_minimum = check.name in _MINIMUMS
    if check.name == "length":
        is_minimum = check.status == "pass" or (check.demand or 0) < check.limit
    return f"{'≥' if is_minimum else '≤'} {figure(check.limit, check.unit)}"
