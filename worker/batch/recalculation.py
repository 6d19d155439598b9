"""Sizes a stored row again with another catalogue, and says what changed."""

from typing import NamedTuple

from schemas.batches import AsBuilt, Mode
from schemas.problems import Problem
from schemas.results import DesignResult
from worker.batch.as_built import (
    as_built_in,
    as_stored,
    note_of_width,
    rechecked,
    state_of,
    withdrawals,
)
from worker.batch.brief import Json, head_of
from worker.batch.changes import Sized, kind_of_change, reasons, weakness
from worker.batch.outcomes import Outcome, outcome_of
from worker.batch.replacement import replacement, tensioned_anew
from worker.batch.rows import located
from worker.sizing import Catalogue
from worker.sizing.result.assumptions import assumed_start
from worker.sizing.result.full_request import request_as_built


class Plan(NamedTuple):
    mode: Mode
    # The catalogue, and the name by which the caller asked for it.
    name: str
    catalogue: Catalogue
    # Of the job. A gateway that stores an earlier one than 3 would not list a `belt_missing`.
    stored_format: int


def recalculate(
    stored: Json, plan: Plan, instead: Problem | None
) -> tuple[Json, Sized, Json | None]:
    """The new row's members other than the document, the drive, and its `Change`, if any."""
    head, before, catalogue = head_of(stored), stored.get("result"), plan.catalogue
    original = stored.get("request") or (before["request"] if before else None)
    if not original:
        # It never was a valid request, and no catalogue changes that.
        head |= {"typed": stored["typed"]} if "typed" in stored else {}
        return head, Sized.of(Outcome(Problem.model_validate(stored["problem"]))), None

    original, was = original | {"catalogue": plan.name}, state_of(before)
    built = as_built_in(stored, before, was)
    kept = built.request | {"catalogue": plan.name} if built else original
    request = kept if plan.mode == "verify" else original
    if instead:
        sized = Sized.of(Outcome(instead))
    elif built and plan.mode == "verify":
        sized = _as_fitted(kept, built, catalogue, original)
    else:
        sized = _size(request, catalogue, original)
    fitted = sized
    if built and plan.mode == "resize" and not instead and not _is_drive(sized, kept, built):
        fitted = _as_fitted(kept, built, catalogue)
    checked = rechecked(built, fitted.result, fitted.state, catalogue) if built else None

    kind, change = kind_of_change(was, sized.state, built, checked), None
    if (built or before) and fitted.lacks_its_belt and plan.stored_format >= 3:
        kind = "belt_missing"
    if kind:
        needs_another = kind in ("newly_failing", "belt_missing") and not (
            instead or original.get("geometry_only")
        )
        same = another = None
        if needs_another:
            same = tensioned_anew(kept, catalogue)
            another = same or replacement(kept, original, fitted.result, catalogue)
        change = head | {
            "change": kind,
            "before": was,
            "after": sized.state,
            "replacement": another,
            **_about_the_belt(sized, fitted, built, checked, holds_anew=same is not None),
        }

    if request is not original or sized.result is None:
        head["request"] = original
    if checked:
        head["as_built"] = as_stored(checked)
    else:
        head |= note_of_width(sized.outcome, catalogue)
    if sized.problem:
        sized = Sized.of(Outcome(located(sized.problem, head["row"], {})))
    return head, sized, change


def _size(request: Json, catalogue: Catalogue, original: Json | None = None) -> Sized:
    outcome = outcome_of(request, catalogue)
    result = outcome.document
    if (
        isinstance(result, DesignResult)
        and outcome.request
        and original
        and request.get("startup_factor") != original.get("startup_factor")
    ):
        # The request as built states the start that the caller never did.
        start = assumed_start(outcome.request)
        result.assumptions.append(start)
        result.warnings.append(start.message)
    return Sized.of(outcome)


def _as_fitted(
    kept: Json, built: AsBuilt, catalogue: Catalogue, original: Json | None = None
) -> Sized:
    """A belt of no named family may be of one that the catalogue has since ceased to offer."""
    sized = _size(kept, catalogue, original)
    if kept.get("family") or sized.result is None or sized.state.family == built.state.family:
        return sized
    as_before = _size(kept | {"family": built.state.family}, catalogue, original)
    return as_before if as_before.lacks_its_belt else max(sized, as_before, key=weakness)


def _is_drive(sized: Sized, full_request: Json, built: AsBuilt) -> bool:
    if sized.result is None or sized.state.family != built.state.family:
        return False
    return request_as_built(sized.result) == full_request


def _about_the_belt(
    sized: Sized, fitted: Sized, built: AsBuilt | None, checked: AsBuilt | None, holds_anew: bool
) -> Json:
    as_built = checked.state if checked else None
    withdrawn = withdrawals(built, checked) if built and checked else {}
    sentences = [*withdrawn.values(), *reasons(sized, fitted, as_built)]
    if holds_anew:
        sentences.append("Tensioned anew, the same belt holds.")
    message = " ".join(filter(None, sentences)) or None
    return {"message": message, "as_built": as_built, "withdrawn": list(withdrawn)}
