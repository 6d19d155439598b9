"""`beltsizer check`: a batch as built, whose answer leads with what to do."""

import sys
from pathlib import Path

from rich.console import Console

from schemas.batches import TABLE_FORMATS
from service.cli.commands.batch import sized_batch
from service.cli.commands.confirmation import how_to_confirm
from service.cli.commands.output import format_of, report
from service.cli.commands.source import Source
from service.cli.findings import print_findings
from service.tables.output.findings import MOST_OF_A_KIND


def run_check(
    source: Source, out: Path | None, url: str | None, catalogue: str | None, verdicts: list[str]
) -> bool:
    """Says whether every row passes. `verdicts` filters the rows, but never the findings."""
    format_ = format_of(out, TABLE_FORMATS, *source.inputs)
    is_piped = out is None and not sys.stdout.isatty()
    with sized_batch(source, url, catalogue) as batch:
        passes, passed = [], batch.counts["pass"]
        if out or is_piped:
            batch.save(format_, out, verdicts)
        elif not verdicts or "pass" in verdicts:
            passes = batch.passes(MOST_OF_A_KIND)
    findings, console = batch.findings, Console(highlight=False, stderr=is_piped)
    print_findings(findings, passes, passed, console)
    if findings.unconfirmed:
        console.out(how_to_confirm(source, url, catalogue))
    report({"pass": passed} | findings.counts, "rows", batch.warnings)
    return passed == sum(batch.counts.values())
