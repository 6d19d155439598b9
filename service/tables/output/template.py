"""A table to fill in, with an example."""

import io
import json
from collections.abc import Sequence
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo
from xlsxwriter import Workbook

from schemas.examples import EXAMPLES
from schemas.requests import REQUEST_MODELS, ApplicationName
from service.tables.output.csv_output import csv_header, csv_rows
from service.tables.output.layouts import Value
from service.tables.output.xlsx_book import HEADER_STYLE, ROWS_PER_SHEET, print_a_page_wide
from worker.catalogue.builtin import builtin_catalogue

TemplateFormat = Literal["csv", "xlsx"]

# The example is sized like any row, so its results have to say what it is.
EXAMPLE_REFERENCE = "EXAMPLE, not your drive"

_REQUIRED = {
    "power": ("power_kw", "speed_rpm", "centre_distance_mm"),
    "conveyor": ("application", "mass_kg", "friction", "belt_speed_m_s", "centre_distance_mm"),
    "linear": ("application", "mass_kg", "belt_speed_m_s", "centre_distance_mm"),
    "layout": ("application", "speed_rpm", "pulleys"),
}
# These columns come next after the required ones, since most drives give them.
_USUAL = (
    *("belt", "driver_teeth", "driven_teeth", "startup_factor", "service_factor", "profile"),
    *("family", "acceleration_m_s2", "friction", "power_kw", "torque_nm", "width_mm"),
    *("stroke_mm", "gearbox_ratio", "efficiency"),
    *("belt_length_mm", "material", "duty", "driver_shaft_mm", "driven_shaft_mm"),
)
_EXAMPLE_OF = {
    "power": {"power_kw": 3, "speed_rpm": 1450, "centre_distance_mm": 350}
    | {"driver_teeth": 25, "driven_teeth": 50, "startup_factor": 2},
    "conveyor": EXAMPLES["conveyor"],
    "linear": EXAMPLES["linear"],
    "layout": EXAMPLES["layout"],
}
# The command and the reader set these.
_NO_COLUMN = ("task", "unconfirmed_columns", "either_drives")
# The example leaves these empty, since a user who writes over it could overlook them.
_NOT_IN_THE_EXAMPLE = ("belts", "process_force_n")
# These also take what is not listed: a number, or a name from the user's own catalogue.
_OPEN_LISTS = ("profile", "family", "friction")
_REQUIRED_STYLE = HEADER_STYLE | {"bg_color": "#9C3A00"}
_EXAMPLE_STYLE = {"italic": True, "font_color": "#566370", "bg_color": "#FFF8E6"}
_LISTS = "Lists"


def template(application: ApplicationName, format_: TemplateFormat) -> list[bytes]:
    fields, required = REQUEST_MODELS[application].model_fields, _REQUIRED[application]
    usual = (name for name in _USUAL if name in fields)
    names = list(dict.fromkeys(["reference", *required, *usual, *fields]))
    names = [name for name in names if name not in _NO_COLUMN]
    example = _example(application, names)
    if format_ == "csv":
        return [csv_header(names), csv_rows([[value] for value in example])]

    content = io.BytesIO()
    with Workbook(content, {"constant_memory": True}) as book:
        drives, guide = book.add_worksheet("Drives"), book.add_worksheet("Columns")
        header, needed = book.add_format(HEADER_STYLE), book.add_format(_REQUIRED_STYLE)
        styles = [needed if name in required else header for name in names]
        meanings = [_meaning(fields[name], application) for name in names]
        # The column is text, so that a reference keeps its leading zeros.
        as_text = book.add_format({"num_format": "@"})
        for column, name in enumerate(names):
            width = {"reference": 25, "belt": 18, "pulleys": 40}.get(name, max(len(name) + 3, 12))
            drives.set_column(column, column, width, as_text if name == "reference" else None)
            drives.write_string(0, column, name, styles[column])
        drives.write_row(1, 0, example, book.add_format(_EXAMPLE_STYLE | {"align": "left"}))
        drives.freeze_panes(1, 1)
        _add_drop_downs(book, drives, {name: _choices(name, fields[name]) for name in names})
        _write_guide(book, guide, list(zip(names, meanings, styles, strict=True)))
    return [content.getvalue()]


def _example(application: str, names: Sequence[str]) -> list[Value]:
    example = _EXAMPLE_OF[application] | {"reference": EXAMPLE_REFERENCE}
    values = (None if name in _NOT_IN_THE_EXAMPLE else example.get(name) for name in names)
    return [json.dumps(value) if isinstance(value, list) else value for value in values]


def _meaning(field: FieldInfo, application: str) -> str:
    meaning = field.description or f"Write {application}. Empty means power."
    return " ".join(meaning.replace("`", "").split())


def _choices(name: str, field: FieldInfo) -> list[str]:
    if name in ("profile", "family"):
        specs = (belt.spec for belt in builtin_catalogue().belts.values())
        return list(dict.fromkeys(getattr(spec, name) for spec in specs))
    return _words_of(field.annotation)


def _words_of(annotation: object) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(map(str, get_args(annotation)))
    if annotation is bool:
        return ["yes", "no"]
    return [word for part in get_args(annotation) for word in _words_of(part)]


def _add_drop_downs(book: Any, drives: Any, choices: dict[str, list[str]]) -> None:
    """The words stand on a sheet, since a list within the rule holds only 255 characters."""
    lists, top = book.add_worksheet(_LISTS), 0
    lists.hide()
    for column, (name, words) in enumerate(choices.items()):
        if words:
            lists.write_column(top, 0, words)
            rule = {
                "validate": "list",
                "source": f"={_LISTS}!$A${top + 1}:$A${top + len(words)}",
                "show_error": name not in _OPEN_LISTS,
            }
            drives.data_validation(1, column, ROWS_PER_SHEET, column, rule)
            top += len(words)


def _write_guide(book: Any, guide: Any, columns: Sequence[tuple[str, str, Any]]) -> None:
    guide.set_column(0, 0, 28)
    guide.set_column(1, 1, 110, book.add_format({"text_wrap": True}))
    how = (
        "Meaning. Write over the example, or delete it. A brown column is required, unless another "
        "stands in for it. Elsewhere an empty cell is chosen, or takes its default."
    )
    guide.write_row(0, 0, ("Column", how), book.add_format(HEADER_STYLE))
    for row, (name, meaning, style) in enumerate(columns, 1):
        guide.write_string(row, 0, name, style)
        guide.write_string(row, 1, meaning)
    print_a_page_wide(guide)
