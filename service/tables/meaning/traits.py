"""Takes a header apart into what it speaks of, by the words of `traits.toml`."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from service.tables.meaning.headers import MOST_HEADER_CHARACTERS, units_in
from service.tables.meaning.units import quantities_of
from service.tables.meaning.vocabulary import key_of, words_of
from service.tables.model import narrowed

_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
REFERENCES: list[str] = [key_of(name) for name in _DATA["cells"]["references"]]
OTHER_DRIVES = frozenset(map(key_of, _DATA["cells"]["other_drives"]))
NO_DRIVES = frozenset(map(key_of, _DATA["cells"]["no_drives"]))

_TRAITS: dict[str, set[str]] = {}
for _trait, _words in _DATA["traits"].items():
    for _word in _words:
        _TRAITS.setdefault(key_of(_word), set()).add(_trait)
# Shorter parts would be found by chance within other words. A Chinese sign is a word in itself.
_PARTS = sorted((key for key in _TRAITS if len(key) > 2 or key >= "一"), key=len, reverse=True)
# A plural or a joining letter may follow a part.
_PART = re.compile(f"({'|'.join(_PARTS)})")
_JOINS = ("", "s", "n", "en", "es")
_LONG_PART = 6
_NAMED_BY_UNIT = {"kw": "power", "nm": "torque", "rpm": "speed"}


class Traits(NamedTuple):
    # In the header's order.
    names: tuple[str, ...]
    # Whether every word of the header is known.
    is_whole: bool

    def has(self, *names: str) -> bool:
        """Whether it has any of them."""
        return any(name in self.names for name in names)

    def has_only(self, *names: str) -> bool:
        return self.is_whole and all(name in names for name in self.names)


@lru_cache(maxsize=4096)
def traits_of(header: str) -> Traits:
    """
    >>> traits_of("Zähnezahl Abtriebsscheibe"), traits_of("Fan kW").names
    (Traits(names=('teeth', 'driven', 'pulley'), is_whole=True), ('power',))
    """
    text, names, is_whole = narrowed(header[:MOST_HEADER_CHARACTERS]), list[str](), True
    for unit in filter(quantities_of, units_in(text)):
        text = " ".join(text.rsplit(unit, 1))
        kinds = quantities_of(unit) if len(unit) > 1 else ()
        names += [name for kind, name in _NAMED_BY_UNIT.items() if kind in kinds]
    # As in "n Motor". Elsewhere, an N is more often a number, as in P/N.
    text = re.sub(r"^n[ _]", "speed ", text)
    found = []
    for word in words_of(re.sub(r"(?<=\D)(?=\d)", " ", text)):
        parts, is_known = _parts_of(word)
        found += [trait for part in parts for trait in sorted(_TRAITS[part])]
        is_whole &= is_known
    return Traits(tuple(name for name in (*found, *names) if name != "filler"), is_whole)


def _parts_of(word: str) -> tuple[list[str], bool]:
    """Gives the known parts of a word, and whether they make up all of it."""
    if word in _TRAITS:
        return [word], True
    pieces = _PART.split(word)
    parts, rests = pieces[1::2], pieces[::2]
    if parts and not rests[0] and all(rest in _JOINS for rest in rests):
        return parts, True
    return [part for part in parts if len(part) >= _LONG_PART or part >= "一"], False
