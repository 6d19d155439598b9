"""Reads a drive step by step. Whatever is unclear about it becomes a fault of its row."""

from service.tables.shapes.drives.belts import read_belts
from service.tables.shapes.drives.cells import compare_other_cells, take_cells
from service.tables.shapes.drives.drive import Drive
from service.tables.shapes.drives.power import keep_one_speed, read_motors
from service.tables.shapes.drives.pulleys import read_pulleys
from service.tables.shapes.drives.rest import compare_numbers, guard_the_rest, list_the_rest
from service.tables.shapes.parts import belt_in


def read_drive(drive: Drive, *, is_loaded: bool) -> None:
    """`is_loaded` tells whether the table of loads names it."""
    if not drive.faults and _is_no_timing_drive(drive, is_loaded=is_loaded):
        drive.unread += (line.text or line.name for line in drive.assembly.lines())
        return
    take_cells(drive)
    read_belts(drive)
    read_pulleys(drive)
    read_motors(drive)
    compare_other_cells(drive)
    keep_one_speed(drive)
    list_the_rest(drive)
    compare_numbers(drive)
    guard_the_rest(drive)


def _is_no_timing_drive(drive: Drive, *, is_loaded: bool) -> bool:
    own = drive.assembly.own
    others = [line for line in drive.lines if line.kind == "other_drive"]
    belts = [line for line in drive.of_kind("belt") if line not in own or belt_in(line.text)]
    if others and not belts:
        drive.kind = "other-drive"
        drive.faults.append(f"{others[0]} is no timing belt drive, so it is not checked.")
    elif not (
        drive.of_kind("belt", "pulley", "idler", "unread")
        or is_loaded
        or any(line.fields for line in own)
    ):
        drive.kind = "no-drive"
        drive.faults.append("This assembly has no belt and no pulley.")
    return bool(drive.faults)
