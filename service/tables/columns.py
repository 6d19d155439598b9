"""Decides what each column is, from its heading, its cells and the caller's mapping."""

import re
from collections.abc import Sequence

from schemas.problems import quoted
from schemas.requests import REQUEST_FIELDS, REQUEST_MODELS
from schemas.units import QUANTITIES, split_field
from service.tables import vocabulary
from service.tables.cells import is_own_unit, is_part_in_percent, keywords_of, takes_numbers
from service.tables.evidence import (
    WIDEST_BELT_MM,
    Evidence,
    designation_in,
    is_gearbox_figure,
    names_a_family,
    resembles,
)
from service.tables.headers import (
    NO_UNIT,
    Meaning,
    hints_at_a_load,
    is_companys_own,
    is_load_unit,
    is_placeholder,
    meaning_of,
    names_a_load,
    near_word,
    slip_for,
    takes,
    units_in,
)
from service.tables.headings import Heading, is_qualifier
from service.tables.model import Column, ReadOptions, text_of
from service.tables.units import factor, quantities_of
from service.tables.vocabulary import key_of

_TRANSPORT = frozenset(("conveyor", "linear"))
_TRANSPORT_QUANTITIES = frozenset(("kg", "kg_m", "m_s", "m_s2", "deg"))
_RUNNING_LOADS = frozenset(("power_kw", "torque_nm", "force_n"))
# Under any header, a company may mean something else by these.
_ONLY_IF_FITTING = (
    *(("duty",), ("prime_mover",), ("hours_per_day",), ("pulley_supply",), ("arrangement",)),
    *(("pitch_mm",), ("stroke_mm",), ("measured_span_mm",)),
)
_SIGNS_OF_TRANSPORT = {"mass_kg", "line_load_kg_m", "friction", "friction_force_n", "stroke_mm"}
_LIKE_A_DESIGNATION = re.compile(r"\d[ -]?[A-Za-z]+[ -]?\d+\D+\d")
_LIKE_RUBBER = re.compile(r"\dM(?![A-Za-z])|(?i:GT|HTD|omega|powergrip)")
_ANSWER = "Give its field in the option columns, or null there to carry it"


def judge_columns(
    headings: Sequence[Heading], evidence: Sequence[Evidence], options: ReadOptions
) -> list[Column]:
    """A column that could leave a load out, or give it in the wrong unit, has a `fault`."""
    candidates = [_Candidate(*pair, options) for pair in zip(headings, evidence, strict=True)]
    sheet = _Sheet(candidates, options)
    for each in candidates:
        if not each.column.told:
            each.judge(sheet)
    _settle_rivals(candidates)
    given = {each.column.field for each in candidates}
    for each in candidates:
        if each.column.field:
            each.settle_unit()
        elif not (each.column.told or each.column.fault):
            each.check_carried(given, options)
        if each.column.field == "belt" and "reference" not in given:
            each.column.is_also_reference = each.fields == ("reference",)
    return [each.column for each in candidates]


def _stacked_meaning(heading: Heading) -> Meaning | None:
    parts = (*heading.groups, *heading.names)
    if len(parts) > 1:
        for joined in (parts, parts[-2:], parts[:-3:-1]):
            meaning = meaning_of(" ".join(joined))
            # Unless a symbol, such as M, passes for the name's unit.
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


class _Sheet:
    """What the columns say together."""

    def __init__(self, candidates: Sequence["_Candidate"], options: ReadOptions) -> None:
        self.families = options.families
        self.named = {each.likely_field for each in candidates}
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
        if not self.applications and (moves_a_mass or not filled & _RUNNING_LOADS):
            self.applications |= _TRANSPORT
        if "geometry_only" in filled and not (stated or moves_a_mass):
            self.applications.add("power")
        if "power_kw" in filled or (filled & _RUNNING_LOADS and not self.applications):
            self.applications.add("power")
        has_sign = bool(stated & _TRANSPORT or filled & _SIGNS_OF_TRANSPORT)
        self.is_transport = has_sign and bool(self.applications & _TRANSPORT)
        self.names_its_gearbox = any(each.text == "gearbox_ratio" for each in candidates)
        self.has_duty = any(each.shows_a_duty for each in candidates)

    def gives_effect(self, field: str) -> bool:
        if field == "hours_per_day":
            return self.has_duty
        needed = vocabulary.NEEDS.get(field)
        return self.takes(field) and (needed is None or needed in self.named)

    def takes(self, field: str) -> bool:
        return field in _RUNNING_LOADS or any(
            field in REQUEST_MODELS[name].model_fields for name in self.applications
        )


class _Candidate:
    def __init__(self, heading: Heading, cells: Evidence, options: ReadOptions) -> None:
        self.heading, self.cells = heading, cells
        self.text = " ".join((*heading.groups, *heading.names))
        self.meaning = meaning = _stacked_meaning(heading)
        self.fields = meaning.fields if meaning else ()
        own = meaning.units if meaning else [u for n in heading.names for u in units_in(n)]
        self.units = [unit for unit in (*own, *heading.units) if unit.lower() not in NO_UNIT]
        self.column = Column(
            heading.header,
            outright=bool(meaning and meaning.basis in ("outright", "exact")),
            values=tuple(dict.fromkeys(text[:80] for text in cells.texts))[:5],
        )
        # Whether its header is known, and it was found to be no input of this sheet.
        self.is_explained = False
        carried = {key_of(name) for name in options.carry} - {""}
        if options.columns and heading.header in options.columns:
            self.column.told, self.column.field = True, options.columns[heading.header]
        elif heading.was_carried or carried & {*map(key_of, (heading.header, *heading.names))}:
            self.column.told = True

    @property
    def likely_field(self) -> str | None:
        if self.column.told or not self.meaning or self.heading.figure is not None:
            return self.column.field
        fields = self._fitting(self.fields)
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

    def _fitting(self, fields: Sequence[str]) -> tuple[str, ...]:
        units = self.units or self.cells.units
        return tuple(field for field in fields if all(takes(field, unit) for unit in units))

    def ask(self, doubt: str, choices: Sequence[str] = ()) -> None:
        self.column.field, self.column.choices = None, tuple(choices)
        self.column.fault = f"{doubt}. {_ANSWER}"

    def _ask_which(self, choices: Sequence[str]) -> None:
        self.ask(f"may mean {', '.join(choices)} or something else", choices)

    def judge(self, sheet: _Sheet) -> None:
        meaning, column = self.meaning, self.column
        if self.heading.figure is not None:
            figure = quoted(text_of(self.heading.figure))
            self.ask(f"holds {figure} outside the table, and may apply to every row", self.fields)
        elif self._holds_belts(sheet):
            column.field = "belt"
        elif meaning is None:
            return
        elif self.fields == ("belt",):
            self._judge_belt(sheet)
        elif self.fields in (("application",), ("family",)):
            self._judge_name(meaning, sheet)
        elif self.fields in (("gearbox_ratio",), ("efficiency",)):
            self._judge_gearbox(sheet)
        elif meaning.basis == "exact" or self.fields in _ONLY_IF_FITTING:
            self._judge_exact(sheet)
        elif not takes_numbers(self.fields[0]) and len(self.fields) == 1:
            column.field = self.fields[0] if column.outright or not self.units else None
        else:
            self._judge_number(meaning, sheet)

    def _holds_belts(self, sheet: _Sheet) -> bool:
        is_stated = "belt" in sheet.named or {"profile", "width_mm"} <= sheet.named
        return self.cells.mostly("belt") and not (self.fields == ("reference",) and is_stated)

    def _judge_belt(self, sheet: _Sheet) -> None:
        texts = self.cells.texts
        self.is_explained = True
        if set(self.cells.kinds) == {"profile"}:
            self.column.field = "profile"
        elif not texts or any(designation_in(t) or _LIKE_A_DESIGNATION.search(t) for t in texts):
            self.column.field = "belt"
        elif not {"profile", "width_mm"} <= sheet.named:
            self.column.note = "holds no designations that can be read, so belts are chosen"

    def _judge_name(self, meaning: Meaning, sheet: _Sheet) -> None:
        """One cell that is, or nearly is, one of ours makes the column an input."""
        (field,), texts = self.fields, set(self.cells.texts)
        if field == "application":
            is_ours = any(resembles(text, REQUEST_MODELS) for text in texts)
        else:
            is_ours = "catalogue" in sheet.named or meaning.key in ("beltfamily", "riemenfamilie")
            is_ours = is_ours or any(names_a_family(text, sheet.families) for text in texts)
        if is_ours or self.text == field or not texts:
            self.column.field = field
        else:
            self.is_explained = True
            self.column.note = f"holds no {field} that beltsizer knows, so it is only carried"

    def _judge_exact(self, sheet: _Sheet) -> None:
        (field,), texts = self.fields, set(self.cells.texts)
        if keywords := keywords_of(field):
            others = vocabulary.CELL_WORDS.get(field, {})
            fits = any(key_of(text) in others or resembles(text, keywords) for text in texts)
        else:
            is_plain = self.text == field or field == "hours_per_day"
            fits = self.cells.may_hold_numbers or ("_" in field and is_plain)
        self.is_explained = True
        if field in vocabulary.NEEDS and self.text != field and not sheet.gives_effect(field):
            return
        if not texts or (fits and sheet.gives_effect(field)):
            self.column.field = field

    def _judge_gearbox(self, sheet: _Sheet) -> None:
        """No verdict rests on these, so a column that would spoil rows stays the company's."""
        (field,), column = self.fields, self.column
        self.is_explained = True
        if self.cells.texts and not sheet.takes(field):
            return
        is_asked_for = column.outright and sheet.names_its_gearbox
        fits = all(is_gearbox_figure(field, text, self.units) for text in self.cells.texts)
        if is_asked_for or (fits and sheet.applications <= _TRANSPORT):
            column.field = field
        elif self.cells.texts:
            column.choices = (field,)
            column.note = f"does not fit {field} in every row, so it is only carried"

    def _judge_number(self, meaning: Meaning, sheet: _Sheet) -> None:
        column, cells = self.column, self.cells
        has_unit = bool(self.units or cells.units)
        second = vocabulary.TWO_MEANINGS_IN_TRANSPORT.get(meaning.key, ())
        has_figures = cells.may_hold_numbers or any(":" in text for text in cells.texts)
        if sheet.is_transport and has_figures and (choices := self._fitting(second)):
            self._ask_which(choices)
        elif meaning.basis == "outright":
            self._judge_outright(meaning, sheet)
        elif meaning.basis == "word":
            field = self.fields[0]
            is_symbol = len(meaning.key) < 3
            if is_symbol and not (self._fitting(self.fields) and cells.may_hold_numbers):
                return
            self.is_explained = not sheet.takes(field)
            column.field = None if self.is_explained else field
        elif cells.may_hold_numbers:
            fitting = self._fitting(self.fields)
            choices = tuple(filter(sheet.takes, fitting))
            if meaning.basis == "by_unit" and has_unit and len(choices) == 1:
                column.field = choices[0]
            elif choices:
                self._ask_which(choices)
            else:
                self.is_explained = bool(fitting)

    def _judge_outright(self, meaning: Meaning, sheet: _Sheet) -> None:
        self.column.field = self.fields[0]
        if meaning.key == "speed":
            choices = self._fitting(("speed_rpm", "belt_speed_m_s"))
            if len(choices) == 1:
                self.column.field = choices[0]
            elif choices and sheet.is_transport and "belt_speed_m_s" not in sheet.named:
                self._ask_which(choices)
        elif meaning.key == "width" and sheet.is_transport:
            by = factor(self.units[0], "mm") or 1 if self.units else 1
            widths = (re.match(r"\d{1,9}", text) for text in self.cells.texts)
            if any(width and by * int(width[0]) > WIDEST_BELT_MM for width in widths):
                self._ask_which(self.fields)

    def settle_unit(self) -> None:
        column = self.column
        stated = [unit for unit in self.units if not is_own_unit(column.field, unit)]
        suffix = split_field(column.field or "")[1]
        if column.told and not self.meaning:
            # A last word such as "in" or "M" need not be a unit.
            stated = [
                unit
                for unit in stated
                if takes(column.field or "", unit)
                or (len(unit) > 1 and is_load_unit(unit))
                or (suffix and (unit in self.heading.units or re.search(r"[(\[{]", self.text)))
            ]
        if suffix is None:
            if stated and all(is_part_in_percent(column.field, unit) for unit in stated):
                column.unit = stated[0]
            elif stated and (takes_numbers(column.field) or (column.outright and not column.told)):
                column.fault = f"takes no unit, so {quoted(stated[0])} has no meaning"
            return
        factors = {factor(unit, suffix) for unit in stated}
        if None in factors:
            wrong = next(unit for unit in stated if factor(unit, suffix) is None)
            column.fault = f"needs a unit such as {QUANTITIES[suffix].label}, not {quoted(wrong)}"
        elif len(factors) > 1:
            column.fault = f"has two units, {' and '.join(stated)}. Keep one of them"
        elif stated:
            column.unit = stated[0]

    def check_carried(self, given: set[str | None], options: ReadOptions) -> None:
        """Asks about a column that is no input, if the verdict might depend on it."""
        cells, name = self.cells, " ".join(self.heading.names)
        is_belt_stated = "belt" in given or {"profile", "width_mm"} <= given
        is_foreign = not self.meaning and not self.is_explained
        slip = slip_for(name) if is_foreign and key_of(name) not in vocabulary.OWN_WORDS else None
        if slip or (not self.is_explained and self._names_a_load(name)):
            self.ask(f"is not an input, but looks like {slip or 'one'}", [slip] if slip else ())
            self.column.fault = f"{self.column.fault}; or list it in the option carry"
        elif {"belt", "mention"} & set(cells.kinds) and not is_belt_stated:
            self.ask("names a belt, and another belt might be chosen in its place", ["belt"])
        elif cells.mostly("profile") and not given & {"belt", "profile"}:
            self._ask_which(["profile"])
        elif cells.has_worded_loads and not self.is_explained and hints_at_a_load(name):
            self.ask("is not an input, but looks like one")
        elif not cells.may_hold_numbers:
            self._note_namesake(key_of(name))
        elif is_foreign and (near := near_word(name)):
            self._ask_which(near)
        elif not self.is_explained and (doubt := self._doubt(name, given)):
            self.ask(doubt, ["service_factor", "startup_factor"] if cells.like_factors else ())
        elif options.columns is not None and cells.has_numbers:
            self.ask("holds numbers, and the mapping does not list it", self.fields)

    def _note_namesake(self, field: str) -> None:
        """A company's Duty may say "heavy" and mean something else."""
        if field in REQUEST_FIELDS and {*map(key_of, self.cells.texts)} & {*keywords_of(field)}:
            self.column.choices = (field,)
            self.column.note = f"is only carried. If it is the input, name it {field} or map it"

    def _names_a_load(self, name: str) -> bool:
        below = (unit for unit in self.heading.units if len(unit) > 1)
        return (names_a_load(name) or any(map(is_load_unit, below))) and (
            not self.meaning or self.cells.may_hold_numbers
        )

    def _doubt(self, name: str, given: set[str | None]) -> str | None:
        units = [*self.heading.units, *self.cells.units, *(u for u in self.units if len(u) > 1)]
        kinds = {
            kind for unit in (*units, *self.units) if unit != "m" for kind in quantities_of(unit)
        }
        moves_a_mass = given & {"mass_kg", "line_load_kg_m"}
        if any(map(is_load_unit, units)) or (moves_a_mass and kinds & _TRANSPORT_QUANTITIES):
            return "is not an input, but its unit is that of a load"
        if not name or is_placeholder(name):
            has_figures = self.cells.has_numbers and not self.cells.counts_rows
            return "holds numbers under no header" if has_figures else None
        if is_companys_own(name):
            return None
        is_factor_in_percent = "percent" in kinds and "service_factor" in self.fields
        if is_factor_in_percent or hints_at_a_load(self.text) or names_a_load(self.text):
            return "is not an input, but looks like one"
        if self.cells.like_factors and not (self.units or self.cells.units):
            return "is not an input, but its numbers look like factors on the load"
        return None


def _settle_rivals(candidates: Sequence[_Candidate]) -> None:
    """Of the columns that give one field, the surest keeps it."""
    order = {key: place for place, key in enumerate(vocabulary.WORDS)}

    def rank(each: _Candidate) -> tuple[bool, bool, bool, int]:
        column = each.column
        place = order.get(each.meaning.key, 0) if each.meaning else 0
        is_named = column.field in each.fields
        return not column.told, not (column.outright and is_named), not is_named, place

    first: dict[str, _Candidate] = {}
    for each in sorted(candidates, key=rank):
        column, field = each.column, each.column.field
        if field is None or (rival := first.setdefault(field, each)) is each:
            continue
        rivalry = f"gives {field}, as {quoted(rival.column.header)} does"
        if column.told or not rank(each)[1]:
            column.fault = f"{rivalry}. Keep one of them"
        elif field == "reference" or not each.cells.texts or _repeats(each, rival):
            column.field, each.is_explained = None, True
        else:
            each.ask(rivalry, [field])


def _repeats(one: _Candidate, other: _Candidate) -> bool:
    return one.cells.texts == other.cells.texts and one.units[:1] in ([], other.units[:1])
