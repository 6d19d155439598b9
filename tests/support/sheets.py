"""Sizes the rows of a table in this process."""

from pathlib import Path

from schemas import ProblemError
from schemas.validation import parse_request
from worker.catalogue import builtin_catalogue
from worker.sizing import size

LISTS = Path(__file__).parents[1] / "data" / "lists"


def result_of(row):
    """None for a row that is a problem."""
    try:
        return None if row.problem else size(parse_request(row.fields), builtin_catalogue())
    except ProblemError:
        return None
