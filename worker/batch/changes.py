"""Whether a recalculated row is listed, under which kind, and with what message."""

import math
from typing import NamedTuple

from schemas.batches import AsBuilt, ChangeKind, DriveState
from schemas.problems import Problem
from schemas.results import DesignResult
from worker.batch.as_built import state_of, withdrawals
from worker.batch.brief import Json, brief_result
from worker.batch.outcomes import Outcome

_SEVERITY = {"pass": 0, "incomplete": 1, "fail": 2, "problem": 2}
_AS_BUILT_IS = {"incomplete": "is not verified", "fail": "fails", "problem": "cannot be checked"}
_NO_RECORD = "The earlier row holds no belt, so the drive is sized from its request."
# A request that was valid is refused at one of these only by a catalogue without its belt.
_NAMING_THE_BELT = {"/belt", "/profile", "/family", "/material", "/construction"}


class Sized(NamedTuple):
    """A drive under the new catalogue."""

    outcome: Outcome
    state: DriveState
    result: Json | None

    @classmethod
    def of(cls, outcome: Outcome) -> "Sized":
        document = outcome.document
        result = brief_result(document) if isinstance(document, DesignResult) else None
        return cls(outcome, state_of(result), result)

    @property
    def problem(self) -> Problem | None:
        document = self.outcome.document
        return document if isinstance(document, Problem) else None

    @property
    def lacks_its_belt(self) -> bool:
        problem = self.problem
        if problem is None or problem.type != "invalid-request":
            return False
        return any(each.pointer in _NAMING_THE_BELT for each in problem.errors)


def weakness(sized: Sized) -> tuple[int, float]:
    return _SEVERITY[sized.state.verdict], sized.state.utilisation or 0.0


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


def reasons(row: Sized, fitted: Sized, as_built: DriveState | None) -> list[str]:
    """Why the row does not pass; and why the fitted belt does not, where that is another."""
    if as_built is None:
        return [_why_not(row), "" if row.state.verdict == "problem" else _NO_RECORD]
    if fitted is row:
        return [_why_not(row)]
    sentences = []
    if fitted.state.verdict != "pass":
        verdict = _AS_BUILT_IS[fitted.state.verdict]
        sentences += [f"The belt as built, {as_built.order_code}, {verdict}.", _why_not(fitted)]
    if row.state.verdict != "pass":
        sentences += ["No fresh choice passes.", _why_not(row)]
    return list(dict.fromkeys(sentences))


def _why_not(sized: Sized) -> str:
    if sized.result is None:
        return sized.problem.detail if sized.problem else ""
    return " ".join(each["message"] for each in sized.result["checks"] if each["status"] != "pass")
