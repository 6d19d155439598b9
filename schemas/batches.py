"""Batches: their rows, and the changes that a recalculation finds."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

from schemas.fields import Contract, Input, Name
from schemas.problems import Problem, ProblemError
from schemas.requests import BUILTIN
from schemas.results import Availability, DesignResult, Verdict

Outcome = Literal["pass", "incomplete", "fail", "problem"]
DecimalMarkName = Literal["point", "comma"]
Mode = Literal["verify", "resize"]
Scope = Literal["all", "affected"]
# The formats of a table of results. Each has a row in `service.tables.output.writing.WRITERS`.
TableFormat = Literal["jsonl", "csv", "xlsx"]
TABLE_FORMATS: tuple[TableFormat, ...] = get_args(TableFormat)
# In the order in which they are listed.
ChangeKind = Literal[
    "newly_failing", "belt_missing", "verdict_changed", "belt_changed", "utilisation_changed"
]
CHANGE_KINDS: tuple[ChangeKind, ...] = get_args(ChangeKind)
Withdrawn = Literal["length", "width"]
# Why a row is no pass, in the order in which findings are listed.
FindingKind = Literal["fail", "incomplete", "problem", "other_drive", "no_drive"]
FINDING_KINDS: tuple[FindingKind, ...] = get_args(FindingKind)


class InputRow(NamedTuple):
    """One drive as a file reader hands it on, not yet validated."""

    # Where the user finds it: a table's row, a line, or a place in an array, from 1.
    row: int
    fields: Any
    # The caller's own columns, by header.
    extra: dict[str, str] | None = None
    # A problem document, where the row could not be read.
    problem: dict[str, Any] | None = None
    # The headers in `extra` whose numbers the verdict does not rest on.
    unused: list[str] | None = None


@dataclass(slots=True)
class DriveState:
    """A drive in brief. A problem has only `verdict`, and the parts of a drive as built."""

    verdict: Outcome
    family: str | None = None
    order_code: str | None = None
    driver_teeth: int | None = None
    driven_teeth: int | None = None
    centre_distance_mm: float | None = None
    governing_check: str | None = None
    utilisation: float | None = None


@dataclass(slots=True)
class AsBuilt:
    """The drive of a row's first result, which counts as fitted in every recalculation."""

    request: dict[str, Any]
    """A full request for this drive. If it names no family, that of `state` must hold too."""
    state: DriveState
    """With this row's catalogue."""
    last_verdict: Verdict
    """This and what follows are from the last catalogue that gave it a result."""
    availability: Availability
    """Of its length."""
    width_listed: bool


class BatchRow(Contract):
    """One drive of a batch: its result, or its problem."""

    index: int
    """Its place among the drives, from 0."""
    row: int
    """Its row or line in the file, from 1."""
    reference: str | None
    extra: dict[str, str] | None = None
    """The caller's own columns."""
    unused: list[str] = []
    """The headers in `extra` that hold numbers. The verdict takes no account of them."""
    request: dict[str, Any] | None = None
    """The valid request as first sent, where `result.request` does not hold it."""
    typed: dict[str, str | float] | None = None
    """What the row held, by field, if it never was a valid request. A bad cell is text."""
    as_built: AsBuilt | None = None
    """In a recalculation, for a drive that has had a result before."""
    rated_as_mm: float | None = None
    """In a drive's first result, if its width lies between two listed ones: the narrower."""
    result: DesignResult | None = None
    problem: Problem | None = None

    def sized(self) -> DesignResult:
        """The result; or else raises the row's problem, as a fault of the row."""
        if self.result is None:
            problem = self.problem or Problem.of("invalid-request", "The row has no result.")
            raise ProblemError(problem.model_copy(update={"status": 422}))
        return self.result


def unused_cells(row: InputRow | BatchRow) -> dict[str, str]:
    """The row's numbers that no verdict rests on, by header."""
    return {name: text for name, text in (row.extra or {}).items() if name in (row.unused or ())}


class RowPage(Contract):
    """Some rows of a batch, in input order."""

    rows: list[BatchRow]
    next: str | None
    """The address of the next page."""


class Finding(Contract):
    """A row that does not pass, and what to do about it."""

    index: int
    """The row's `index`. If the finding stands for many rows, that of the first named."""
    name: str
    """The caller's own name for the drive, or else its row in the file."""
    kind: FindingKind
    """`other_drive` is a V-belt or a chain, and `no_drive` no drive at all. Neither is sized."""
    utilisation: float | None
    remedy: str


class Findings(Contract):
    """What to do about a batch."""

    counts: dict[str, int]
    """All rows that do not pass, by kind."""
    findings: list[Finding]
    """Kind by kind, the worst first. Many rows that wait only for the confirmation share one."""
    more: int
    """How many rows are counted, but not listed. Only the worst 50 of each kind are."""
    unconfirmed: int = 0
    """How many of the incomplete rows wait only for their columns to be confirmed."""
    chosen: dict[str, int] = {}
    """For each request field that was chosen, in how many rows. Empty for a check."""


class Recalculation(Input):
    """Size a stored batch again."""

    catalogue: Name = BUILTIN
    """`builtin`, or the ID of an uploaded catalogue."""
    mode: Mode = "verify"
    """`verify` checks each belt as built; `resize` chooses afresh what was left open."""
    scope: Scope = "all"
    """`affected` sizes only the drives that the catalogue's changes can touch. It is quicker,
    and gives the same results and changes."""


class Change(Contract):
    """A drive whose verdict, belt, supply or governing utilisation changed."""

    index: int
    row: int
    reference: str | None
    extra: dict[str, str] | None = None
    unused: list[str] = []
    change: ChangeKind
    """`newly_failing`: the row or its belt as built passed and no longer does, or was incomplete
    and now fails. `belt_missing`: the catalogue lacks its belt, so it was not checked."""
    before: DriveState
    after: DriveState
    replacement: DriveState | None
    """For a newly failing drive or a missing belt: a belt that passes, if one is found."""
    message: str | None
    """What is withdrawn, and why the drive does not pass."""
    as_built: DriveState | None = None
    """The fitted belt with the new catalogue. After `resize`, `after` may be another belt."""
    withdrawn: list[Withdrawn] = []
    """What of the fitted belt has left the catalogue's lists."""


class ChangePage(Contract):
    """Some changes, newly failing drives first."""

    counts: dict[str, int]
    """All of the job's changes, by kind. `belt_missing` is there only if it is not 0."""
    changes: list[Change]
    next: str | None
    """The address of the next page."""
