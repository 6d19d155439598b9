"""Sizes a stored row again with another catalogue, and says what changed."""

import math
from collections.abc import Iterator
from typing import Any

from schemas.batches import ChangeKind, DriveState, Mode
from schemas.problems import Problem
from schemas.results import DesignResult
from worker.batch.outcomes import Outcome, outcome_of
from worker.batch.rows import located
from worker.sizing import Catalogue
from worker.sizing.result.full_request import pinned_request

Json = dict[str, Any]

_SEVERITY = {"pass": 0, "incomplete": 1, "fail": 2, "problem": 2}


def recalculate(
    stored: Json, mode: Mode, name: str, catalogue: Catalogue, instead: Problem | None
) -> tuple[Json, Outcome, Json | None]:
    """The new row's members other than the document, its outcome, and its `Change`, if any."""
    head: Json = {
        key: stored[key] for key in ("index", "row", "reference", "extra") if key in stored
    }
    before = stored.get("result")
    original = stored.get("request") or (before and before["request"])
    if not original:
        # It never was a valid request, and no catalogue changes that.
        return head, Outcome(Problem.model_validate(stored["problem"])), None

    original = original | {"catalogue": name}
    kept = _as_chosen(before) | {"catalogue": name} if before else original
    request = kept if mode == "verify" else original
    outcome = Outcome(instead) if instead else outcome_of(request, catalogue)
    if isinstance(outcome.document, Problem):
        outcome = Outcome(located(outcome.document, head["row"], {}))

    was, now = _stored_state(before), _state(outcome)
    kind, change = _kind_of_change(was, now), None
    if kind:
        failing = kind == "newly_failing" and not instead
        change = head | {
            "change": kind,
            "before": was,
            "after": now,
            "replacement": _replacement(kept, original, catalogue) if failing else None,
            "message": _why_not(outcome),
        }
    if request is not original or outcome.name == "problem":
        head["request"] = original
    return head, outcome, change


def _as_chosen(result: Json) -> Json:
    belt = result["belt"]
    return pinned_request(
        result["request"],
        family=belt["family"],
        profile=belt["profile"],
        width_mm=belt["width_mm"],
        belt_teeth=belt["teeth"],
        pulley_teeth=[pulley["teeth"] for pulley in result["geometry"]["pulleys"]],
    )


def _stored_state(result: Json | None) -> DriveState:
    if result is None:
        return DriveState("problem")
    belt, geometry, governing = result["belt"], result["geometry"], result["governing"]
    pulleys = geometry["pulleys"]
    return DriveState(
        result["verdict"],
        belt["family"],
        belt["order_code"],
        pulleys[0]["teeth"],
        pulleys[1]["teeth"] if len(pulleys) == 2 else None,
        geometry["centre_distance_mm"],
        governing["check"],
        governing["utilisation"],
    )


def _state(outcome: Outcome) -> DriveState:
    result = outcome.document
    if not isinstance(result, DesignResult):
        return DriveState("problem")
    pulleys = result.geometry.pulleys
    return DriveState(
        result.verdict,
        result.belt.family,
        result.belt.order_code,
        pulleys[0].teeth,
        pulleys[1].teeth if len(pulleys) == 2 else None,
        result.geometry.centre_distance_mm,
        result.governing.check,
        result.governing.utilisation,
    )


def _kind_of_change(was: DriveState, now: DriveState) -> ChangeKind | None:
    if was.verdict != now.verdict:
        worse = _SEVERITY[now.verdict] > _SEVERITY[was.verdict]
        return "newly_failing" if worse else "verdict_changed"
    parts = [(s.family, s.order_code, s.driver_teeth, s.driven_teeth) for s in (was, now)]
    if parts[0] != parts[1]:
        return "belt_changed"
    same_load = math.isclose(was.utilisation or 0, now.utilisation or 0, rel_tol=1e-9)
    return None if same_load else "utilisation_changed"


def _replacement(kept: Json, original: Json, catalogue: Catalogue) -> DriveState | None:
    for request in _ever_freer(kept, original):
        outcome = outcome_of(request, catalogue)
        if outcome.name == "pass":
            return _state(outcome)
    return None


def _ever_freer(kept: Json, original: Json) -> Iterator[Json]:
    """The smallest change first: the width, then the family, then all that was left open."""
    yield kept | {"width_mm": None}
    yield kept | {"width_mm": None, "family": None, "lengths": "obtainable"}
    yield original | {"width_mm": None}


def _why_not(outcome: Outcome) -> str | None:
    if isinstance(outcome.document, Problem):
        return outcome.document.detail
    return " ".join(c.message for c in outcome.document.checks if c.status != "pass") or None
