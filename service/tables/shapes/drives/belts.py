"""Reads a drive's belt from its lines."""

from schemas.names import profile_key
from service.tables.meaning.evidence import designation_in
from service.tables.rows.row_rules import is_stated_belt
from service.tables.shapes.drives.drive import Drive, in_its_number
from service.tables.shapes.figures import Figures
from service.tables.shapes.lines import Line
from service.tables.shapes.parts import Name, belt_in, has_digits, joint_in, whole_belt_in, without
from service.tables.shapes.sources import text_at


def read_belts(drive: Drive) -> None:
    figures, own = drive.figures, drive.assembly.own
    belts = drive.of_kind("belt")
    listed = [line for line in belts if line not in own]
    for line in belts:
        if name := _name_of_belt(line) or in_its_number(belt_in, line):
            if not _only_repeats(name.text, figures):
                figures.give("belt", name.text, line)
            drive.leave(line, name.rest)
            _read_joint(drive, name.rest, line)
        elif line in own:
            continue
        elif not line.fields & {"belt", "profile"} and (has_digits(line.text) or listed[1:]):
            drive.faults.append(f"{line} names no belt that can be read, as 25 AT10/1250 is.")
        else:
            drive.leave(line, without(line.text, "belt", "plain"))
            _read_joint(drive, line.text, line)
        _read_belts_number(drive, line)
        if (teeth := drive.teeth_of(line)) and "belt_teeth" not in line.fields:
            figures.give("belt_teeth", float(teeth), line)
        if drive.counts.get(line) == 0:
            drive.faults.append(f"{line} has a quantity of 0.")
    if len(listed) > 1 or any(drive.counts[line] != 1 for line in listed):
        amounts = " + ".join(text_at(line.row, drive.jobs.quantity) or "1" for line in listed)
        drive.unread.append(f"Belt quantity {amounts}, checked as one belt")


def _read_belts_number(drive: Drive, line: Line) -> None:
    """A whole designation there must agree with the description. Either may name the joint."""
    if line.text and (name := whole_belt_in(line.name)):
        drive.figures.give("belt", name.text, line)
        drive.leave(line, name.rest)
    _read_joint(drive, line.name, line)


def _read_joint(drive: Drive, text: str, line: Line) -> None:
    if joint := joint_in(text):
        drive.figures.give("construction", joint, line)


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
