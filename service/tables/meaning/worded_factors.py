"""Finds a factor or a start that is named with no plain number, as in "Service factor: two"."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from service.tables.meaning import vocabulary
from service.tables.meaning.evidence import sign_of
from service.tables.meaning.headers import MOST_HEADER_CHARACTERS, meaning_of
from service.tables.meaning.vocabulary import key_of, words_of
from service.tables.model import MOST_COLUMNS, Cell, GridRow, text_of

_WORD = re.compile(r"[^\W\d_][^\W_]*")
_key_of_word = lru_cache(maxsize=4096)(key_of)
_BEGINNINGS = {key[:end] for key in vocabulary.SURCHARGES for end in range(1, len(key) + 1)}
_AFTER_A_NAME = re.compile(
    r"""
    # A unit or a symbol in brackets, or a scope such as "for all drives", is part of the label.
    (?:(?:\s*[(\[][^()\[\]]*[)\]] | ,?\s+(?i:for|all|alle|für|pour|per|used)\b[a-zA-Z\ ]{0,30})
       (?=\s*(?:[:=]|$)))?
    \s*([:=]|(?<=\s)[-–](?=\s)|)
    ([^;|\n]*)
    """,
    re.VERBOSE,
)
# Any other name, such as MA, Peak or Start, may be a person's initials or head a date.
_SURE_NAME = re.compile("^sf$|fa[ckt]t|coeffic|torque|moment|couple|coppia")
_TIMES = "(?:x|×|fach|mal|times|fold|fois|volte)"
_AMOUNT_WORD = f"(?:{'|'.join(sorted(vocabulary.AMOUNTS))})"
_AMOUNT_IN_WORDS = re.compile(rf"{_AMOUNT_WORD}(?: ?{_TIMES}\b.*)?")
_AMOUNT_IN_DIGITS = re.compile(
    rf"[1-4][.,]\d\d?(?![.,]?\d|\.)|\d[ -]?{_TIMES}(?! ?\w*\d)(?![a-z])|\d+ ?k?N ?m\b|\d{{3}} ?%"
)
_FILLERS = re.compile(rf"(?:[\s~≈<>≤≥.–-]|(?i:{'|'.join(sorted(vocabulary.FILLERS))})\b)*")
ONE_DIGIT = re.compile(r"\d(?!\d)")
_NO_VALUES = vocabulary.NO_AMOUNTS | vocabulary.OWN_WORDS | vocabulary.FOOTERS
_BLANK = " _.…-–—"


class WordedFactor(NamedTuple):
    name: str
    field: str
    value: str
    # Such as "twice" or "1.5-2". Any other value may only point to the table's own column.
    is_amount: bool


def factors_in_text(text: str) -> list[WordedFactor]:
    factors = []
    for name, colon, value in _names_in(text[:MOST_HEADER_CHARACTERS]):
        if factor := _stated(name, value, is_labelled=bool(colon)):
            factors.append(factor)
    return factors


def factors_in_rows(rows: Sequence[GridRow]) -> Iterator[tuple[int, int, WordedFactor]]:
    """Each with the row and the place of its value: in its name's cell, beside it or under it."""
    by_number = {row.number: row.cells[:MOST_COLUMNS] for row in rows}
    for number, cells in by_number.items():
        for place, cell in enumerate(cells):
            text = text_of(cell)[:MOST_HEADER_CHARACTERS]
            yield from ((number, place, factor) for factor in factors_in_text(text))
            if not (name := label_in(text)):
                continue
            for row, at, is_labelled in _neighbours(by_number, number, place):
                value = by_number[row][at]
                if factor := _stated(name, text_of(value), is_labelled=is_labelled):
                    yield row, at, factor
                if factor or sign_of(value).kind == "number":
                    break


def states_a_factor(header: str, text: str) -> bool:
    """As "high" does under the header Safety factor, and "none" does not."""
    name = label_in(header[:MOST_HEADER_CHARACTERS])
    return bool(name and _stated(name, text[:MOST_HEADER_CHARACTERS], is_labelled=True))


def _names_in(text: str) -> list[tuple[str, str, str]]:
    """Each name of a factor or a start, any colon after it, and what follows."""
    keys = list(map(_key_of_word, _WORD.findall(text)))
    if _BEGINNINGS.isdisjoint(keys):
        return []
    names = []
    for first, key in enumerate(keys):
        if key in _BEGINNINGS and (count := _words_in_name(keys[first:])):
            words = list(_WORD.finditer(text))
            start, stop = words[first].start(), words[first + count - 1].end()
            if after := _AFTER_A_NAME.match(text, stop):
                names.append((text[start:stop], after[1], after[2].strip()))
    return names


def _words_in_name(keys: Sequence[str]) -> int:
    """Of the longest name that these words begin with; 0 for none."""
    longest = 0
    for count, joined in enumerate(accumulate(keys), 1):
        if joined not in _BEGINNINGS:
            break
        if joined in vocabulary.SURCHARGES:
            longest = count
    return longest


def label_in(text: str) -> str | None:
    """The name in a cell that leaves its value to another, as "Service factor c2:" does."""
    for name, _, rest in _names_in(text):
        is_alone = not rest or key_of(rest) in vocabulary.SURCHARGES
        if is_alone and (text.startswith(name) or text.endswith((":", "="))):
            return name
    return None


def _neighbours(
    rows: Mapping[int, Sequence[Cell]], number: int, place: int
) -> list[tuple[int, int, bool]]:
    """Where a label's value may stand, numbers first; with False where the next label may too."""
    own, below = (
        [at for at, cell in enumerate(rows.get(row, ())) if text_of(cell) not in ("", ":", "=")]
        for row in (number, number + 1)
    )
    found = []
    if beside := next((at for at in own if at > place), None):
        found.append((number, beside, beside == place + 1 or beside + 1 not in own))
    if place in below:
        found.append((number + 1, place, place + 1 in own or place + 1 not in below))
    return sorted(found, key=lambda each: sign_of(rows[each[0]][each[1]]).kind != "number")


def _stated(name: str, value: str, *, is_labelled: bool) -> WordedFactor | None:
    """`is_labelled` tells "Service factor: high" from a sentence that speaks of the factor."""
    is_sure = bool(_SURE_NAME.search(key_of(name)))
    is_amount = _is_amount(value, is_sure=is_sure)
    if is_amount or (is_labelled and is_sure and _is_a_value(value)):
        return WordedFactor(name, vocabulary.SURCHARGES[key_of(name)], value, is_amount)
    return None


def _is_amount(value: str, *, is_sure: bool) -> bool:
    """
    >>> [_is_amount(each, is_sure=False) for each in ("ca. 3-fach", "two weeks", "1.3.2026")]
    [True, False, False]
    """
    value = _FILLERS.sub("", value, count=1)
    words = words_of(re.split("[,(]", value)[0])
    if _AMOUNT_IN_DIGITS.match(value) or _AMOUNT_IN_WORDS.fullmatch(" ".join(words)):
        return True
    return is_sure and bool(ONE_DIGIT.match(value) or vocabulary.AMOUNTS.intersection(words[:1]))


def _is_a_value(text: str) -> bool:
    """A blank, "none", the next label and a legend's "SF = service factor" state nothing."""
    if not text.strip(_BLANK) or text.endswith(":") or key_of(text) in _NO_VALUES:
        return False
    is_legend = any(text.startswith(name) for name, _, _ in _names_in(text))
    meaning = text[0].isalpha() and meaning_of(text)
    return not (is_legend or (meaning and len(meaning.key) > 1))
