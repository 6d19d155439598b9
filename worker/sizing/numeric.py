"""Comparisons that allow for float noise, and rounding for messages."""

import math
from typing import Final

NOISE: Final = 1e-9
# A utilisation up to this passes.
FULL: Final = 1 + NOISE
MISSING = "–"


def at_most(value: float, limit: float) -> bool:
    """
    >>> at_most(0.1 + 0.2, 0.3), at_most(0.30001, 0.3)
    (True, False)
    """
    return value <= limit * FULL


def whole_below(value: float) -> int:
    """
    >>> whole_below(9.999999999999998), whole_below(9.999)
    (10, 9)
    """
    return math.floor(value + NOISE)


def whole_above(value: float) -> int:
    return math.ceil(value - NOISE)


def nearest_whole(value: float) -> int:
    """A tie goes up."""
    return whole_below(value + 0.5)


def plain(value: float) -> str:
    """A figure without exponent or trailing zeros.

    >>> plain(1500.0), plain(314.325), plain(2e6)
    ('1500', '314.325', '2000000')
    """
    return f"{value:.6f}".rstrip("0").rstrip(".")


def figure(value: float | None, unit: str = "", digits: int = 4) -> str:
    """Writes at least `digits` significant digits, with no exponent or trailing zeros.

    >>> figure(7539.82, "N"), figure(0.0123456), figure(16000.0), figure(None, "N")
    ('7540 N', '0.01235', '16000', '–')
    """
    if value is None:
        return MISSING
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if abs(value) > 1e-9 else 0
    text = f"{value:z.{max(0, decimals)}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return f"{text}{unit}" if unit in ("", "°") else f"{text} {unit}"


def up(value: float) -> str:
    """A minimum for a message, rounded so that taking it at its word passes.

    >>> up(85.4237), up(0.031249), up(16000.0)
    ('85.43', '0.03125', '16000')
    """
    scale = _scale(value)
    return plain(whole_above(value * scale) / scale)


def down(value: float) -> str:
    """A maximum for a message, rounded so that taking it at its word passes."""
    scale = _scale(value)
    return plain(whole_below(value * scale) / scale)


def hundredths_below(value: float) -> float:
    """
    >>> hundredths_below(1.479), hundredths_below(0.29)
    (1.47, 0.29)
    """
    return whole_below(100 * value) / 100


def _scale(value: float) -> float:
    """The power of ten that keeps four significant digits, and every whole one."""
    return 10.0 ** min(6, max(0, 3 - math.floor(math.log10(value)))) if value > 0 else 1.0
