"""Whether a recalculated row is listed, under which kind, and with what message."""

import math

from schemas.batches import AsBuilt, ChangeKind, DriveState
from schemas.problems import Problem
from worker.batch.as_built import withdrawals
from worker.batch.outcomes import Outcome

_SEVERITY = {"pass": 0, "incomplete": 1, "fail": 2, "problem": 2}
_AS_BUILT_IS = {"incomplete": "is not verified", "fail": "fails", "problem": "cannot be checked"}
_NO_RECORD = "The earlier row holds no belt, so the drive is sized from its request."


def kind_of_change(
    was: DriveState, now: DriveState, built: AsBuilt | None, checked: AsBuilt | None
) -> ChangeKind | None:
    """From the row before and after, and the record of its fitted belt before and after."""
    kind = _between_rows(was, now)
    if not (built and checked):
        return kind
    if _newly_fails(built, checked):
        return "newly_failing"
    # A fresh choice that does better must not cover for the belt on the machine.
    is_covered = _SEVERITY[checked.state.verdict] > _SEVERITY[now.verdict]
    if kind in (None, "utilisation_changed") and (is_covered or withdrawals(built, checked)):
        return "belt_changed"
    return kind


def _between_rows(was: DriveState, now: DriveState) -> ChangeKind | None:
    if was.verdict != now.verdict:
        worse = _SEVERITY[now.verdict] > _SEVERITY[was.verdict]
        return "newly_failing" if worse else "verdict_changed"
    parts = [(s.family, s.order_code, s.driver_teeth, s.driven_teeth) for s in (was, now)]
    if parts[0] != parts[1]:
        return "belt_changed"
    same_load = math.isclose(was.utilisation or 0, now.utilisation or 0, rel_tol=1e-9)
    return None if same_load else "utilisation_changed"


def _newly_fails(was: AsBuilt, now: AsBuilt) -> bool:
    """Against the last verdict, so that a problem in between hides no failure."""
    verdict = now.state.verdict
    return verdict != was.state.verdict and _SEVERITY[verdict] > _SEVERITY[was.last_verdict]


def reasons(row: Outcome, fitted: Outcome, as_built: DriveState | None) -> list[str]:
    """Why the row does not pass; and why the fitted belt does not, where that is another."""
    if as_built is None:
        return [_why_not(row), "" if row.name == "problem" else _NO_RECORD]
    if fitted is row:
        return [_why_not(row)]
    sentences = []
    if fitted.name != "pass":
        verdict = _AS_BUILT_IS[fitted.name]
        sentences += [f"The belt as built, {as_built.order_code}, {verdict}.", _why_not(fitted)]
    if row.name != "pass":
        sentences += ["No fresh choice passes.", _why_not(row)]
    return list(dict.fromkeys(sentences))


def _why_not(outcome: Outcome) -> str:
    if isinstance(outcome.document, Problem):
        return outcome.document.detail
    return " ".join(c.message for c in outcome.document.checks if c.status != "pass")
