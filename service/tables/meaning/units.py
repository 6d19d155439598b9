"""Reads and converts the units of a table.

Spellings are listed, and pint only converts: to pint, `Nm` is not a torque and `1/min` is 2π
away from `rpm`.
"""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from schemas.units import QUANTITIES

_BY_SPELLING = {
    suffix: {
        spelling: unit
        for unit, spellings in quantity.units.items()
        for spelling in spellings.split()
    }
    for suffix, quantity in QUANTITIES.items()
}


def _spelling(unit: str) -> str:
    return re.sub(r"[\s·⋅*._^−-]", "", unicodedata.normalize("NFKC", unit).lower())


@lru_cache(maxsize=512)
def quantities_of(unit: str) -> frozenset[str]:
    """The suffixes of the fields that could be given in this unit."""
    spelling = _spelling(unit)
    return frozenset(suffix for suffix, units in _BY_SPELLING.items() if spelling in units)


@lru_cache(maxsize=512)
def factor(unit: str, suffix: str) -> float | None:
    """From `unit` to the unit of a field with this suffix; None if it is not such a unit.

    >>> round(factor("lbf·ft", "nm"), 6), factor("min⁻¹", "rpm"), factor("kg", "nm")
    (1.355818, 1.0, None)
    """
    found, own = _BY_SPELLING[suffix].get(_spelling(unit)), next(iter(QUANTITIES[suffix].units))
    if found is None:
        return None
    return 1.0 if found == own else float(_registry().Quantity(1, found).to(own).magnitude)


def convert(value: float, by: float) -> float:
    """Comes back to the round figure that the value was evidently converted from.

    >>> convert(24.606299, 25.4), convert(1.2345, 25.4)
    (625.0, 31.3563)
    """
    if by == 1:
        return value
    exact = value * by
    short = float(f"{exact:.4g}")
    return short if abs(short - exact) <= 1e-5 * abs(exact) else float(f"{exact:.12g}")


@cache
def _registry() -> Any:
    from pint import UnitRegistry  # Slow to load, and most files never need it.

    return UnitRegistry()
