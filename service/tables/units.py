"""Units as engineers write them.

Spellings are listed, and pint only converts: to pint, `Nm` is not a torque and `1/min` is 2π
away from `rpm`.
"""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple


class Quantity(NamedTuple):
    label: str
    # pint's name -> spellings; the first is the unit of our fields.
    units: dict[str, str]


# By the suffix of a field's name.
QUANTITIES = {
    "mm": Quantity(
        "mm",
        {"mm": "mm", "cm": "cm", "m": "m", "inch": 'in inch inches " ′′ zoll', "ft": "ft feet"},
    ),
    "kw": Quantity(
        "kW", {"kW": "kw", "W": "w watt watts", "hp": "hp", "metric_horsepower": "ps cv ch"}
    ),
    "nm": Quantity(
        "Nm",
        {
            "N*m": "nm",
            "N*cm": "ncm",
            "N*mm": "nmm",
            "kN*m": "knm",
            "lbf*ft": "lbfft ftlbf lbft ftlb ftlbs lbsft",
            "lbf*inch": "lbfin inlbf lbin inlb inlbs",
            "ozf*inch": "ozfin ozin inoz",
        },
    ),
    "n": Quantity("N", {"N": "n", "kN": "kn", "daN": "dan", "lbf": "lbf lb lbs", "kgf": "kgf kp"}),
    "rpm": Quantity(
        "rpm",
        {
            "rpm": "rpm 1/min /min min1 r/min rev/min u/min upm tr/min tr/mn giri/min",
            "rps": "1/s rps",
            "rad/s": "rad/s",
        },
    ),
    "kg": Quantity("kg", {"kg": "kg", "g": "g", "tonne": "t", "lb": "lb lbs lbm"}),
    "kg_m": Quantity("kg/m", {"kg/m": "kg/m kgm", "lb/ft": "lb/ft lbft"}),
    "m_s": Quantity(
        "m/s",
        {
            "m/s": "m/s ms",
            "m/min": "m/min mmin",
            "mm/s": "mm/s mms",
            "ft/min": "ft/min ftmin fpm",
            "ft/s": "ft/s fts",
            "inch/s": "in/s ins",
        },
    ),
    "m_s2": Quantity("m/s²", {"m/s**2": "m/s2 ms2", "mm/s**2": "mm/s2", "ft/s**2": "ft/s2 fts2"}),
    "kgm2": Quantity(
        "kg·m²",
        {"kg*m**2": "kgm2", "kg*cm**2": "kgcm2", "lb*ft**2": "lbft2", "lb*inch**2": "lbin2"},
    ),
    "kg_dm3": Quantity(
        "kg/dm³", {"kg/dm**3": "kg/dm3 kgdm3 g/cm3", "kg/m**3": "kg/m3", "lb/inch**3": "lb/in3"}
    ),
    "s": Quantity("s", {"s": "s sec", "ms": "ms", "min": "min"}),
    "deg": Quantity("°", {"degree": "° deg degree degrees grad degrés gradi", "radian": "rad"}),
    "hz": Quantity("Hz", {"Hz": "hz hertz"}),
    "percent": Quantity("%", {"percent": "% percent"}),
}

_BY_SPELLING = {
    suffix: {
        spelling: unit
        for unit, spellings in quantity.units.items()
        for spelling in spellings.split()
    }
    for suffix, quantity in QUANTITIES.items()
}
_LONGEST_FIRST = sorted(QUANTITIES, key=len, reverse=True)


def split_field(name: str) -> tuple[str, str | None]:
    """
    >>> split_field("belt_speed_m_s"), split_field("belts")
    (('belt_speed', 'm_s'), ('belts', None))
    """
    for suffix in _LONGEST_FIRST:
        if name.endswith(f"_{suffix}"):
            return name.removesuffix(f"_{suffix}"), suffix
    return name, None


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
