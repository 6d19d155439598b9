"""Belt names as people type them."""

import re
from functools import lru_cache

_IGNORED = re.compile(r"[\s®™_-]+")


@lru_cache(maxsize=1024)
def profile_key(name: str) -> str:
    """The form in which two spellings of one profile are equal.

    >>> profile_key("at 10 Gen III"), profile_key("AT10-G3"), profile_key("T2,5")
    ('AT10G3', 'AT10G3', 'T2.5')
    """
    return re.sub(r"GEN(III|3)$", "G3", _IGNORED.sub("", name).upper().replace(",", "."))


@lru_cache(maxsize=1024)
def family_key(name: str) -> str:
    """The form in which two spellings of one family are equal.

    >>> family_key("Breco® V"), family_key("optibelt ALPHA LINEAR")
    ('brecov', 'alphalinear')
    """
    return re.sub(r"^optibelt(?=alpha)", "", _IGNORED.sub("", name).lower())
