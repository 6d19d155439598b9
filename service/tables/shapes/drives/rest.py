"""Lists and guards whatever was not read of a drive's lines."""

from collections.abc import Iterator
from itertools import chain

from schemas.problems import quoted
from service.tables.model import text_of
from service.tables.shapes.drives.drive import Drive
from service.tables.shapes.lines import Line
from service.tables.shapes.parts import is_geared, kind_of
from service.tables.shapes.strays import Known
from service.tables.shapes.words import kinds_in

_IDLERS = ("inside_idler_mm", "outside_idler_mm")


def list_the_rest(drive: Drive) -> None:
    own, has_idler = drive.assembly.own, any(field in drive.figures for field in _IDLERS)
    read = set(drive.of_kind("belt", "pulley"))
    for line in drive.lines:
        if line.kind == "idler" and not has_idler:
            drive.faults.append(
                f"{line} may bend the belt. Give its diameter in a column {_IDLERS[0]} or "
                f"{_IDLERS[1]}."
            )
        elif line.kind == "other_drive" and line not in own:
            drive.faults.append(f"{line} is a second drive. Give it an assembly of its own.")
        elif line.kind == "unread":
            drive.faults.append(f"{line} may be a belt or a pulley. Name it as one.")
        if line.kind in ("motor", "gearbox"):
            continue
        if line in own:  # Its words have their own column.
            drive.left.append((line, line.text))
        elif line not in read:
            drive.leave(line, line.text or line.name)
    for line in chain.from_iterable(drive.assembly.above):
        drive.leave(line, line.text or ("" if line.below else line.name))
        drive.unread.append(line.remark)
        for key, _, cell in drive.inputs_of(line):
            drive.unread.append(f"{drive.columns[key].header} {text_of(cell)} for {line.name}")


def compare_numbers(drive: Drive) -> None:
    """A part's number may say what its description does not. A mere code is left out."""
    for line in (*drive.lines, *chain.from_iterable(drive.assembly.above)):
        is_read = not line.text and line.kind != "other"
        if is_read or line.name.isdecimal():
            continue
        drive.left.append((line, line.name))
        is_a_part = not line.below and line not in drive.assembly.own
        if is_a_part and _number_says_more(drive, line):
            drive.unread.append(line.name)
            if None in drive.guarded:
                drive.faults.append(
                    f"{line} has the number {quoted(line.name)}, which names another part. Say "
                    f"it in the description, or list {quoted(drive.guarded[None])} in the "
                    "option carry."
                )


def _number_says_more(drive: Drive, line: Line) -> bool:
    kind = kind_of(line.name)
    if line.kind in ("motor", "gearbox") and is_geared(line.name):
        return "gearbox_ratio" not in drive.figures
    is_explained = line.kind != "other" or "accessory" in kinds_in(line.text)
    # A code such as B-52 only looks like a V-belt's.
    return not is_explained and kind not in ("other", "unread", "other_drive")


def guard_the_rest(drive: Drive) -> None:
    known = Known(drive.figures.values)
    for line, place, text in _unread_texts(drive):
        header = drive.guarded.get(place)
        if header and (lack := known.lacks(text, is_of_the_motor=line.kind == "motor")):
            drive.faults.append(
                f"{quoted(text)} in row {line.row.number} states {lack} that the drive lacks. "
                "Give it in a column such as gearbox_ratio or power_kw, or list "
                f"{quoted(header)} in the option carry."
            )


def _unread_texts(drive: Drive) -> Iterator[tuple[Line, int | None, str]]:
    """Each with the place of its column, which is None for Other parts."""
    yield from ((line, None, text) for line, text in drive.left)
    for line in (*drive.lines, *chain.from_iterable(drive.assembly.above)):
        for place, cell in enumerate(line.row.cells):
            if place not in drive.read_places:
                yield line, place, text_of(cell)
