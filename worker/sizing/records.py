"""The two records in which a calculation is shown: a check, and a step of the working."""

from typing import NamedTuple

from schemas.results import Check
from worker.sizing.numeric import at_most, figure


def upper_limit(
    name: str, *, demand: float | None, limit: float | None, unit: str, source: str
) -> Check:
    """A check that holds while the demand is at most the limit. The caller words its message."""
    return _judged(Check(name, "unverified", demand, limit, unit, None, source, ""), demand, limit)


def lower_limit(
    name: str, *, demand: float | None, limit: float | None, unit: str, source: str
) -> Check:
    """A check that holds while the demand is at least the limit. The caller words its message."""
    return _judged(Check(name, "unverified", demand, limit, unit, None, source, ""), limit, demand)


def _judged(check: Check, needed: float | None, available: float | None) -> Check:
    if needed is not None and available is not None:
        check.status = "pass" if at_most(needed, available) else "fail"
        check.utilisation = needed / available if available > 0 else None
    return check


def worst_of(checks: list[Check]) -> Check | None:
    """One check for several parts: the worst, with the remedies of all that fail."""
    if not checks:
        return None
    worst = max(checks, key=lambda c: (c.status == "fail", c.status != "pass", c.utilisation or 0))
    if worst.status == "fail":
        worst.message = " ".join(check.message for check in checks if check.status == "fail")
    return worst


def lacks(what: str | None) -> str:
    return f"The catalogue lacks {what}."


class Step(NamedTuple):
    """A formula with its numbers put in."""

    what: str
    # `_` begins a subscript.
    formula: str
    numbers: str
    value: float | None
    unit: str


def operand(value: float | None) -> str:
    """A figure as it stands among a step's numbers."""
    text = figure(value, digits=5)
    return f"({text})" if text.startswith("-") else text


def as_factor(fraction: float) -> str:
    """As a factor before F_U."""
    named = {1.0: "", 0.5: "1/2 · ", 0.666667: "2/3 · "}
    return named.get(round(fraction, 6), f"{operand(fraction)} · ")
