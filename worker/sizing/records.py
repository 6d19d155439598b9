"""The two records in which a calculation is shown: a check, and a step of the working."""

from typing import Literal, NamedTuple

from schemas.results import Check
from worker.sizing.numeric import at_most, figure

# The side of its limit on which a check's demand must stay. A check that is `between` shows the
# end of its range that is missed, and one that is `yes_or_no` has no figures.
Sense = Literal["at_least", "at_most", "between", "yes_or_no"]


class Rule:
    """A check's name and sense. Its function is handed these, and so never repeats them."""

    def __init__(self, name: str, sense: Sense) -> None:
        self.name, self.sense = name, sense

    def compare(self, demand: float | None, limit: float | None, unit: str, source: str) -> Check:
        """The check is unverified while a figure is missing. The caller words its message."""
        check = Check(self.name, "unverified", demand, limit, unit, None, source, "")
        if demand is not None and limit is not None and self.sense != "yes_or_no":
            is_minimum = self.sense == "at_least" or (self.sense == "between" and demand < limit)
            needed, available = (limit, demand) if is_minimum else (demand, limit)
            check.status = "pass" if at_most(needed, available) else "fail"
            check.utilisation = needed / available if available > 0 else None
        return check

    def unverified(self, source: str) -> Check:
        """A check without figures, for the caller to settle."""
        return self.compare(None, None, "", source)


def worst_of(checks: list[Check]) -> Check | None:
    """Joins the checks of several parts into the worst one, with the remedies of all that fail."""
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
    # A figure that a fitter sets is rounded so that it holds as it is printed.
    is_to_set: bool = False


def operand(value: float | None) -> str:
    """A figure as it stands among a step's numbers."""
    text = figure(value, digits=5)
    return f"({text})" if text.startswith("-") else text


def as_factor(fraction: float) -> str:
    """Writes a fraction as it stands before F_U in a formula."""
    named = {1.0: "", 0.5: "1/2 · ", 0.666667: "2/3 · "}
    return named.get(round(fraction, 6), f"{operand(fraction)} · ")
