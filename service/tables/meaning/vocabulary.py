"""The words of `vocabulary.toml`, in the form in which headers are compared."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path

from schemas.requests import REQUEST_FIELDS
from schemas.units import split_field

DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def words_of(text: str) -> list[str]:
    """
    >>> words_of("CenterDistance"), words_of("Länge / Laenge")
    (['centre', 'distance'], ['lange', 'lange'])
    """
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", bare).casefold().replace("center", "centre")
    # German without umlauts: ae, oe and ue, though not at the end of "torque".
    return re.findall(r"[^\W_]+", re.sub(r"(?<!q)([aou])e(?=[a-z])", r"\1", spaced))


def key_of(text: str) -> str:
    return "".join(words_of(text))


def _fields_by_key(section: Mapping[str, Iterable[str]]) -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for field, names in section.items():
        for key in dict.fromkeys(map(key_of, names)) if field in REQUEST_FIELDS else ():
            found[key] = (*found.get(key, ()), field)
    return found


def _hints(name: str) -> frozenset[str]:
    return frozenset(map(key_of, DATA["hints"][name]))


OUTRIGHT_FIELDS: tuple[str, ...] = tuple(DATA["outright"]["fields"])
STEMS: dict[str, str] = {split_field(name)[0]: name for name in OUTRIGHT_FIELDS}
STEMS |= DATA["outright"]["other_names"]
FULL_NAMES = {key_of(name): name for name in OUTRIGHT_FIELDS}
OUTRIGHT = {key_of(stem): name for stem, name in STEMS.items()} | FULL_NAMES

WORDS = _fields_by_key(DATA["words"])
SETTLED_BY_UNIT = _fields_by_key(DATA["settled_by_unit"])
TWO_MEANINGS = _fields_by_key(DATA["two_meanings"])
TWO_MEANINGS_IN_TRANSPORT = _fields_by_key(DATA["two_meanings_in_transport"])
NEEDS: dict[str, str] = DATA["needs"]
# By field, the word that each key stands for.
CELL_WORDS: dict[str, dict[str, str]] = {
    field: {key_of(name): word for word, names in words.items() for name in (word, *names)}
    for field, words in DATA["cell_words"].items()
}

INCLINES = {key_of(word): float(deg) for deg, words in DATA["inclines"].items() for word in words}

LOAD_WORDS, LOAD_STEMS = _hints("load_words"), tuple(_hints("load_stems"))
OWN_WORDS, QUALIFIERS, MAKERS = _hints("own_words"), _hints("qualifiers"), _hints("makers")
TOTALS, FOOTERS = _hints("totals"), _hints("footers")
AMOUNTS, NO_AMOUNTS = _hints("amounts"), _hints("no_amounts")
ASIDES, LATER_WORDS = _hints("asides"), _hints("later_words")
STOPS, NO_GEARBOX = tuple(_hints("stops")), _hints("no_gearbox")
BUILD = {name: frozenset(map(key_of, words)) for name, words in DATA["build"].items()}
FILLERS: list[str] = DATA["hints"]["fillers"]

# In a check, several columns may give one of these. Masses add up, and else the highest counts.
MAY_REPEAT = frozenset((
    *("power_kw", "torque_nm", "motor_torque_nm", "force_n", "mass_kg", "acceleration_m_s2"),
    *("service_factor", "startup_factor", "startup_torque_nm", "motor_startup_torque_nm"),
))  # fmt: skip

# The factors and starts, which add to the running load; and the field of each name for one.
SURCHARGE_FIELDS = ("service_factor", "startup_factor", "startup_torque_nm")
SURCHARGES = {
    **dict.fromkeys(_hints("other_factors"), "service_factor"),
    **dict.fromkeys(_hints("starts"), "startup_factor"),
    **{key: each[0] for key, each in (TWO_MEANINGS | WORDS).items() if each[0] in SURCHARGE_FIELDS},
    **{key: field for key, field in OUTRIGHT.items() if field in SURCHARGE_FIELDS},
}
SURCHARGES |= {
    key + plural: field
    for key, field in SURCHARGES.items()
    for ending, plural in (("factor", "s"), ("faktor", "en"))
    if key.endswith(ending)
}
