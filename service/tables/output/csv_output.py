"""Writes CSV as Excel does.

The csv module looks at each character and each empty cell, which takes longer than all else in a
download. Here a column's numbers are formatted in one call, and each of its texts once.
"""

import codecs
import re
from collections.abc import Iterable, Sequence
from types import NoneType

from msgspec.json import encode

from service.tables.output.layouts import Column, Value, is_empty, joined
from service.tables.output.seals import FORMULA

# With the option decimal=comma, 1.125 would be read back as more than a thousand.
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_THREE_DECIMALS = re.compile(rb"\.[0-9]{3}[,\]]")


def csv_header(names: Sequence[str]) -> bytes:
    # The mark makes Excel read the file as UTF-8.
    return codecs.BOM_UTF8 + f"{','.join(map(_cell, names))}\r\n".encode()


def csv_rows(columns: Sequence[Column]) -> bytes:
    return "\r\n".join([*joined(columns, _cells, ","), ""]).encode()


def unambiguous(column: Column) -> Column:
    """
    >>> unambiguous([1.125, 0.125, 1.25, None])
    ['1.1250', 0.125, 1.25, None]
    """
    if is_empty(column) or not _THREE_DECIMALS.search(encode(column)):
        return column
    return [
        f"{value}0" if type(value) is float and _LIKE_THOUSANDS.fullmatch(str(value)) else value
        for value in column
    ]


def _cells(column: Column) -> Iterable[str]:
    if not isinstance(column[0], str):
        numbers = encode(column).decode()[1:-1]
        # JSON and Python differ only in when and how they write an exponent.
        if not ('"' in numbers or "e" in numbers or "0.0000" in numbers):
            return numbers.replace("null", "").split(",")
    distinct = set(column)
    if not set(map(type, distinct)) <= {str, NoneType}:
        return map(_cell, column)  # A set takes 1 and 1.0 for the same.
    cells = {value: _cell(value) for value in distinct}
    return map(cells.__getitem__, column)


def _cell(value: Value) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if FORMULA.match(value):
        value = f"'{value}"
    if "," in value or '"' in value or "\n" in value or "\r" in value:
        return '"' + value.replace('"', '""') + '"'
    return value
