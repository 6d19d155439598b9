"""How a peripheral force F_U changes the forces in the spans."""

from dataclasses import dataclass
from typing import NamedTuple


class SpanRule(NamedTuple):
    """Parts of F_U. The belt is a spring between fixed shafts, so its total stretch is constant."""

    # The most that a span loses, which is also the least pretension.
    slack_loss: float
    # The most that a span gains.
    tight_gain: float
    # Whether it is one pulley that drives one other.
    shaft_to_shaft: bool = False


TWO_PULLEYS = SpanRule(slack_loss=1 / 2, tight_gain=1 / 2, shaft_to_shaft=True)
# The goods may lie anywhere on the carrying run.
CONVEYOR = SpanRule(slack_loss=1 / 2, tight_gain=1.0)
# Holds wherever the load acts: for an axis, and for several driven pulleys.
ANY_BALANCE = SpanRule(slack_loss=1.0, tight_gain=1.0)


def unequal_sides(tight_part: float) -> SpanRule:
    """Two toothed pulleys, with idlers that put `tight_part` of the belt on the tight side.

    The tight side gains (1 − part)·F_U and the slack side loses part·F_U. Each figure is the
    more cautious of that and the sheets' half.

    >>> unequal_sides(0.75)[:2]
    (0.75, 0.5)
    """
    return SpanRule(max(1 / 2, tight_part), max(1 / 2, 1 - tight_part), shaft_to_shaft=True)


@dataclass(slots=True)
class SpanForces:
    """The forces in one belt, in its heaviest load case."""

    peripheral_force_n: float
    pretension_n: float
    min_pretension_n: float
    max_span_force_n: float


def span_forces(rule: SpanRule, force_n: float, pretension_n: float) -> SpanForces:
    """No span force is less than F_U, which the tight span carries alone once the other is slack.

    >>> [span_forces(TWO_PULLEYS, 600, each).max_span_force_n for each in (400, 100)]
    [700.0, 600]
    """
    tight_n = max(force_n, pretension_n + rule.tight_gain * force_n)
    return SpanForces(force_n, pretension_n, rule.slack_loss * force_n, tight_n)
