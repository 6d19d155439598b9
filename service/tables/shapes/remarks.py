"""Puts several texts into one cell, so that the guards on remarks still see what matters."""

from collections.abc import Iterable

from service.tables.meaning.evidence import has_a_load
from service.tables.rows.row_rules import surcharges_in

_MOST_CHARACTERS = 2000


def in_one_cell(texts: Iterable[str]) -> str:
    """The guards read only the start of a long cell, so factors and loads go first.

    >>> in_one_cell(["Screw", "", "SF 2.0", "Screw"])
    'SF 2.0; Screw'
    """
    distinct = list(dict.fromkeys(filter(None, texts)))
    if len(distinct) > 1:
        distinct.sort(key=lambda text: (not surcharges_in(text), not has_a_load(text)))
    length = 0
    for count, text in enumerate(distinct):
        length += len(text)
        if count and length > _MOST_CHARACTERS:
            return "; ".join([*distinct[:count], f"and {len(distinct) - count:,} more"])
    return "; ".join(distinct)
