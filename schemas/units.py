"""The quantities that fields hold, and their units as engineers write them."""

from typing import NamedTuple


class Quantity(NamedTuple):
    label: str
    # pint's name -> spellings; the first is the unit of our fields.
    units: dict[str, str]
    # The endings that a caller may give a field's name by mistake, as in `power_hp`.
    other_suffixes: str = ""


# By the suffix of a field's name.
QUANTITIES = {
    "mm": Quantity(
        "mm",
        {"mm": "mm", "cm": "cm", "m": "m", "inch": 'in inch inches " ′′ zoll', "ft": "ft feet"},
        "cm m in inch",
    ),
    "kw": Quantity(
        "kW", {"kW": "kw", "W": "w watt watts", "hp": "hp", "metric_horsepower": "ps cv ch"}, "w hp"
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
        "ncm",
    ),
    "n": Quantity(
        "N", {"N": "n", "kN": "kn", "daN": "dan", "lbf": "lbf lb lbs", "kgf": "kgf kp"}, "kn lbf"
    ),
    "rpm": Quantity(
        "rpm",
        {
            "rpm": "rpm 1/min /min min1 r/min rev/min u/min upm tr/min tr/mn giri/min",
            "rps": "1/s rps",
            "rad/s": "rad/s",
        },
    ),
    "kg": Quantity("kg", {"kg": "kg", "g": "g", "tonne": "t", "lb": "lb lbs lbm"}, "g lb"),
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
        "mm_s ft_s m_min mm_min ft_min",
    ),
    "m_s2": Quantity(
        "m/s²", {"m/s**2": "m/s2 ms2", "mm/s**2": "mm/s2", "ft/s**2": "ft/s2 fts2"}, "mm_s2 ft_s2"
    ),
    "kgm2": Quantity(
        "kg·m²",
        {"kg*m**2": "kgm2", "kg*cm**2": "kgcm2", "lb*ft**2": "lbft2", "lb*inch**2": "lbin2"},
        "kgcm2",
    ),
    "kg_dm3": Quantity(
        "kg/dm³", {"kg/dm**3": "kg/dm3 kgdm3 g/cm3", "kg/m**3": "kg/m3", "lb/inch**3": "lb/in3"}
    ),
    "s": Quantity("s", {"s": "s sec", "ms": "ms", "min": "min"}, "ms"),
    "deg": Quantity("°", {"degree": "° deg degree degrees grad degrés gradi", "radian": "rad"}),
    "hz": Quantity("Hz", {"Hz": "hz hertz"}),
    "percent": Quantity("%", {"percent": "% percent"}),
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
