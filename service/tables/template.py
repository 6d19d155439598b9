"""An empty table to fill in."""

from collections.abc import Iterator
from typing import Any, Literal

from schemas.requests import REQUEST_MODELS, ApplicationName
from service.tables.writing import csv_blocks
from service.tables.xlsx_output import HEADER_STYLE, built

# What most drives need comes first.
_FIRST = (
    *("reference", "application", "profile", "family", "driver_teeth", "driven_teeth"),
    *("centre_distance_mm", "speed_rpm", "power_kw", "torque_nm", "startup_factor", "mass_kg"),
    *("friction", "belt_speed_m_s", "width_mm", "belt_length_mm"),
)


def template(application: ApplicationName, format_: Literal["csv", "xlsx"]) -> Iterator[bytes]:
    fields = REQUEST_MODELS[application].model_fields
    names = list(dict.fromkeys([*(name for name in _FIRST if name in fields), *fields]))
    if format_ == "csv":
        return csv_blocks(names, iter(()))

    def fill(book: Any) -> None:
        header, as_text = book.add_format(HEADER_STYLE), book.add_format({"num_format": "@"})
        drives, guide = book.add_worksheet("Drives"), book.add_worksheet("Columns")
        for column, name in enumerate(names):
            # As text, so that a reference keeps its leading zeros.
            drives.set_column(
                column, column, len(name) + 4, as_text if name == "reference" else None
            )
        drives.write_row(0, 0, names, header)
        drives.freeze_panes(1, 1)
        guide.set_column(0, 0, 28)
        guide.set_column(1, 1, 110, book.add_format({"text_wrap": True}))
        guide.write_row(
            0, 0, ("Column", "Meaning. An empty cell is chosen, or takes its default."), header
        )
        for row, name in enumerate(names, 1):
            meaning = fields[name].description or f"Write {application}. Empty means power."
            guide.write_row(row, 0, (name, " ".join(meaning.replace("`", "").split())))

    return built(fill)
