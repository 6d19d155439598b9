"""What an unknown name was meant to be. Hints get followed, so none beats a wrong one."""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import NamedTuple

from schemas.designations import INCH_PITCHES_MM
from schemas.names import profile_meant
from schemas.units import QUANTITIES

_KIND_OF = {
    f"_{suffix}": own
    for own, quantity in QUANTITIES.items()
    for suffix in (own, *quantity.other_suffixes.split())
}
_UNIT = re.compile(f"({'|'.join(_KIND_OF)})$")
# Of two words, the share of letters that must agree for one to be a slip for the other.
_ALIKE = 0.8

# A name without its unit -> the fields that it may stand for; the first that fits is meant.
_SYNONYMS = {
    "gear_ratio": ("gearbox_ratio", "ratio"),
    "reduction": ("gearbox_ratio", "ratio"),
    "gearbox": ("gearbox_ratio",),
    "gearbox_efficiency": ("efficiency",),
    "rpm": ("speed_rpm",),
    "driver_speed": ("speed_rpm",),
    "output_speed": ("driven_speed_rpm",),
    "velocity": ("belt_speed_m_s",),
    "linear_speed": ("belt_speed_m_s",),
    "travel": ("stroke_mm",),
    "ramp_time": ("acceleration_time_s",),
    "accel": ("acceleration_m_s2",),
    "decel": ("deceleration_m_s2",),
    "braking": ("deceleration_m_s2",),
    "payload": ("mass_kg",),
    "mu": ("friction",),
    "friction_coefficient": ("friction",),
    "slope": ("incline_deg",),
    "belt_width": ("width_mm",),
    "speed": ("belt_speed_m_s",),
    "belt_speed": ("speed_rpm",),
    "friction": ("friction_force_n",),
    "acceleration": ("acceleration_time_s",),
    "centres": ("centre_distance_mm",),
    "starting_torque": ("startup_torque_nm",),
    "frequency": ("measured_frequency_hz",),
    "geometry": ("geometry_only",),
    "geometry_alone": ("geometry_only",),
    "designation": ("belt",),
    "z1": ("driver_teeth",),
    "z2": ("driven_teeth",),
}


class _Advice(NamedTuple):
    """For a name whose value cannot just be moved to another field."""

    stems: str
    # The kind of unit that the name may end in.
    unit: str
    # It holds where all these fields exist.
    fields: tuple[str, ...]
    sentence: str


_STOPS = "deceleration_time decel_time braking_time stop_time stopping_time"
_ADVICE = (
    _Advice(
        "safety_factor factor_of_safety",
        "",
        ("service_factor",),
        "If it is a factor on the load, give service_factor. A margin to reach is no input.",
    ),
    _Advice(
        _STOPS,
        "s",
        ("deceleration_m_s2",),
        "Give deceleration_m_s2, which is not a time: divide the speed in m/s by the time in s.",
    ),
    _Advice(_STOPS, "s", ("load_cases",), "Give the torque of that stop in load_cases."),
    _Advice(
        "efficiency gearbox_efficiency",
        "percent",
        ("efficiency",),
        "Give efficiency, as a part of 1: 0.9 for 90 %.",
    ),
    _Advice(
        "motor_torque",
        "nm",
        ("torque_nm", "speed_rpm"),
        "Give torque_nm, in Nm at the driving pulley: after a gearbox, that is the motor's torque "
        "times the gearbox's ratio.",
    ),
    _Advice(
        "motor_power",
        "kw",
        ("power_kw", "speed_rpm"),
        "Give power_kw, in kW at the driving pulley, or at the motor beside motor_speed_rpm.",
    ),
)
# Words that differ by a letter or two, and name different things.
_DISTINCT = ({"acceleration", "deceleration"}, {"driver", "driven", "drive"}, {"min", "max"})

_INCH_PITCH_MM = INCH_PITCHES_MM | {"XXL": 3.175}


def field_meant(name: str, fields: Collection[str]) -> str | None:
    """The field for the same quantity: misspelt, in another unit, or by another name.

    >>> fields = ["ratio", "torque_nm", "power_kw", "speed_rpm"]
    >>> [field_meant(name, fields) for name in ("powr_kw", "power_hp", "rpm", "stroke_mm")]
    ['power_kw', 'power_kw', 'speed_rpm', None]
    """
    name = _snake_case(name)
    if name in fields:
        return name
    stem, unit = _split(name)
    fields = [field for field in fields if not unit or _kind(field) == _KIND_OF[unit]]
    alike = [field for field in fields if _same_words(stem, _split(field)[0])]
    if not alike:
        # Where the belt turns a shaft, a gear ratio is more likely its own than a gearbox's.
        meant = _SYNONYMS.get(stem, ())[:: -1 if "power_kw" in fields else 1]
        return next((field for field in meant if field in fields), None)
    return next(iter(get_close_matches(name, alike, 1, 0)), None)


def hint_for_field(name: str, fields: Collection[str]) -> str:
    """A sentence to follow a refusal, with its leading space; empty where nothing is likely."""
    field = field_meant(name, fields)
    if field is None:
        return _advice_for(name, fields)
    given, wanted = _split(_snake_case(name))[1], _split(field)[1]
    converted = " Its unit is another, so convert the value." if given and given != wanted else ""
    return f" Did you mean {field}?{converted}"


def slip_for(name: str, known: Iterable[str]) -> str | None:
    """The known name that differs from `name` by no more than a slip of the fingers."""
    return next(iter(get_close_matches(name[:80].lower(), list(known), 1, _ALIKE)), None)


def pitch_in_name(profile: str) -> float | None:
    """The pitch in mm that a profile's name stands for.

    >>> [pitch_in_name(name) for name in ("GT2", "HTD 8M", "ATL10", "MXL", "S2,5M", "V-belt")]
    [2.0, 8.0, 10.0, 2.032, 2.5, None]
    """
    key = profile_meant(profile[:80])
    if key in _INCH_PITCH_MM:
        return _INCH_PITCH_MM[key]
    number = re.search(r"\d+(\.\d+)?", key)
    return float(number[0]) if number else None


def _advice_for(name: str, fields: Collection[str]) -> str:
    stem, unit = _split(_snake_case(name))
    for advice in _ADVICE:
        is_named = stem in advice.stems.split() and (not unit or _KIND_OF[unit] == advice.unit)
        if is_named and all(field in fields for field in advice.fields):
            return f" {advice.sentence}"
    return ""


def _snake_case(name: str) -> str:
    return re.sub(r"[\s-]+", "_", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", "_", name[:80].strip())).lower()


def _split(name: str) -> tuple[str, str]:
    unit = _UNIT.search(name)
    return (name[: unit.start()], unit[0]) if unit else (name, "")


def _kind(field: str) -> str | None:
    return _KIND_OF.get(_split(field)[1])


def _same_words(given: str, known: str) -> bool:
    if given.replace("_", "") == known.replace("_", ""):
        return True
    ours, theirs = known.split("_"), given.split("_")
    return len(ours) == len(theirs) and all(map(_same_word, theirs, ours))


def _same_word(given: str, known: str) -> bool:
    if given == known:
        return True
    if any(given in words and known in words for words in _DISTINCT):
        return False
    return sorted(given) == sorted(known) or slip_for(given, [known]) is not None
