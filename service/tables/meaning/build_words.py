"""Finds where a company's own cell says how a drive is built."""

from collections.abc import Mapping
from functools import lru_cache
from string import digits
from typing import Any

from service.tables.meaning.headers import MOST_HEADER_CHARACTERS
from service.tables.meaning.vocabulary import BUILD, CELL_WORDS, key_of, words_of

_FILLERS = BUILD["fillers"] | {""}
_HEADERS = BUILD["headers"] | BUILD["arrangement_headers"]
_AS_BUILT = dict.fromkeys(BUILD["gearbox_ratio"], "gearbox_ratio")
_AS_BUILT |= {
    key: "construction" for key, to in CELL_WORDS["construction"].items() if to == "welded"
}
_MOST_CHARACTERS_IN_A_WORD = 20


def unstated_build(header: str, text: str, fields: Mapping[str, Any]) -> str | None:
    """The field that a cell such as "vertical" speaks of, if the row is sized as if it did not."""
    if "task" in fields and len(text) <= _MOST_CHARACTERS_IN_A_WORD:
        field = _as_built(text)
        if field and field not in fields and fields["task"] == "check":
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
def _as_built(text: str) -> str | None:
    return None if text[-1].isdigit() else _AS_BUILT.get(key_of(text))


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
