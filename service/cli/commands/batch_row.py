"""One row of a batch file or of its results, for `beltsizer size --index`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from schemas.batches import unused_cells
from schemas.problems import Problem, ProblemError
from schemas.results import DesignResult
from service.cli.commands.batch import on_disk, read_options
from service.cli.commands.files import LocalCatalogues
from service.cli.commands.source import Source
from service.cli.commands.stored_rows import holds_results, numbered_lines, stored_row
from service.cli.exits import CommandError, complain
from service.tables.reading import open_table

Item = TypeVar("Item")


def row_of_batch(
    source: Source, index: int, catalogue: str | None, *, must_size: bool
) -> tuple[DesignResult | Any, dict[str, str]]:
    """A stored result, or else the row's request; and the row's unused cells.

    `must_size` refuses a stored result.
    """
    with on_disk(source.file) as path:
        if holds_results(path):
            if must_size:
                raise CommandError("A stored result is not sized again. Use `recalculate`.")
            # By its own index, since the file may be filtered.
            start = b'{"index":%d,' % index
            lines = (each for each in numbered_lines(path) if each[1].startswith(start))
            stored, _ = stored_row(*_first(lines, index))
            return stored.sized(), unused_cells(stored)
        # An uploaded catalogue is not at hand.
        local = LocalCatalogues(catalogue if catalogue and Path(catalogue).is_file() else None)
        with open_table(path, read_options(source, local)) as table:
            # To the end, since a fault of the whole file may show only there.
            rows = [row for at, row in enumerate(table.rows) if at == index]
    for warning in table.warnings:
        complain(f"Note: {warning}")
    row = _first(rows, index)
    if row.problem:
        raise ProblemError(Problem.model_validate(row.problem))
    return row.fields, unused_cells(row)


def _first(found: Iterable[Item], index: int) -> Item:
    for item in found:
        return item
    raise CommandError(f"The file has no row with the index {index}.")
