"""What to do about a batch. The terminal, the workbook and the page all show this one list."""

import heapq
from collections import Counter
from collections.abc import Iterable

from schemas.batches import FINDING_KINDS, Finding, FindingKind, Findings
from service.tables.output.stored import BriefResult, BriefRow, read_brief_row, read_checks
from worker.batch.entries import Entry

MOST_OF_A_KIND = 50
# If more rows than this wait only for the confirmation, they share one finding.
_FEW = 3
# This check is unverified for as long as a row has columns that are not confirmed.
_CONFIRMATION = "columns"
_KIND_OF_PROBLEM: dict[str, FindingKind] = {"other-drive": "other_drive", "no-drive": "no_drive"}


class _Worst:
    """Counts rows and keeps only the worst, so that a million take no more room than a hundred."""

    def __init__(self) -> None:
        self.count = 0
        self._heap: list[tuple[float, int, Entry]] = []

    def add(self, row: BriefRow, entry: Entry) -> None:
        self.count += 1
        # Among equals, the earlier row ranks higher.
        rank = (_utilisation(row) or 0, -self.count)
        # An entry is copied, since it would otherwise keep its whole chunk in memory.
        if len(self._heap) < MOST_OF_A_KIND:
            heapq.heappush(self._heap, (*rank, bytes(entry)))
        elif rank > self._heap[0][:2]:
            heapq.heapreplace(self._heap, (*rank, bytes(entry)))

    def findings(self) -> list[Finding]:
        return [_finding(read_brief_row(entry)) for *_, entry in sorted(self._heap, reverse=True)]


def findings_of(entries: Iterable[Entry]) -> Findings:
    """`entries` are all the stored rows of a batch."""
    by_kind = {kind: _Worst() for kind in FINDING_KINDS}
    waiting, chosen = _Worst(), Counter[tuple[str, ...]]()
    for entry in entries:
        row = read_brief_row(entry)
        result = row.result
        if result and result.chosen:
            chosen[result.chosen] += 1
        if result and _waits_for_confirmation(result):
            waiting.add(row, entry)
        elif not (result and result.verdict == "pass"):
            by_kind[_kind(row)].add(row, entry)

    listed = {kind: worst.findings() for kind, worst in by_kind.items()}
    counts: dict[str, int] = {kind: worst.count for kind, worst in by_kind.items()}
    more = sum(counts.values()) - sum(map(len, listed.values()))
    listed["incomplete"] += _said_once(waiting) if waiting.count > _FEW else waiting.findings()
    counts["incomplete"] += waiting.count
    by_field = Counter[str]()
    for fields, count in chosen.items():
        by_field.update(dict.fromkeys(fields, count))
    return Findings(
        counts=counts,
        findings=[finding for findings in listed.values() for finding in findings],
        more=more,
        unconfirmed=waiting.count,
        chosen=by_field,
    )


def name_of(reference: object, row: object) -> str:
    return str(reference or f"Row {row}")


def _waits_for_confirmation(result: BriefResult) -> bool:
    return result.verdict == "incomplete" and all(
        check.status == "pass" or check.name == _CONFIRMATION
        for check in read_checks(result.checks)
    )


def _said_once(waiting: _Worst) -> list[Finding]:
    findings = waiting.findings()
    names = ", ".join(finding.name for finding in findings[:_FEW])
    shared = {
        "name": f"{names} and {waiting.count - _FEW:,} more",
        "remedy": f"These {waiting.count:,} drives wait only for the confirmation. "
        + findings[0].remedy,
    }
    return [findings[0].model_copy(update=shared)]


def _kind(row: BriefRow) -> FindingKind:
    if row.result:
        return "fail" if row.result.verdict == "fail" else "incomplete"
    return _KIND_OF_PROBLEM.get(row.problem.type, "problem")


def _utilisation(row: BriefRow) -> float | None:
    return row.result.governing.utilisation if row.result else None


def _finding(row: BriefRow) -> Finding:
    if row.result:
        # What fails is to be mended first, whatever else is unverified.
        status = "fail" if row.result.verdict == "fail" else "unverified"
        reasons = [each.message for each in read_checks(row.result.checks) if each.status == status]
    else:
        reasons = list(map(str, row.problem.errors))
    return Finding(
        index=row.index,
        name=name_of(row.reference, row.row),
        kind=_kind(row),
        utilisation=_utilisation(row),
        remedy=" ".join(dict.fromkeys(reasons)),
    )
