"""Finds the figures that stand outside the input columns: in a title block, footer or remark."""

import re
from collections.abc import Callable, Iterator, Sequence

from openpyxl.utils import get_column_letter

from service.tables.meaning import vocabulary
from service.tables.meaning.evidence import is_written_like_a_factor, sign_of
from service.tables.meaning.headers import (
    MOST_HEADER_CHARACTERS,
    hints_at_a_load,
    is_load_unit,
    meaning_of,
    names_a_load,
)
from service.tables.meaning.headings import Heading, unbracketed
from service.tables.meaning.units import quantities_of
from service.tables.meaning.vocabulary import words_of
from service.tables.meaning.worded_factors import factors_in_rows
from service.tables.model import MOST_COLUMNS, Cell, GridRow, text_of
from service.tables.rows.cells import takes_numbers

# No check of strength rests on these, so a title block may state them.
_NO_LOAD = ("pitch_mm", "efficiency", "gearbox_ratio")
_LABELLED = re.compile(
    r"([^\W\d][^:=;,]*?)\s*[:=\s]\s*(\d+(?:[.,]\d+)*)(?![\w-])(?=\s*([^\s;,()]*))"
)
_STATES_A_FIGURE = re.compile("[:=]|fa[ckt]t|SF")
_START = re.compile(r"\b(?:start(?:up|ing)?|anlauf|démarrage|spunto)$", re.IGNORECASE)


def figures_in_title(
    rows: Sequence[GridRow], is_in_every_drive: Callable[[str], bool]
) -> list[Heading]:
    """Those that could be an input."""
    return _with_worded(list(_figures_in(rows)), rows, is_in_every_drive)


def surcharges_in_footer(
    rows: Sequence[GridRow], is_in_every_drive: Callable[[str], bool]
) -> list[Heading]:
    figures = [each for each in _figures_in(rows) if surcharge_named(each.names[0])]
    return _with_worded(figures, rows, is_in_every_drive)


def _figures_in(rows: Sequence[GridRow]) -> Iterator[Heading]:
    by_number = {row.number: row.cells[:MOST_COLUMNS] for row in rows}
    for number, cells in by_number.items():
        label = ""
        for place, cell in enumerate(cells):
            text, sign = text_of(cell)[:MOST_HEADER_CHARACTERS], sign_of(cell)
            found: list[tuple[str, Cell]] = []
            units: tuple[str, ...] = ()
            if sign.kind == "number" or sign.lacks_its_value:
                over = "".join(map(text_of, by_number.get(number - 1, [])[place : place + 1]))
                names = [name for name in (label, over) if _labels_an_input(name)]
                after = unbracketed("".join(map(text_of, cells[place + 1 : place + 2])))
                units = (after,) if quantities_of(after) else ()
                if names or any(map(is_load_unit, (sign.unit, *units))):
                    found = [((names or [label])[0], cell)] if not is_total(label) else []
            elif sign.kind in ("belt", "mention"):
                found = [(label or "Belt", cell)]
            elif text:
                found, label = list(figures_in_text(text)), text
            for name, figure in found:
                name = name.strip(" :=")
                header = f"{name} {_cell_named(number, place)}".strip()
                yield Heading(header, (name,), (), units, figure)
                label = ""


def _with_worded(
    figures: list[Heading], rows: Sequence[GridRow], is_in_every_drive: Callable[[str], bool]
) -> list[Heading]:
    """Adds the factors and starts without a plain number. A note on a filled column is none."""
    worded = []
    for number, place, factor in factors_in_rows(rows):
        cell = _cell_named(number, place)
        in_cell = (text_of(each.figure or 0.0) for each in figures if each.header.endswith(cell))
        is_found = any(text.split()[0] in factor.value for text in in_cell)
        if not is_found and (factor.is_amount or not is_in_every_drive(factor.field)):
            worded.append(Heading(f"{factor.name} {cell}", (factor.name,), figure=factor.value))
    return figures + worded


def _cell_named(number: int, place: int) -> str:
    return f"(cell {get_column_letter(place + 1)}{number})"


def figures_in_text(text: str) -> Iterator[tuple[str, Cell]]:
    """As in "All drives: service factor 1.8"."""
    for label, number, unit in _LABELLED.findall(text):
        has_unit = bool(quantities_of(unit)) and unit != "in"
        if _START.search(label) and (unit in ("x", "×") or "nm" in quantities_of(unit)):
            yield ("Start torque", f"{number} {unit}") if has_unit else ("Start factor", number)
        # "Load 3" and "Power 2" may be the names of machines.
        elif has_unit or _STATES_A_FIGURE.search(text) or is_written_like_a_factor(number):
            words = label.split()
            endings = (" ".join(words[-count:]) for count in (4, 3, 2, 1))
            name = next((each for each in endings if len(each) > 1 and meaning_of(each)), label)
            if _labels_an_input(name) and not is_total(label):
                yield name, f"{number} {unit}" if has_unit else number


def surcharge_named(label: str) -> str | None:
    """The field, if the label names a factor or a start, which add to the running load."""
    meaning = meaning_of(label)
    field = meaning.fields[0] if meaning else None
    return field if field in vocabulary.SURCHARGE_FIELDS else None


def _labels_an_input(label: str) -> bool:
    if meaning := meaning_of(label.strip(" :=")):
        field = meaning.fields[0]
        is_a_mere_span = field == "measured_span_mm" and meaning.basis == "two_meanings"
        return takes_numbers(field) and field not in _NO_LOAD and not is_a_mere_span
    return names_a_load(label) or hints_at_a_load(label)


def is_total(text: str) -> bool:
    words = words_of(text[:MOST_HEADER_CHARACTERS])
    return bool(vocabulary.TOTALS.intersection(("".join(words[:1]), "".join(words[:2]))))
