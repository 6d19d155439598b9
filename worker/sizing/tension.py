"""Pretension and the largest span force."""

from worker.sizing.model import TensionRule

# Mulco asks for more pretension above this many belt teeth.
_SHORT_BELT_TEETH = 150
_SHORT_BELT = TensionRule(pretension=1 / 2, min_pretension=1 / 2, tight_span=1 / 2)
_LONG_BELT = TensionRule(pretension=2 / 3, min_pretension=1 / 2, tight_span=1 / 2)

CONVEYOR_RULE = TensionRule(pretension=1 / 2, min_pretension=1 / 2, tight_span=1.0)
LINEAR_OR_MULTI_PULLEY_RULE = TensionRule(pretension=1, min_pretension=1, tight_span=1.0)


def two_pulley_rule(belt_teeth: int) -> TensionRule:
    return _SHORT_BELT if belt_teeth <= _SHORT_BELT_TEETH else _LONG_BELT


def unequal_spans_rule(belt_teeth: int, tight_part: float) -> TensionRule:
    """Two toothed pulleys, with idlers that put `tight_part` of the belt on the tight side.

    The belt keeps its length, so the tight side gains (1 − part)·F_U and the slack side loses
    part·F_U. Each figure is the more cautious of that and the plain two-pulley rule.
    """
    plain = two_pulley_rule(belt_teeth)
    return TensionRule(
        pretension=max(plain.pretension, tight_part),
        min_pretension=max(plain.min_pretension, tight_part),
        tight_span=max(plain.tight_span, 1 - tight_part),
    )


def span_forces_n(
    rule: TensionRule, force_n: float, given_pretension_n: float | None
) -> tuple[float, float]:
    """The pretension F_V and the largest span force, which is never less than F_U.

    >>> span_forces_n(two_pulley_rule(151), 600, None)
    (400.0, 700.0)
    >>> span_forces_n(two_pulley_rule(100), 600, 100)
    (100, 600)
    """
    pretension_n = given_pretension_n or rule.pretension * force_n
    return pretension_n, max(force_n, pretension_n + rule.tight_span * force_n)
