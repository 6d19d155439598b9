"""Takes a drive's inputs from the bill's own columns."""

from schemas.problems import quoted
from service.tables.meaning.motors import AT_THE_MOTOR
from service.tables.model import text_of
from service.tables.shapes.drives.drive import Drive
from service.tables.shapes.drives.power import give_motor_speed
from service.tables.shapes.drives.pulleys import side_of
from service.tables.shapes.figures import agree
from service.tables.shapes.lines import RUNNING_LOADS, Line

# On another part's line, these are that part's own.
_OF_THE_BELT = frozenset((
    *("belt", "family", "width_mm", "belt_length_mm", "belt_teeth", "pitch_mm", "material"),
    "construction",
))  # fmt: skip
# On another part's line, these may be those of the driven side.
_OF_THE_DRIVER = frozenset((*RUNNING_LOADS, *AT_THE_MOTOR, *AT_THE_MOTOR.values()))
_SPEEDS = ("speed_rpm", "motor_speed_rpm")


def take_cells(drive: Drive) -> None:
    own = drive.assembly.own
    for line in drive.lines:
        for key, field, cell in drive.inputs_of(line):
            if field in _OF_THE_BELT and not (line in own or line.kind == "belt"):
                drive.unread.append(f"{line.text}: {drive.columns[key].header} {text_of(cell)}")
            elif field == "ratio" and line.kind in ("motor", "gearbox"):
                drive.figures.give("gearbox_ratio", drive.figures.value_of(key, cell), line)
            elif field in _SPEEDS and line.kind == "motor" and drive.may_be_geared:
                give_motor_speed(drive, drive.figures.value_of(field, cell), line)
            elif field not in _OF_THE_DRIVER or _is_at_the_driver(drive, line):
                drive.figures.take(key, cell, line)


def compare_other_cells(drive: Drive) -> None:
    """A load on any other line must repeat the drive's."""
    values = drive.figures.values
    values.setdefault("speed_rpm", values.get("motor_speed_rpm"))
    for line in drive.lines:
        for key, field, cell in () if _is_at_the_driver(drive, line) else drive.inputs_of(line):
            value = drive.figures.value_of(key, cell)
            if field in _OF_THE_DRIVER and not agree(field, value, values.get(key)):
                drive.faults.append(
                    f"{line} has its own {quoted(drive.columns[key].header)}, but is not named "
                    "as the motor. Give the driver's figure in the assembly's row."
                )


def _is_at_the_driver(drive: Drive, line: Line) -> bool:
    is_driver = line.kind == "pulley" and side_of(line) == 0
    return line in drive.assembly.own or line.kind in ("belt", "motor") or is_driver
