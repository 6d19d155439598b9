"""The words of `words.toml`, and how a header or a description is searched for them."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path

from service.tables.meaning.headers import MOST_HEADER_CHARACTERS
from service.tables.meaning.vocabulary import key_of, words_of

_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_RANKS = {
    job: {key_of(name): rank for rank, name in reversed(list(enumerate(names)))}
    for job, names in _DATA["headers"].items()
}
_FIGURES = re.compile(r"\d+")
_BRACKETED = re.compile(r"[(\[].*[)\]]\s*$")


def _pattern_of(entry: str) -> str:
    """Chinese is written without spaces, so its words count wherever they stand."""
    plain = " ".join(words_of(entry))
    if re.search("[\u4e00-\u9fff]", plain):
        return plain
    before, after = ("[a-z]*" * (end == "*") for end in (entry[0], entry[-1]))
    return f"(?<![a-zł]){before}{plain}{after}(?![a-zł])"


_PARTS = {
    kind: re.compile("|".join(map(_pattern_of, sorted(entries, key=len, reverse=True))))
    for kind, entries in _DATA["parts"].items()
}


@lru_cache(maxsize=2048)
def _header_key(header: str) -> str:
    return key_of(_BRACKETED.sub("", header[:MOST_HEADER_CHARACTERS]))


def rank_as(job: str, header: str) -> int | None:
    """The place of the header among the words for this job, or None if it is not one of them.

    >>> rank_as("quantity", "QTY."), rank_as("quantity", "Price")
    (0, None)
    """
    return _RANKS[job].get(_header_key(header))


def kinds_in(text: str) -> frozenset[str]:
    """The lists of `[parts]` from which the text has a word.

    >>> sorted(kinds_in("Poulie motrice")), sorted(kinds_in("电机支架"))
    (['driver', 'pulley'], ['accessory', 'driver', 'motor'])
    """
    # Many lines differ only in their figures, so they share one search.
    return _kinds_in(_FIGURES.sub("0", text))


@lru_cache(maxsize=8192)
def _kinds_in(text: str) -> frozenset[str]:
    plain = " ".join(words_of(text))
    return frozenset(kind for kind, pattern in _PARTS.items() if pattern.search(plain))
