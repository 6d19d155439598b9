"""`beltsizer template`."""

from pathlib import Path

from schemas.requests import ApplicationName
from service.cli.commands.files import require_new
from service.cli.commands.output import deliver, format_of
from service.tables.output.template import template


def write_table_template(application: ApplicationName, out: Path) -> None:
    is_csv = format_of(out, ("xlsx", "csv")) == "csv"
    require_new(out)
    deliver(template(application, "csv" if is_csv else "xlsx"), out)
