"""Finds where a company's own cell says how a drive is built."""

from collections.abc import Mapping
from functools import lru_cache
from string import digits
from typing import Any

from service.tables.meaning.headers import MOST_HEADER_CHARACTERS
from service.tables.meaning.vocabulary import BUILD, DATA, key_of, words_of

_FILLERS = BUILD["fillers"] | {""}
_HEADERS = BUILD["headers"] | BUILD["arrangement_headers"]
# In a check, the field of which each of these cells speaks. Every cell is looked up, so as it is.
_AS_BUILT = {
    spelling: field
    for field, words in (
        ("gearbox_ratio", DATA["build"]["gearbox_ratio"]),
        ("construction", ["welded", *DATA["cell_words"]["construction"]["welded"]]),
    )
    for word in words
    for spelling in (word.lower(), key_of(word))
}


def unstated_build(header: str, text: str, fields: Mapping[str, Any]) -> str | None:
    """The field that a cell such as "vertical" speaks of, if the row is sized as if it did not."""
    field = _AS_BUILT.get(text.lower())
    if field and field not in fields and fields.get("task") == "check":
        return field
    application = fields.get("application")
    if application not in ("conveyor", "linear"):
        return None
    words = _telling_words(header, text[:MOST_HEADER_CHARACTERS])
    if words & BUILD["omega"] and application == "linear" and "arrangement" not in fields:
        return "arrangement"
    has_weight = "mass_kg" in fields or "line_load_kg_m" in fields
    is_taken_as_level = not ("incline_deg" in fields or fields.get("geometry_only"))
    return (
        "incline_deg" if words & BUILD["not_level"] and has_weight and is_taken_as_level else None
    )


@lru_cache(maxsize=4096)
def _telling_words(header: str, text: str) -> frozenset[str]:
    """A description, such as "Vertical bagger, infeed", has none."""
    named, words = words_of(header[:MOST_HEADER_CHARACTERS]), frozenset(words_of(text))
    if BUILD["other_things"].intersection(named):
        return frozenset()
    if words and words <= BUILD["yes"]:
        words = frozenset(named)
    # Omega is also a make of belt.
    is_of_a_belt = BUILD["of_a_belt"].intersection((*named, *words))
    telling = words & (BUILD["not_level"] if is_of_a_belt else BUILD["omega"] | BUILD["not_level"])
    is_plain = all(word.rstrip(digits) in _FILLERS for word in words - telling)
    return telling if is_plain or _HEADERS.intersection(named) else frozenset()
