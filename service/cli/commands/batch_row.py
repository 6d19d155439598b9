"""One row of a batch file or of its results, for `beltsizer size --index`."""

from pathlib import Path
from typing import Any

from schemas.batches import unused_cells
from schemas.problems import Problem, ProblemError
from schemas.results import DesignResult
from service.cli.commands.batch import on_disk, read_options
from service.cli.commands.files import LocalCatalogues
from service.cli.commands.source import Source
from service.cli.commands.stored_rows import holds_results, numbered_lines, stored_row
from service.cli.exits import CommandError, complain
from service.tables.reading import open_table


def row_of_batch(
    source: Source, index: int, catalogue: str | None, *, must_size: bool
) -> tuple[DesignResult | Any, dict[str, str]]:
    """Gives the row's stored result, or else its request, and its unused cells.

    `must_size` refuses a stored result.
    """
    no_such_row = CommandError(f"The file has no row with the index {index}.")
    with on_disk(source.file) as path:
        if holds_results(path):
            if must_size:
                raise CommandError("A stored result is not sized again. Use `recalculate`.")
            # The file may be filtered, so a row is found by its own index.
            start = b'{"index":%d,' % index
            for number, line in numbered_lines(path):
                if line.startswith(start):
                    stored, _ = stored_row(number, line)
                    return stored.sized(), unused_cells(stored)
            raise no_such_row
        # An uploaded catalogue is not at hand.
        local = LocalCatalogues(catalogue if catalogue and Path(catalogue).is_file() else None)
        with open_table(path, read_options(source, local)) as table:
            # Read to the end, since a fault of the whole file may show only there.
            rows = [row for at, row in enumerate(table.rows) if at == index]
    for warning in table.warnings:
        complain(f"Note: {warning}")
    if not rows:
        raise no_such_row
    (row,) = rows
    if row.problem:
        raise ProblemError(Problem.model_validate(row.problem))
    return row.fields, unused_cells(row)
