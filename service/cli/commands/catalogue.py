"""The `catalogue` command."""

from pathlib import Path

from service.catalogues import blank_data_sheet, workbook_of
from service.cli.commands.files import LocalCatalogues, require_new
from service.cli.commands.output import deliver, format_of
from service.cli.exits import CommandError, complain


def write_catalogue(file: str | None, out: Path | None) -> None:
    kind = format_of(out, ("json", "xlsx"), *([Path(file)] if file else []))
    catalogue = LocalCatalogues(file).chosen
    if kind == "xlsx":
        deliver([workbook_of(catalogue.document)], out)
    else:
        text = catalogue.document.model_dump_json(indent=1, exclude_none=True)
        deliver([text.encode(), b"\n"], out)
    for belt in catalogue.belts.values():
        for doubt in belt.doubts:
            complain(
                f"Note: {belt.name} cannot pass until its {doubt.figure} is corrected, or "
                f"high_ratings_confirmed is set. {doubt.likely_slip}"
            )


def write_template(file: str | None, out: Path | None) -> None:
    if file or out is None:
        raise CommandError("--template takes no catalogue, and needs a file: -o belt.xlsx.")
    format_of(out, ("xlsx",))
    require_new(out)
    deliver([blank_data_sheet()], out)
