"""The findings of a check, as a table for the terminal."""

from collections.abc import Sequence
from functools import partial

from rich.console import Console
from rich.table import Table

from schemas.batches import BatchRow, Findings
from service.cli.terminal import COLOURS, text_for
from service.figures import ALL_PASS, belt_name, not_listed, verdict_with_load
from service.tables.output.findings import name_of


def print_findings(
    findings: Findings, passes: Sequence[BatchRow], passed: int, console: Console
) -> None:
    """`passes` follow the findings. They are none, or the first of the `passed` rows."""
    text = partial(text_for, console)
    table = Table(box=None, pad_edge=False)
    table.add_column("Drive", overflow="fold", max_width=24)
    table.add_column("Finding", no_wrap=True)
    table.add_column("What to do", overflow="fold")

    def add(name: str, kind: str, utilisation: float | None, remedy: str) -> None:
        verdict = text(verdict_with_load(kind, utilisation), COLOURS.get(kind, ""))
        table.add_row(text(name, "bold"), verdict, text(remedy))

    for finding in findings.findings:
        add(finding.name, finding.kind, finding.utilisation, finding.remedy)
    for row in passes:
        result = row.sized()
        assumed = ", ".join(dict.fromkeys(each.field for each in result.assumptions))
        keep = f"Keep {belt_name(result.belt)}." + (f" Assumed: {assumed}." if assumed else "")
        add(name_of(row.reference, row.row), "pass", result.governing.utilisation, keep)
    if table.rows:
        console.print(table)
    if more := findings.more + (passed - len(passes) if passes else 0):
        console.print(text(not_listed(more)))
    if not findings.findings:
        console.print(text(ALL_PASS, COLOURS["pass"]))
