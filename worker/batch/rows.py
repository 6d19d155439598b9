"""Sizes one row of a new batch."""

from collections.abc import Mapping
from typing import Any

from schemas.batches import InputRow
from schemas.problems import FieldError, Problem, ProblemError, encodable, quoted
from schemas.validation import parse_request
from worker.batch.as_built import note_of_width
from worker.batch.outcomes import Outcome, outcome_of
from worker.batch.typed import as_typed
from worker.sizing import Catalogue
from worker.sizing.result.full_request import request_fields


def size_row(
    index: int,
    row: InputRow,
    columns: Mapping[str, str],
    default_catalogue: str,
    catalogues: Mapping[str, Catalogue],
    instead: Problem | None,
) -> tuple[dict[str, Any], Outcome]:
    """The members of its `BatchRow` other than the document, and the outcome."""
    fields, name, reference = row.fields, default_catalogue, None
    if isinstance(fields, dict):
        if fields.get("catalogue") is None:
            fields["catalogue"] = name
        elif isinstance(fields["catalogue"], str):
            name = fields["catalogue"]
        reference = fields.get("reference")

    if row.problem:
        outcome = Outcome(Problem.model_validate(row.problem))
    elif name not in catalogues:
        missing = ProblemError.at("/catalogue", f"There is no catalogue {quoted(name)}.")
        outcome = _unsized(fields, missing.problem)
    elif instead:
        outcome = _unsized(fields, instead)
    else:
        outcome = outcome_of(fields, catalogues[name])

    head: dict[str, Any] = {
        "index": index,
        "row": row.row,
        "reference": None if reference is None else encodable(str(reference)),
    }
    if row.extra:
        head["extra"] = row.extra
    if row.unused:
        head["unused"] = row.unused
    if not isinstance(outcome.document, Problem):
        head |= note_of_width(outcome, catalogues[name])
    else:
        if outcome.request:
            head["request"] = request_fields(outcome.request)
        elif isinstance(fields, dict):
            head["typed"] = as_typed(fields, row.problem)
        outcome = Outcome(located(outcome.document, row.row, columns), outcome.request)
    return head, outcome


def located(problem: Problem, row: int, columns: Mapping[str, str]) -> Problem:
    """The problem, with the row and the column at each fault."""
    errors = []
    for error in problem.errors or [FieldError(pointer="", detail=problem.detail)]:
        field = error.pointer[1:].partition("/")[0]
        column = error.column or columns.get(field) or field or None
        errors.append(error.model_copy(update={"row": row, "column": column}))
    return problem.model_copy(update={"errors": errors})


def _unsized(fields: Any, problem: Problem) -> Outcome:
    """Keeps a valid request, so that a recalculation can try it again."""
    try:
        return Outcome(problem, parse_request(fields))
    except ProblemError:
        return Outcome(problem)
