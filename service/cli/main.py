"""The commands. Each imports what it needs when it runs, so that the others start quickly."""

from pathlib import Path
from typing import Annotated

import typer

from schemas.version import VERSION
from service.cli.exits import bad_input_exits

app = typer.Typer(
    help="Sizes toothed belt drives.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

Port = Annotated[int | None, typer.Option(min=0, max=65535, help="Default 8000; 0 takes any.")]
Url = Annotated[
    str | None,
    typer.Option(help="Work through this service, with the key in BELTSIZER_API_KEY."),
]
CatalogueOption = Annotated[
    str | None, typer.Option(help="A catalogue file; with --url, also the ID of an upload.")
]


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"beltsizer {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None: ...


@app.command()
def serve(
    port: Port = None,
    data_dir: Annotated[Path | None, typer.Option(help="Where the jobs are kept.")] = None,
    example: Annotated[bool, typer.Option(help="Size the roller-table example first.")] = False,
) -> None:
    """Run the gateway, the workers and an embedded Redis together, on loopback."""
    from service.cli.serve import run_all

    with bad_input_exits():
        run_all(port, data_dir, example=example)


@app.command()
def gateway(port: Port = None) -> None:
    """Run the HTTP gateway alone, on BELTSIZER_REDIS_URL."""
    from service.cli.roles import gateway_role

    with bad_input_exits():
        gateway_role(port)


@app.command()
def worker() -> None:
    """Run a Celery worker alone, on BELTSIZER_REDIS_URL."""
    from service.cli.roles import worker_role

    with bad_input_exits():
        raise typer.Exit(worker_role())


@app.command()
def size(
    file: Annotated[Path, typer.Argument(help="A design request in JSON; - for standard input.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the result document.")] = False,
    url: Url = None,
    catalogue: CatalogueOption = None,
) -> None:
    """Size or verify one drive. Exit 0: pass; 1: fail or incomplete; 2: bad input."""
    from service.cli.size import size_one

    with bad_input_exits(as_json=as_json):
        passed = size_one(file, url, catalogue, as_json=as_json)
    raise typer.Exit(0 if passed else 1)
