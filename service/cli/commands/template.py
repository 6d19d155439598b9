"""`beltsizer template`."""

from pathlib import Path

from schemas.requests import ApplicationName
from service.cli.commands.files import require_new
from service.cli.commands.output import deliver, format_of
from service.tables.output.template import TemplateFormat, template


def write_table_template(application: ApplicationName, out: Path) -> None:
    format_: TemplateFormat = format_of(out, ("xlsx", "csv"))
    require_new(out)
    deliver(template(application, format_), out)
