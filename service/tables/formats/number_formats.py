"""Reads a number as its format shows it: a date, leading zeros, a percentage, or with a unit."""

import operator
import re
from datetime import datetime
from functools import lru_cache
from typing import Literal, NamedTuple

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from service.tables.meaning.units import quantities_of
from service.tables.model import Cell, Shown, text_of

# Quoted, escaped or currency text, and then what shows nothing: padding, colours, conditions.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]')
_SECTION = re.compile(r'((?:"[^"]*"|[\\_*].|[^;])*);')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
# Each comma that no digit follows divides by a thousand.
_SCALING = re.compile(r"[0#?]\.?(,+)(?![,0#?])")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
    "<>": operator.ne,
}


class _Section(NamedTuple):
    style: Literal["date", "zeros", "percent", "plain"]
    unit: str
    divisor: float
    digits: int
    condition: tuple[str, float] | None

    def applies_to(self, number: float) -> bool:
        return not self.condition or _COMPARISONS[self.condition[0]](number, self.condition[1])


def formatted(number: float, code: str, *, from_1904: bool = False) -> Cell:
    sections = _sections(code)
    section = next((each for each in sections if each.applies_to(number)), None)
    if section is None:
        return number
    if section.style == "date" and 0 <= number < 2_900_000:
        moment = from_excel(number, MAC_EPOCH if from_1904 else WINDOWS_EPOCH)
        is_day = isinstance(moment, datetime) and number.is_integer()
        return Shown(str(moment.date() if is_day else moment))
    if section.style == "zeros" and number.is_integer():
        return Shown(f"{number:0{section.digits}.0f}", number)
    if section.style == "percent":
        return percentage(number)
    return with_unit(number, section.unit, section.divisor)


def percentage(fraction: float) -> Shown:
    return Shown(f"{text_of(round(100 * fraction, 10))}%", fraction, "%")


def with_unit(number: float, unit: str, divisor: float = 1) -> Cell:
    shown = number / divisor
    if unit == "%":  # As mere text, the sign does not multiply by a hundred.
        return percentage(shown / 100)
    text = f"{text_of(shown)} {unit}".strip()
    if divisor != 1 and not (unit and quantities_of(unit)):
        # Either figure could be the one in the column's unit, so this must not read as a number.
        return f"{text_of(number)} shown as {text}"
    return Shown(text, shown, unit) if unit else number


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    return [_section(part) for part in _SECTION.findall(f"{code[:255]};")[:3]]


def _section(code: str) -> _Section:
    bare = _LITERAL.sub("", code)
    style: Literal["date", "zeros", "percent", "plain"] = "plain"
    if is_date_format(code):
        style = "date"
    elif len(code) > 1 and not code.strip("0"):
        style = "zeros"
    elif "%" in bare:
        style = "percent"
    condition = _CONDITION.search(code)
    return _Section(
        style,
        unit="".join(map("".join, _LITERAL.findall(code))).strip(),
        divisor=1000.0 ** sum(map(len, _SCALING.findall(bare))),
        digits=len(code),
        condition=(condition[1], float(condition[2])) if condition else None,
    )
