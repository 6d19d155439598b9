"""`beltsizer size`."""

from pathlib import Path

import typer
from rich.console import Console

from schemas.results import DesignResult
from schemas.validation import parse_request
from service.cli.client import Client
from service.cli.files import LocalCatalogues, read_json, remote_catalogue
from service.cli.summary import print_summary
from worker.sizing import size


def size_one(file: Path, url: str | None, catalogue: str | None, *, as_json: bool) -> bool:
    """Whether the drive passes."""
    result = _result(file, url, catalogue)
    if as_json:
        typer.echo(result.to_json())
    else:
        print_summary(result, Console(highlight=False))
    return result.verdict == "pass"


def _result(file: Path, url: str | None, catalogue: str | None) -> DesignResult:
    data = read_json(file)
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
