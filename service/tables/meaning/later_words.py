"""Keeps a batch's results the same when the vocabulary learns one of its carried headers."""

from collections.abc import Sequence

from service.tables.meaning.candidates import RUNNING_LOADS, Candidate
from service.tables.meaning.vocabulary import LATER_WORDS, MAY_REPEAT

_LOADS = MAY_REPEAT | {"incline_deg", "friction", "hours_per_day"}
_SPEEDS = frozenset(("speed_rpm", "motor_speed_rpm", "belt_speed_m_s"))
_NEEDED = (_SPEEDS, RUNNING_LOADS | {"mass_kg", "line_load_kg_m"})


def set_later_words_aside(candidates: Sequence[Candidate]) -> bool:
    """Tells whether it set any aside. A load that no other column gives is never left out."""
    later = [
        each
        for each in candidates
        if each.meaning and each.meaning.key in LATER_WORDS and not each.column.told
    ]
    given = {each.likely_field for each in candidates if each not in later and _is_filled(each)}
    if given & RUNNING_LOADS:
        given |= RUNNING_LOADS
    for each in later:
        # With its unit, a width is plainly one, and a wider belt must not pass in its place.
        has_unit = bool(each.units or each.cells.units) and bool(each.fitting(each.fields))
        telling = _LOADS | {"width_mm"} if has_unit else _LOADS
        if not (each.cells.may_hold_numbers and telling.intersection(each.fields) - given):
            each.meaning, each.fields, each.is_set_aside = None, (), True
    return any(each.is_set_aside for each in later)


def _is_filled(each: Candidate) -> bool:
    return len(each.cells.texts) == len(each.cells.by_row)


def can_be_sized(candidates: Sequence[Candidate]) -> bool:
    given = {each.column.field for each in candidates}
    is_whole = "geometry_only" in given or all(given & fields for fields in _NEEDED)
    return is_whole and not any(each.column.fault for each in candidates)
