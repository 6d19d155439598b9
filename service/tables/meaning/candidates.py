"""What is known of each column, and of all of them together, before they are judged."""

import re
from collections.abc import Sequence

from schemas.previews import UNUSED, field_and_unit
from schemas.requests import REQUEST_FIELDS, REQUEST_MODELS, PowerRequest
from service.tables.meaning import vocabulary
from service.tables.meaning.evidence import (
    Evidence,
)
from service.tables.meaning.headers import (
    NO_UNIT,
    Meaning,
    meaning_of,
    named_by_its_unit,
    takes,
    units_in,
)
from service.tables.meaning.headings import Heading, is_qualifier
from service.tables.meaning.traits import traits_of
from service.tables.meaning.units import quantities_of
from service.tables.meaning.vocabulary import key_of
from service.tables.model import Column, ReadOptions, narrowed
from service.tables.rows.cells import takes_numbers

TRANSPORT = frozenset(("conveyor", "linear"))
RUNNING_LOADS = frozenset(("power_kw", "torque_nm", "motor_torque_nm", "force_n"))
_SIGNS_OF_TRANSPORT = {"mass_kg", "line_load_kg_m", "friction", "friction_force_n", "stroke_mm"}
_LIKE_RUBBER = re.compile(r"\dM(?![A-Za-z])|(?i:GT|HTD|omega|powergrip)")


def _stacked_meaning(heading: Heading) -> Meaning | None:
    parts = (*heading.groups, *heading.names)
    if len(parts) > 1:
        for joined in (parts, parts[-2:], parts[:-3:-1]):
            meaning = meaning_of(" ".join(joined))
            # A symbol such as M must not be taken for the name's unit.
            if meaning and all(unit not in parts or len(unit) > 1 for unit in meaning.units):
                return meaning
    meanings = [each for each in map(meaning_of, heading.names) if each]
    if len(meanings) > 1:
        meanings = [each for each in meanings if each.fields != ("belt",)] or meanings
    if not meanings:
        return None
    best = min(meanings, key=lambda each: each.basis in ("by_unit", "two_meanings"))
    best = best._replace(units=tuple(unit for each in meanings for unit in each.units))
    others = [part for part in parts if not meaning_of(part) or part in heading.groups]
    is_qualified = takes_numbers(best.fields[0]) and any(map(is_qualifier, others))
    if is_qualified and best.key in ("speed", "torque", "power", "force", "width", "ratio"):
        return best._replace(basis="two_meanings")
    if any(best.fields[0] not in each.fields for each in meanings if len(each.key) > 1):
        fields = dict.fromkeys(field for each in meanings for field in each.fields)
        return best._replace(fields=tuple(fields), basis="two_meanings")
    return best


def _is_a_word(unit: str) -> bool:
    traits = traits_of(unit)
    return traits.is_whole and bool(traits.names) and not quantities_of(unit)


def _lists_motors(candidates: Sequence["Candidate"], applications: set[str]) -> bool:
    """Whether every row has a power, which no conveyor or axis takes."""
    powers = (each.cells for each in candidates if each.likely_field == "power_kw")
    is_named = "layout" in applications or any(each.text == "application" for each in candidates)
    return not is_named and any(0 < len(cells.texts) == len(cells.by_row) for cells in powers)


class Sheet:
    """What the columns say together."""

    def __init__(self, candidates: Sequence["Candidate"], options: ReadOptions) -> None:
        self.families, self.is_check = options.families, options.is_check
        self.named = {each.likely_field for each in candidates}
        self._may_be_named = self.named.union(
            *(each.fields for each in candidates if not each.column.told)
        )
        filled = {each.likely_field for each in candidates if each.cells.texts}
        stated = {
            key_of(text)
            for each in candidates
            if each.likely_field == "application"
            for text in each.cells.texts
        }
        self.applications = stated.intersection(REQUEST_MODELS)
        moves_a_mass = any(
            each.column.outright and each.likely_field in ("mass_kg", "line_load_kg_m")
            for each in candidates
            if each.cells.texts
        )
        has_no_load = not (self.applications or filled & RUNNING_LOADS)
        if has_no_load or (moves_a_mass and not self.applications & TRANSPORT):
            self.applications |= TRANSPORT
        if "geometry_only" in filled and not (stated or moves_a_mass):
            self.applications.add("power")
        if "power_kw" in filled or (filled & RUNNING_LOADS and not self.applications):
            self.applications.add("power")
        has_sign = bool(stated & TRANSPORT or filled & _SIGNS_OF_TRANSPORT)
        self.is_transport = has_sign and bool(self.applications & TRANSPORT)
        # In a list of motors, a conveyor is the machine that a power drive turns.
        self.is_of_motors = options.is_check and _lists_motors(candidates, stated)
        if self.is_of_motors:
            self.applications, self.is_transport = {"power"}, False
        self.names_its_gearbox = any(each.text == "gearbox_ratio" for each in candidates)
        is_told = any(each.column.field == "gearbox_ratio" for each in candidates)
        self.has_gearbox = is_told or "motor_speed_rpm" in filled
        self.has_duty = any(each.shows_a_duty for each in candidates)

    def rules_out(self, field: str | None) -> bool:
        """Whether the field would make every row of a list of motors a problem."""
        is_foreign = field in REQUEST_FIELDS and field not in PowerRequest.model_fields
        return self.is_of_motors and is_foreign and field != "pulleys"

    def gives_effect(self, field: str) -> bool:
        if field == "hours_per_day":
            return self.has_duty
        needed = vocabulary.NEEDS.get(field)
        return self.takes(field) and (needed is None or needed in self.named)

    def may_give_effect(self, field: str) -> bool:
        """Once the caller has said what the unclear columns are."""
        needed = vocabulary.NEEDS.get(field)
        return self.takes(field) and (needed is None or needed in self._may_be_named)

    def takes(self, field: str) -> bool:
        return field in RUNNING_LOADS or any(
            field in REQUEST_MODELS[name].model_fields for name in self.applications
        )


class Candidate:
    def __init__(self, heading: Heading, cells: Evidence, options: ReadOptions) -> None:
        self.heading, self.cells = heading, cells
        self.text = narrowed(" ".join((*heading.groups, *heading.names)))
        # Its different cells.
        self.texts = set(cells.texts)
        self.traits = traits_of(self.text)
        meaning = _stacked_meaning(heading) or named_by_its_unit(self.text)
        # In "Teeth (driven)", the brackets hold a part of the name.
        if options.is_check and meaning and any(map(_is_a_word, meaning.units)):
            meaning = None
        self.meaning, self.fields = meaning, meaning.fields if meaning else ()
        own = meaning.units if meaning else [u for n in heading.names for u in units_in(n)]
        own = [unit for unit in own if not (options.is_check and _is_a_word(unit))]
        self.units = [unit for unit in (*own, *heading.units) if unit.lower() not in NO_UNIT]
        self.column = Column(
            heading.header,
            outright=bool(meaning and meaning.basis in ("outright", "exact")),
            values=tuple(dict.fromkeys(text[:80] for text in cells.texts))[:5],
        )
        # Whether its header is known, and it was found to be no input of this sheet.
        self.is_explained = False
        # Whether a check has read it by the traits of its header.
        self.is_settled = False
        # Whether a batch takes its header for unknown, as a word that it can do without.
        self.is_set_aside = False
        # The unit that the mapping gives.
        self.told_unit = ""
        self._hear(options)

    def _hear(self, options: ReadOptions) -> None:
        """Takes in what the caller has said of the column."""
        column, heading, mapping = self.column, self.heading, options.columns or {}
        carried = {key_of(name) for name in options.carry} - {""}
        names = map(key_of, (heading.header, *heading.names))
        is_carried = heading.was_carried or not carried.isdisjoint(names)
        value = mapping.get(heading.header, UNUSED)
        column.told = is_carried or value != UNUSED
        column.is_listed = column.told or (heading.header in mapping and not options.is_check)
        column.is_guarded = not (is_carried if options.is_check else column.told)
        # Results have the reference in a column of their own.
        if value and value != UNUSED and not (heading.was_carried and value == "reference"):
            column.field, self.told_unit = field_and_unit(value)

    @property
    def likely_field(self) -> str | None:
        if (
            self.column.told
            or self.is_settled
            or not self.meaning
            or self.heading.figure is not None
        ):
            return self.column.field
        fields = self.fitting(self.fields)
        return fields[0] if len(fields) == 1 and self.meaning.basis != "two_meanings" else None

    @property
    def shows_a_duty(self) -> bool:
        """Whether it gives a duty, or a belt that is sized for one."""
        field, texts = self.likely_field, set(self.cells.texts)
        if field in ("belt", "profile", "family"):
            return any(map(_LIKE_RUBBER.search, texts))
        if field not in ("material", "duty", "prime_mover"):
            return False
        said = {vocabulary.CELL_WORDS[field].get(key_of(text)) for text in texts}
        return bool(said & {"rubber", "any"}) if field == "material" else not texts or any(said)

    def fitting(self, fields: Sequence[str]) -> tuple[str, ...]:
        """By the header's units, or else the cells'. A few odd cells cost only their rows."""
        fitting = self.wholly_fitting(fields)
        return fitting if fitting or self.units else tuple(filter(self._fits_half, fields))

    def wholly_fitting(self, fields: Sequence[str]) -> tuple[str, ...]:
        """For a column that is to be carried, where an odd cell would cost nothing."""
        units = self.units or self.cells.units
        return tuple(field for field in fields if all(takes(field, unit) for unit in units))

    def _fits_half(self, field: str) -> bool:
        counts = self.cells.numbers_by_unit
        fitting = sum(count for unit, count in counts.items() if not unit or takes(field, unit))
        return 2 * fitting >= counts.total()

    def ask(self, doubt: str, choices: Sequence[str] = ()) -> None:
        self.column.field, self.column.choices = None, tuple(choices)
        self.column.ask(doubt)

    def ask_which(self, choices: Sequence[str]) -> None:
        self.ask(f"may mean {', '.join(choices)} or something else", choices)
