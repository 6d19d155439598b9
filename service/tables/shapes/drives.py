"""Reads an assembly as one drive. Whatever is unclear about it becomes a fault of its row."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain

from schemas.names import profile_key
from schemas.problems import quoted
from schemas.pulleys import read_pulley
from service.tables.meaning.evidence import designation_in
from service.tables.meaning.motors import AT_THE_MOTOR
from service.tables.model import Cell, Column, text_of
from service.tables.rows.cells import is_empty
from service.tables.rows.numbers import DecimalMark
from service.tables.rows.row_rules import is_stated_belt
from service.tables.shapes.assemblies import Assembly
from service.tables.shapes.bill_columns import Jobs
from service.tables.shapes.figures import Figures, agree
from service.tables.shapes.lines import RUNNING_LOADS, Line
from service.tables.shapes.motors import read_rating
from service.tables.shapes.parts import (
    SIDES,
    Name,
    belt_in,
    has_digits,
    is_geared,
    is_same_pulley,
    joint_in,
    kind_of,
    pulley_in,
    teeth_in,
    whole_belt_in,
    without,
)
from service.tables.shapes.sources import cell_at, text_at
from service.tables.shapes.speeds import either_side, settle_speeds, unclear_sides
from service.tables.shapes.strays import Known
from service.tables.shapes.words import kinds_in, rank_as

# On another part's line, these are that part's own.
_OF_THE_BELT = frozenset((
    *("belt", "family", "width_mm", "belt_length_mm", "belt_teeth", "pitch_mm", "material"),
    "construction",
))  # fmt: skip
# On another part's line, these may be those of the driven side.
_OF_THE_DRIVER = frozenset((*RUNNING_LOADS, *AT_THE_MOTOR, *AT_THE_MOTOR.values()))
_SPEEDS = ("speed_rpm", "motor_speed_rpm")
_IDLERS = ("inside_idler_mm", "outside_idler_mm")
# A geared motor that is said to be slower than this may be named by its output.
_SLOWEST_MOTOR_RPM = 600
_WHOLE = re.compile(r"(\d{1,4})(?:[.,]0*)?")


class Drive:
    """`figures` holds what was read, and `kind` the type of problem that its faults make."""

    def __init__(
        self,
        assembly: Assembly,
        jobs: Jobs,
        inputs: Mapping[int, Column],
        decimal_mark: DecimalMark,
        *,
        is_loaded: bool,
        guarded: Mapping[int | None, str],
    ) -> None:
        """`guarded` has the headers that the option carry lacks, by place. None is Other parts."""
        self._guarded, self._left = guarded, list[tuple[Line, str]]()
        self._assembly, self._jobs = assembly, jobs
        # By field, the place of its column. A further column for one field has its header as key.
        self.places: dict[str, int] = {}
        for place, column in inputs.items():
            is_further = column.field in self.places
            self.places[quoted(column.header, 300) if is_further else column.field or ""] = place
        self._columns = {key: inputs[place] for key, place in self.places.items()}
        self._read_places = {*inputs, *jobs.taken}
        self.figures = Figures(self._columns, decimal_mark)
        self._faults, self._unread = self.figures.faults, self.figures.unread
        self.kind, self._is_loaded = "invalid-request", is_loaded
        own, parts = assembly.own, list(assembly.lines())
        self.lines = [*own, *parts]
        self._counts = _counts(assembly.parts)
        self._faults += [*assembly.faults, *(line.fault for line in self.lines if line.fault)]
        # A pulley's assembly is not one more pulley.
        self._parts = [line for line in parts if not _only_holds_its_like(line)]
        self._parts += [line for line in own if line.kind == "belt" or not line.below]
        if self._faults or not self._is_no_timing_drive():
            self._read()
        else:
            self._unread += (line.text or line.name for line in parts)

    def _of_kind(self, *kinds: str) -> list[Line]:
        return [line for line in self._parts if line.kind in kinds]

    def _is_no_timing_drive(self) -> bool:
        own = self._assembly.own
        others = [line for line in self.lines if line.kind == "other_drive"]
        belts = [line for line in self._of_kind("belt") if line not in own or belt_in(line.text)]
        if others and not belts:
            self.kind = "other-drive"
            self._faults.append(f"{others[0]} is no timing belt drive, so it is not checked.")
        elif not (
            self._of_kind("belt", "pulley", "idler", "unread")
            or self._is_loaded
            or any(line.fields for line in own)
        ):
            self.kind = "no-drive"
            self._faults.append("This assembly has no belt and no pulley.")
        return bool(self._faults)

    def _read(self) -> None:
        self._take_cells()
        self._read_belts()
        self._read_pulleys()
        self._read_motors()
        self._compare_other_cells()
        self._settle_speeds()
        self._list_the_rest()
        self._compare_numbers()
        self._guard_the_rest()

    def _is_at_the_driver(self, line: Line) -> bool:
        is_driver = line.kind == "pulley" and _side_of(line) == 0
        return line in self._assembly.own or line.kind in ("belt", "motor") or is_driver

    def _inputs_of(self, line: Line) -> Iterator[tuple[str, str, Cell]]:
        """The key, the field and the cell of each input that the line fills."""
        for key, place in self.places.items() if line.fields else ():
            if not is_empty(text_at(line.row, place)):
                yield key, self._columns[key].field or "", cell_at(line.row, place)

    def _take_cells(self) -> None:
        own = self._assembly.own
        for line in self.lines:
            for key, field, cell in self._inputs_of(line):
                if field in _OF_THE_BELT and not (line in own or line.kind == "belt"):
                    self._unread.append(f"{line.text}: {self._columns[key].header} {text_of(cell)}")
                elif field == "ratio" and line.kind in ("motor", "gearbox"):
                    self.figures.give("gearbox_ratio", self.figures.value_of(key, cell), line)
                elif field in _SPEEDS and line.kind == "motor" and self._may_be_geared:
                    self._give_motor_speed(self.figures.value_of(field, cell), line)
                elif field not in _OF_THE_DRIVER or self._is_at_the_driver(line):
                    self.figures.take(key, cell, line)

    @cached_property
    def _may_be_geared(self) -> bool:
        is_named = any(is_geared(line.text) for line in self._of_kind("motor", "gearbox"))
        has_ratio = any("gearbox_ratio" in line.fields for line in self.lines) or any(
            "ratio" in line.fields for line in self._of_kind("motor", "gearbox")
        )
        ratings = (read_rating(line.text).figures for line in self._of_kind("motor"))
        return is_named or has_ratio or any("gearbox_ratio" in each for each in ratings)

    def _compare_other_cells(self) -> None:
        """A load on any other line must repeat the drive's."""
        values = self.figures.values
        values.setdefault("speed_rpm", values.get("motor_speed_rpm"))
        for line in self.lines:
            for key, field, cell in () if self._is_at_the_driver(line) else self._inputs_of(line):
                value = self.figures.value_of(key, cell)
                if field in _OF_THE_DRIVER and not agree(field, value, values.get(key)):
                    self._faults.append(
                        f"{line} has its own {quoted(self._columns[key].header)}, but is not named "
                        "as the motor. Give the driver's figure in the assembly's row."
                    )

    def _compare_numbers(self) -> None:
        """A part's number may say what its description does not. A mere code is left out."""
        for line in (*self.lines, *chain.from_iterable(self._assembly.above)):
            is_read = not line.text and line.kind != "other"
            if is_read or line.name.isdecimal():
                continue
            self._left.append((line, line.name))
            is_a_part = not line.below and line not in self._assembly.own
            if is_a_part and self._number_says_more(line):
                self._unread.append(line.name)
                if None in self._guarded:
                    self._faults.append(
                        f"{line} has the number {quoted(line.name)}, which names another part. Say "
                        f"it in the description, or list {quoted(self._guarded[None])} in the "
                        "option carry."
                    )

    def _number_says_more(self, line: Line) -> bool:
        kind = kind_of(line.name)
        if line.kind in ("motor", "gearbox") and is_geared(line.name):
            return "gearbox_ratio" not in self.figures
        is_explained = line.kind != "other" or "accessory" in kinds_in(line.text)
        # A code such as B-52 only looks like a V-belt's.
        return not is_explained and kind not in ("other", "unread", "other_drive")

    def _guard_the_rest(self) -> None:
        known = Known(self.figures.values)
        for line, place, text in self._unread_texts():
            header = self._guarded.get(place)
            if header and (lack := known.lacks(text, is_of_the_motor=line.kind == "motor")):
                self._faults.append(
                    f"{quoted(text)} in row {line.row.number} states {lack} that the drive lacks. "
                    "Give it in a column such as gearbox_ratio or power_kw, or list "
                    f"{quoted(header)} in the option carry."
                )

    def _unread_texts(self) -> Iterator[tuple[Line, int | None, str]]:
        """Each with the place of its column, which is None for Other parts."""
        yield from ((line, None, text) for line, text in self._left)
        for line in (*self.lines, *chain.from_iterable(self._assembly.above)):
            for place, cell in enumerate(line.row.cells):
                if place not in self._read_places:
                    yield line, place, text_of(cell)

    def _leave(self, line: Line, text: str) -> None:
        """Puts words that were not read into Other parts, where they are guarded."""
        self._unread.append(text)
        self._left.append((line, text))

    def _read_belts(self) -> None:
        figures, own = self.figures, self._assembly.own
        belts = self._of_kind("belt")
        listed = [line for line in belts if line not in own]
        for line in belts:
            if name := _name_of_belt(line) or self._in_its_number(belt_in, line):
                if not _only_repeats(name.text, figures):
                    figures.give("belt", name.text, line)
                self._leave(line, name.rest)
                self._read_joint(name.rest, line)
            elif line in own:
                continue
            elif not line.fields & {"belt", "profile"} and (has_digits(line.text) or listed[1:]):
                self._faults.append(f"{line} names no belt that can be read, as 25 AT10/1250 is.")
            else:
                self._leave(line, without(line.text, "belt", "plain"))
                self._read_joint(line.text, line)
            self._read_belts_number(line)
            if (teeth := self._teeth_of(line)) and "belt_teeth" not in line.fields:
                figures.give("belt_teeth", float(teeth), line)
            if self._counts.get(line) == 0:
                self._faults.append(f"{line} has a quantity of 0.")
        if len(listed) > 1 or any(self._counts[line] != 1 for line in listed):
            amounts = " + ".join(text_at(line.row, self._jobs.quantity) or "1" for line in listed)
            self._unread.append(f"Belt quantity {amounts}, checked as one belt")

    def _read_belts_number(self, line: Line) -> None:
        """A whole designation there must agree with the description. Either may name the joint."""
        if line.text and (name := whole_belt_in(line.name)):
            self.figures.give("belt", name.text, line)
            self._leave(line, name.rest)
        self._read_joint(line.name, line)

    def _read_joint(self, text: str, line: Line) -> None:
        if joint := joint_in(text):
            self.figures.give("construction", joint, line)

    @staticmethod
    def _in_its_number(read: Callable[[str], Name | None], line: Line) -> Name | None:
        """A part's number may be its designation, if its description has no figures."""
        if has_digits(line.text) or (name := read(line.name)) is None:
            return None
        words = without(line.text, "belt", "pulley", "plain", "driver", "driven")
        return name._replace(rest=f"{name.rest} {words}".strip())

    def _teeth_of(self, line: Line) -> int | None:
        text = text_at(line.row, self._jobs.teeth)
        whole = _WHOLE.fullmatch(text)
        if not (whole or is_empty(text)):
            self._faults.append(f"{line} has {quoted(text)} teeth, which is no whole number.")
        return int(whole[1]) if whole else None

    def _read_pulleys(self) -> None:
        figures, pulleys = self.figures, list[Line]()
        for line in self._of_kind("pulley"):
            if not (count := self._counts.get(line, 1)):
                self._faults.append(f"The quantity of {line} is no number of pulleys.")
            pulleys += [line] * min(count or 0, 3)
        if len(pulleys) > 2:
            rows = ", ".join(dict.fromkeys(str(line.row.number) for line in pulleys))
            self._faults.append(
                f"The assembly has more than two pulleys (row {rows}), and a bill does not show "
                "the belt's path. Give each drive an assembly, or describe it as a layout."
            )
            return
        names = {line: name for line in pulleys if (name := self._name_of_pulley(line))}
        if len(names) < len(set(pulleys)):
            for line in pulleys:
                self._leave(line, line.text or line.name)
        else:
            sides = self._sides(pulleys, names)
            for (field, _), pulley in zip(SIDES, sides or pulleys, strict=False):
                if pulley:
                    figures.give(field, names[pulley].text, pulley)
                    self._leave(pulley, names[pulley].rest)
            if sides is None and len({name.text for name in names.values()}) > 1:
                figures.give("either_drives", "true", pulleys[0])

    def _name_of_pulley(self, line: Line) -> Name | None:
        teeth = self._teeth_of(line)
        in_number = teeth is None and self._in_its_number(pulley_in, line)
        if in_number and read_pulley(in_number.text).profile:
            return in_number
        for field in (*SIDES[0], *SIDES[1]):
            if field in line.fields and not line.has_both_pulleys:
                value = self.figures.values[field]
                teeth = int(value) if isinstance(value, float) else teeth_in(value) or teeth
        if name := pulley_in(line.text, teeth):
            return self._with_its_number(name, line)
        for place, sign in () if teeth else self._jobs.diameters:
            sized = pulley_in(f"{sign} {text_at(line.row, place).removesuffix('mm').strip()}")
            if sized and not has_digits(line.text):
                return sized._replace(
                    rest=without(line.text, "pulley", "plain", "driver", "driven")
                )
        is_given = all(pulley in self.figures or count in self.figures for pulley, count in SIDES)
        if not is_given or teeth or has_digits(line.text):
            self._faults.append(
                f"{line} names no pulley that can be read, or two counts of teeth. "
                "Write it as 24-8M-30, 40 AT10/24-2 or 24T."
            )
        return None

    def _with_its_number(self, name: Name, line: Line) -> Name:
        """A designation in the part's number must agree, and may add the profile and the width."""
        in_number = pulley_in(line.name)
        if not (in_number and read_pulley(in_number.text).profile):
            return name  # Z100 may be a mere code.
        if not is_same_pulley(in_number.text, name.text):
            self._faults.append(f"{line} has the number of another pulley, {quoted(line.name)}.")
        return name if read_pulley(name.text).profile else in_number._replace(rest=name.rest)

    def _sides(
        self, pulleys: Sequence[Line], names: Mapping[Line, Name]
    ) -> list[Line | None] | None:
        """The driver and the driven pulley, if the columns or the lines' words tell them."""
        values = self.figures.values
        given = [values.get(teeth) or teeth_in(values.get(pulley)) for pulley, teeth in SIDES]
        orders: list[list[Line | None]] = [[*pulleys, None, None][:2]]
        orders.append(orders[0][::-1])

        def fits(order: Sequence[Line | None]) -> bool:
            return all(
                _side_of(line) in (None, side) and given[side] in (None, teeth_in(names[line].text))
                for side, line in enumerate(order)
                if line
            )

        fitting = list(filter(fits, orders))
        return fitting[0] if len(fitting) == 1 else None

    def _read_motors(self) -> None:
        motors, gearboxes = self._of_kind("motor"), self._of_kind("gearbox")
        # A geared motor may be listed with its motor and its gearbox below it.
        powered = [line for line in self.lines if line.kind in ("motor", "gearbox")]
        inner = {each for line in powered for part in line.below for each in part.and_all_below()}
        geared = [line for line in powered if is_geared(line.text) and line not in inner]
        for name, lines in (("motor", motors), ("gearbox", geared)):
            if sum(self._counts.get(line, 1) or 2 for line in lines) > 1:
                self._faults.append(f"The assembly has more than one {name}: see {lines[-1]}.")
                self._unread += (line.text or line.name for line in powered)
                return
        for line in powered:
            self._read_rating(line, is_part=line in motors or line in gearboxes)
        # A geared motor's power and the speed of its output say all that a ratio would.
        stated = read_rating(geared[0].text).figures if geared and geared[0] in motors else {}
        has_output = stated.keys() >= {"power_kw", "speed_rpm"}
        if geared and not has_output and "gearbox_ratio" not in self.figures:
            self._faults.append(
                f"{geared[0]} gives no ratio. Write it as i=20, or give a column gearbox_ratio."
            )

    def _read_rating(self, line: Line, *, is_part: bool) -> None:
        rating = read_rating(line.text or line.name)
        if rating.fault:
            self._faults.append(f"{line} {rating.fault}.")
        for field, value in rating.figures.items():
            if line.kind == "gearbox" and field != "gearbox_ratio":
                continue  # These are what the gearbox can take.
            if field == "motor_speed_rpm":
                self._give_motor_speed(value, line)
            elif field == "torque_nm" and self._may_be_geared:
                self._faults.append(f"{line} has a torque before a gearbox. Give its power.")
            else:
                self.figures.give(field, value, line)
        rest = without(rating.rest, "motor", "geared_motor", "plain")
        if line.kind == "gearbox":
            self._unread.append(line.text)
        else:
            self._leave(line, rest)
        if line.kind == "motor" and is_part and (holder := self._foreign_holder(line)):
            self._faults.append(f"{line} may drive {holder} and not the belt. Move it up a level.")

    def _foreign_holder(self, motor: Line) -> Line | None:
        """The sub-assembly that holds the motor, unless something shows it to be the drive's."""
        for part in self._assembly.parts:
            lines = list(part.and_all_below()) if part.kind == "other" else []
            is_own = "drive" in kinds_in(part.text) or any(each.kind == "pulley" for each in lines)
            if motor in lines and not is_own:
                return part
        return None

    def _give_motor_speed(self, speed: object, line: Line) -> None:
        if not isinstance(speed, float):
            self._faults.append(f"The speed of {line} is no plain number.")
        elif speed < _SLOWEST_MOTOR_RPM and line.kind == "motor" and self._has_own_gears(line):
            self._faults.append(
                f"The {speed:g} rpm of {line} may be the motor's or its output's. "
                "Give the motor's speed, or both as 1400/70 rpm."
            )
        else:
            self.figures.give("motor_speed_rpm", speed, line)

    @staticmethod
    def _has_own_gears(motor: Line) -> bool:
        has_ratio = bool(
            {"gearbox_ratio", "ratio"} & {*read_rating(motor.text).figures, *motor.fields}
        )
        return has_ratio or is_geared(motor.text)

    def _settle_speeds(self) -> None:
        figures, values = self.figures, self.figures.values
        fault = settle_speeds(values)
        if "speed_rpm" in figures and "speed_rpm" not in values:
            figures.drop("speed_rpm")
            line = figures.drop("motor_speed_rpm")
            figures.give("motor_speed_rpm", values["motor_speed_rpm"], line)
        headers = {key: column.header for key, column in self._columns.items() if key in values}
        self._faults += filter(None, [fault])
        if not fault and values.get("gearbox_ratio", 1) != 1:
            for field, header in unclear_sides(values, headers).items():
                # The table that is made of the bill holds a mapped speed against its gearbox.
                if not (field == "speed_rpm" and self._columns[field].told):
                    self._faults.append(either_side(field, header))

    def _list_the_rest(self) -> None:
        own, has_idler = self._assembly.own, any(field in self.figures for field in _IDLERS)
        read = set(self._of_kind("belt", "pulley"))
        for line in self.lines:
            if line.kind == "idler" and not has_idler:
                self._faults.append(
                    f"{line} may bend the belt. Give its diameter in a column {_IDLERS[0]} or "
                    f"{_IDLERS[1]}."
                )
            elif line.kind == "other_drive" and line not in own:
                self._faults.append(f"{line} is a second drive. Give it an assembly of its own.")
            elif line.kind == "unread":
                self._faults.append(f"{line} may be a belt or a pulley. Name it as one.")
            if line.kind in ("motor", "gearbox"):
                continue
            if line in own:  # Its words have their own column.
                self._left.append((line, line.text))
            elif line not in read:
                self._leave(line, line.text or line.name)
        for line in chain.from_iterable(self._assembly.above):
            self._leave(line, line.text or ("" if line.below else line.name))
            self._unread.append(line.remark)
            for key, _, cell in self._inputs_of(line):
                self._unread.append(f"{self._columns[key].header} {text_of(cell)} for {line.name}")


def _counts(parts: Sequence[Line], times: int | None = 1) -> dict[Line, int | None]:
    """How many of each part there are in one drive. None is not a whole number."""
    counts: dict[Line, int | None] = {}
    for part in parts:
        own = None if times is None or part.quantity is None else times * part.quantity
        counts |= {part: own, **_counts(part.below, own)}
    return counts


def _name_of_belt(line: Line) -> Name | None:
    """Where the description has only a make and a profile, the number may be the designation."""
    named, in_number = belt_in(line.text), whole_belt_in(line.name)
    read = designation_in(named.text) if named else None
    if in_number and read and not (read.width_mm or read.length_mm):
        whole = designation_in(in_number.text)
        # GT3 is a make of belt, which comes in several pitches.
        is_a_make = (
            read.profile.upper().startswith("GT") and whole and "GT" in whole.profile.upper()
        )
        if is_a_make or (whole and profile_key(whole.profile) == profile_key(read.profile)):
            return in_number._replace(rest=without(line.text, "belt", "plain"))
    return named


def _only_repeats(belt: str, figures: Figures) -> bool:
    """Whether a part of a designation, such as AT10, says no more than the columns do."""
    read = designation_in(belt)
    is_bare = read and not (read.length_mm or read.construction)
    return bool(read and is_bare and is_stated_belt(read, figures.values))


def _only_holds_its_like(line: Line) -> bool:
    return any(each.kind == line.kind for part in line.below for each in part.and_all_below())


def _side_of(pulley: Line) -> int | None:
    """0 for the driver, and 1 for the driven pulley."""
    named = [
        side
        for side, word in enumerate(("driver", "driven"))
        if word in kinds_in(pulley.text)
        or not pulley.fields.isdisjoint(SIDES[side])
        or any(rank_as(f"{word}_side", text_of(cell)) is not None for cell in pulley.row.cells)
    ]
    return named[0] if len(named) == 1 and "negation" not in kinds_in(pulley.text) else None
