"""Reads a drive's two pulleys, and which of them drives."""

from collections.abc import Mapping, Sequence

from schemas.problems import quoted
from schemas.pulleys import read_pulley
from service.tables.model import text_of
from service.tables.shapes.drives.drive import Drive, in_its_number
from service.tables.shapes.lines import Line
from service.tables.shapes.parts import (
    SIDES,
    Name,
    has_digits,
    is_same_pulley,
    pulley_in,
    teeth_in,
    without,
)
from service.tables.shapes.sources import text_at
from service.tables.shapes.words import kinds_in, rank_as


def read_pulleys(drive: Drive) -> None:
    figures, pulleys = drive.figures, list[Line]()
    for line in drive.of_kind("pulley"):
        if not (count := drive.counts.get(line, 1)):
            drive.faults.append(f"The quantity of {line} is no number of pulleys.")
        pulleys += [line] * min(count or 0, 3)
    if len(pulleys) > 2:
        rows = ", ".join(dict.fromkeys(str(line.row.number) for line in pulleys))
        drive.faults.append(
            f"The assembly has more than two pulleys (row {rows}), and a bill does not show "
            "the belt's path. Give each drive an assembly, or describe it as a layout."
        )
        return
    names = {line: name for line in pulleys if (name := _name_of_pulley(drive, line))}
    if len(names) < len(set(pulleys)):
        for line in pulleys:
            drive.leave(line, line.text or line.name)
    else:
        sides = _sides(drive, pulleys, names)
        for (field, _), pulley in zip(SIDES, sides or pulleys, strict=False):
            if pulley:
                figures.give(field, names[pulley].text, pulley)
                drive.leave(pulley, names[pulley].rest)
        if sides is None and len({name.text for name in names.values()}) > 1:
            figures.give("either_drives", "true", pulleys[0])


def _name_of_pulley(drive: Drive, line: Line) -> Name | None:
    teeth = drive.teeth_of(line)
    in_number = teeth is None and in_its_number(pulley_in, line)
    if in_number and read_pulley(in_number.text).profile:
        return in_number
    for field in (*SIDES[0], *SIDES[1]):
        if field in line.fields and not line.has_both_pulleys:
            value = drive.figures.values[field]
            teeth = int(value) if isinstance(value, float) else teeth_in(value) or teeth
    if name := pulley_in(line.text, teeth):
        return _with_its_number(drive, name, line)
    for place, sign in () if teeth else drive.jobs.diameters:
        sized = pulley_in(f"{sign} {text_at(line.row, place).removesuffix('mm').strip()}")
        if sized and not has_digits(line.text):
            return sized._replace(rest=without(line.text, "pulley", "plain", "driver", "driven"))
    is_given = all(pulley in drive.figures or count in drive.figures for pulley, count in SIDES)
    if not is_given or teeth or has_digits(line.text):
        drive.faults.append(
            f"{line} names no pulley that can be read, or two counts of teeth. "
            "Write it as 24-8M-30, 40 AT10/24-2 or 24T."
        )
    return None


def _with_its_number(drive: Drive, name: Name, line: Line) -> Name:
    """A designation in the part's number must agree, and may add the profile and the width."""
    in_number = pulley_in(line.name)
    if not (in_number and read_pulley(in_number.text).profile):
        return name  # Z100 may be a mere code.
    if not is_same_pulley(in_number.text, name.text):
        drive.faults.append(f"{line} has the number of another pulley, {quoted(line.name)}.")
    return name if read_pulley(name.text).profile else in_number._replace(rest=name.rest)


def _sides(
    drive: Drive, pulleys: Sequence[Line], names: Mapping[Line, Name]
) -> list[Line | None] | None:
    """The driver and the driven pulley, if the columns or the lines' words tell them."""
    values = drive.figures.values
    given = [values.get(teeth) or teeth_in(values.get(pulley)) for pulley, teeth in SIDES]
    orders: list[list[Line | None]] = [[*pulleys, None, None][:2]]
    orders.append(orders[0][::-1])

    def fits(order: Sequence[Line | None]) -> bool:
        return all(
            side_of(line) in (None, side) and given[side] in (None, teeth_in(names[line].text))
            for side, line in enumerate(order)
            if line
        )

    fitting = list(filter(fits, orders))
    return fitting[0] if len(fitting) == 1 else None


def side_of(pulley: Line) -> int | None:
    """0 for the driver, and 1 for the driven pulley."""
    named = [
        side
        for side, word in enumerate(("driver", "driven"))
        if word in kinds_in(pulley.text)
        or not pulley.fields.isdisjoint(SIDES[side])
        or any(rank_as(f"{word}_side", text_of(cell)) is not None for cell in pulley.row.cells)
    ]
    return named[0] if len(named) == 1 and "negation" not in kinds_in(pulley.text) else None
