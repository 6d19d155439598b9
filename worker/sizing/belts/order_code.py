"""The designation under which a belt is ordered."""

import re
from functools import lru_cache

from schemas.designations import INCH_PITCHES_MM, MM_PER_INCH
from worker.sizing.numeric import plain, whole_above, whole_below


@lru_cache(maxsize=8192)
def order_code(profile: str, width_mm: float, length_mm: float) -> str:
    """Inch belts give length in tenths and width in hundredths of an inch.

    >>> order_code("AT10", 100, 1500), order_code("AT5-G3", 16, 525)
    ('100 AT 10 / 1500', '16 AT 5 / 525 GEN III')
    >>> order_code("XL", 9.53, 279.4), order_code("L", 19.1, 476.25)
    ('110 XL 037', '187 L 075')
    """
    if profile in INCH_PITCHES_MM:
        exact = 10 * length_mm / MM_PER_INCH
        # An MXL tooth is shorter than a tenth, so whole tenths would not tell two belts apart.
        tenths = plain(round(exact, 1)) if profile == "MXL" else whole_above(exact - 0.5)
        return f"{tenths} {profile} {whole_below(100 * width_mm / MM_PER_INCH):03}"
    base = profile.removesuffix("-G3")
    spaced = re.sub(r"^([A-Za-z]+)(?=\d)", r"\1 ", base)
    return f"{plain(width_mm)} {spaced} / {plain(length_mm)}{' GEN III' * (base != profile)}"
