"""`beltsizer size`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

import typer
from rich.console import Console

from schemas.problems import Problem, ProblemError
from schemas.results import DesignResult
from schemas.validation import parse_request
from service.cli.batch import Source, on_disk, read_options
from service.cli.client import Client
from service.cli.exits import CommandError
from service.cli.files import LocalCatalogues, read_json, remote_catalogue
from service.cli.output import deliver, format_of
from service.cli.stored_rows import holds_results, numbered_lines, stored_row
from service.cli.summary import print_summary
from service.documents import DOCUMENTS
from service.tables.reading import open_table
from worker.sizing import size

Item = TypeVar("Item")


def size_one(
    file: Path,
    index: int | None,
    outs: list[Path],
    url: str | None,
    catalogue: str | None,
    *,
    as_json: bool,
) -> bool:
    """Whether the drive passes."""
    documents = [(out, DOCUMENTS[format_of(out, list(DOCUMENTS), file)]) for out in outs]
    if index is None:
        result = _size(read_json(file), url, catalogue)
    else:
        result = _row_of_batch(file, index, url, catalogue)
    for out, document in documents:
        deliver([document.render(result)], out)
    if as_json:
        typer.echo(result.to_json())
    else:
        print_summary(result, Console(highlight=False))
    return result.verdict == "pass"


def _size(data: Any, url: str | None, catalogue: str | None) -> DesignResult:
    overrides = catalogue and isinstance(data, dict)
    if url:
        client = Client(url)
        if overrides:
            data["catalogue"] = remote_catalogue(client, catalogue)
        return client.size(data)
    catalogues = LocalCatalogues(catalogue)
    if overrides:
        data["catalogue"] = catalogues.default
    request = parse_request(data)
    return size(request, catalogues.require(request.catalogue))


def _row_of_batch(file: Path, index: int, url: str | None, catalogue: str | None) -> DesignResult:
    with on_disk(file) as path:
        if holds_results(path):
            if catalogue or url:
                raise CommandError("A stored result is not sized again. Use `recalculate`.")
            # By its own index, since the file may be filtered.
            start = b'{"index":%d,' % index
            lines = (each for each in numbered_lines(path) if each[1].startswith(start))
            return stored_row(*_first(lines, index)).sized()
        with open_table(path, read_options(Source(file))) as table:
            # To the end, since a fault of the whole file may show only there.
            rows = [row for at, row in enumerate(table.rows) if at == index]
    row = _first(rows, index)
    if row.problem:
        raise ProblemError(Problem.model_validate(row.problem))
    return _size(row.fields, url, catalogue)


def _first(found: Iterable[Item], index: int) -> Item:
    for item in found:
        return item
    raise CommandError(f"The file has no row with the index {index}.")
