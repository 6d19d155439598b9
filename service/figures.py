"""Figures and names as people read them. Results keep every digit; only this rounds."""

import math

from schemas.results import Check

MISSING = "–"

# Each verdict and status has a sign as well as a colour.
SIGNS = {"pass": "✓", "fail": "✗", "unverified": "?", "incomplete": "?", "problem": "!"}

_MINIMUMS = ("min_teeth", "idler_diameter", "pretension", "clamp_teeth")


def figure(value: float | None, unit: str = "", digits: int = 4) -> str:
    """At least `digits` significant digits, never an exponent, no trailing zeros.

    >>> figure(7539.82, "N"), figure(0.0123456), figure(16000.0), figure(None, "N")
    ('7540 N', '0.01235', '16000', '–')
    """
    if value is None:
        return MISSING
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if abs(value) > 1e-9 else 0
    text = f"{value:z.{max(0, decimals)}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return f"{text}{unit}" if unit in ("", "°") else f"{text} {unit}"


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
