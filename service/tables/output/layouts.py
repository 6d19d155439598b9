"""The columns of the tables that we write."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, repeat
from typing import Any, NamedTuple

from service.figures import hundredths_below
from service.tables.output import stored
from worker.sizing.numeric import at_most

Value = str | float | None
# A column's cells in some rows. Tables are written a column at a time, since most cells are empty
# or like the one above.
Column = Sequence[Value]


def is_empty(column: Column) -> bool:
    return column[0] is None and column.count(None) == len(column)


def joined(
    columns: Sequence[Column], texts_of: Callable[[Column], Iterable[str]], separator: str
) -> Iterator[str]:
    """Each row's texts, between separators. Empty columns side by side are dealt with as one.

    >>> list(joined([[1, 2], [None, None], [None, None], [3, 4]], lambda c: map(str, c), "/"))
    ['1///3', '2///4']
    """
    texts: list[Iterable[str]] = []
    for are_empty, alike in groupby(columns, is_empty):
        if are_empty:
            texts.append(repeat(separator * (len(list(alike)) - 1), len(columns[0])))
        else:
            texts += map(texts_of, alike)
    return map(separator.join, zip(*texts, strict=True))


class Heading(NamedTuple):
    # For CSV, where a program reads it; and for a workbook, where a person does.
    name: str
    title: str
    width: int = 12
    number_format: str = "General"


class Layout(NamedTuple):
    sheet: str
    headings: tuple[Heading, ...]
    # What a stored entry is decoded to, for `values`.
    kind: type[stored.Line]
    values: Callable[[Any], Sequence[Value]]
    # The columns whose verdicts are coloured.
    verdict_columns: tuple[str, ...]
    # What the summary counts.
    counted_by: str
    # The first columns stand before the caller's own, and the rest after them, so that a new
    # column moves none that a program reads by its position.
    before_carried: int
    # A workbook folds these away, so that the verdict and the remedy share the first screen.
    folded: tuple[str, ...] = ()
    # Whether each row's inputs follow, so that the table can be sent again.
    with_inputs: bool = False


# Between the fields in the column `assumed_fields`.
FIELD_SEPARATOR = ", "

# Before a field's name, in the header of a column that holds a row's input.
INPUT_PREFIX = "input."

UNUSED = Heading("unused_columns", "Unused columns", 24)
# What belongs to no input. The row is a problem for as long as this cell is filled.
UNREAD = Heading(f"{INPUT_PREFIX}unread", f"{INPUT_PREFIX}unread", 30)
SEAL = Heading("seal", "Seal")

_WHERE = (
    Heading("row", "Row", 7),
    Heading("index", "Index", 8),
    Heading("reference", "Reference", 20),
)

# Each of their members is None.
_NO_PULLEY, _NO_TENSION, _NO_READING = stored.Pulley(), stored.Tension(), stored.Reading()
_NO_MOTOR, _NO_STATE = stored.Motor(), stored.State()


def _drive_values(row: stored.Row) -> Sequence[Value]:
    result = row.result
    if result is None:
        return _problem_values(row)
    belt, geometry, tension = result.belt, result.geometry, result.tension or _NO_TENSION
    pulleys, cases, assumptions = geometry.pulleys, result.load_cases, result.assumptions
    driven = pulleys[1] if len(pulleys) == 2 else _NO_PULLEY
    start = result.capacity.startup_factor if result.capacity else None
    motor, reading = result.motor or _NO_MOTOR, tension.reading
    if reading is None or not at_most(reading.min_hz or 0, reading.max_hz or 0):
        reading = _NO_READING  # Also where no tension will do.
    return [
        row.row,
        row.index,
        row.reference,
        result.verdict,
        belt.order_code,
        belt.family,
        result.governing.check,
        result.governing.utilisation,
        belt.profile,
        belt.width_mm,
        belt.length_mm,
        belt.availability,
        pulleys[0].teeth,
        driven.teeth,
        geometry.centre_distance_mm,
        cases[0].driver_speed_rpm if cases else None,
        tension.peripheral_force_n,
        tension.pretension_n,
        tension.span_frequency_hz,
        geometry.span_mm,
        tension.shaft_load_n,
        " ".join([check.message for check in result.checks if check.status != "pass"]) or None,
        " ".join(result.warnings) or None,
        FIELD_SEPARATOR.join({each.field: None for each in assumptions}) if assumptions else None,
        " ".join([each.message for each in assumptions]) if assumptions else None,
        (result.service_factor or result.request["service_factor"]) if cases else None,
        None if start is None else hundredths_below(start),
        motor.speed_rpm,
        motor.torque_nm,
        motor.peak_torque_nm,
        motor.inertia_kgm2,
        reading.min_hz,
        reading.target_hz,
        reading.max_hz,
        pulleys[0].diameter_over_belt_mm,
        driven.diameter_over_belt_mm,
        None if cases else _belts_in_words(stored.read_belts(geometry.belts_that_fit)),
        result.linear.cut_length_mm if result.linear else None,
    ]


def _problem_values(row: stored.Row) -> Sequence[Value]:
    faults = (": ".join(filter(None, (fault.column, fault.detail))) for fault in row.faults)
    known: dict[str, Value] = {"row": row.row, "index": row.index, "reference": row.reference}
    known |= {"verdict": "problem", "message": " ".join(faults)}
    return [known.get(heading.name) for heading in DRIVES.headings]


def _belts_in_words(belts: list[stored.BeltThatFits]) -> str:
    return "; ".join(
        f"{belt.length_mm:g} mm"
        + (f" at {belt.centre_distance_mm:.2f}" if belt.centre_distance_mm else "")
        for belt in belts
    )


DRIVES = Layout(
    "Drives",
    (
        *_WHERE,
        Heading("verdict", "Verdict", 16),
        Heading("order_code", "Order code", 23),
        Heading("family", "Family", 13),
        Heading("governing_check", "Governing check", 15),
        Heading("utilisation", "Utilisation", 12, "0%"),
        Heading("profile", "Profile", 10),
        Heading("width_mm", "Width (mm)", 9),
        Heading("length_mm", "Length (mm)", 10),
        Heading("availability", "Availability", 15),
        Heading("driver_teeth", "Driver teeth", 9),
        Heading("driven_teeth", "Driven teeth", 9),
        Heading("centre_distance_mm", "Centre distance (mm)", 11, "0.00"),
        Heading("speed_rpm", "Speed (rpm)", 9, "0"),
        Heading("peripheral_force_n", "Peripheral force (N)", 13, "0.0"),
        Heading("pretension_n", "Pretension (N)", 13, "0.0"),
        Heading("span_frequency_hz", "Span frequency (Hz)", 16, "0.0"),
        Heading("span_mm", "Span (mm)", 9, "0.0"),
        Heading("shaft_load_n", "Shaft load (N)", 11, "0.0"),
        Heading("message", "What to mend", 60),
        Heading("warnings", "Warnings", 40),
        Heading("assumed_fields", "Assumed fields", 32),
        Heading("assumptions", "Assumptions", 60),
        Heading("service_factor_used", "Service factor used", 14),
        Heading("start_held", "Start held (× running load)", 17, "0.00"),
        Heading("motor_speed_rpm", "Speed at motor (rpm)", 12, "0"),
        Heading("motor_torque_nm", "Torque at motor (Nm)", 12, "0.000"),
        Heading("motor_peak_torque_nm", "Peak torque at motor (Nm)", 14, "0.000"),
        Heading("motor_inertia_kgm2", "Inertia at motor (kg·m²)", 14, "0.0000000"),
        Heading("reading_min_hz", "Lowest reading (Hz)", 12, "0.0"),
        Heading("reading_target_hz", "Reading to aim for (Hz)", 12, "0.0"),
        Heading("reading_max_hz", "Highest reading (Hz)", 12, "0.0"),
        Heading("driver_over_belt_mm", "Driver over belt (mm)", 12, "0.00"),
        Heading("driven_over_belt_mm", "Driven over belt (mm)", 12, "0.00"),
        Heading("belts_that_fit", "Belts that fit, at their centre distances", 40),
        Heading("cut_length_mm", "Cut length (mm)", 11, "0.0"),
    ),
    stored.Row,
    _drive_values,
    verdict_columns=("verdict",),
    counted_by="verdict",
    before_carried=23,
    folded=(
        *("governing_check", "profile", "width_mm", "length_mm", "availability", "speed_rpm"),
        *("peripheral_force_n", "pretension_n", "span_frequency_hz", "span_mm", "shaft_load_n"),
    ),
    with_inputs=True,
)


def _belt_of(state: stored.State) -> str | None:
    return f"{state.order_code} ({state.family})" if state.order_code else None


def _change_values(change: stored.Change) -> Sequence[Value]:
    before, after = change.before, change.after
    instead, as_built = change.replacement or _NO_STATE, change.as_built or _NO_STATE
    teeth = filter(None, (instead.driver_teeth, instead.driven_teeth))
    return [
        *(change.row, change.index, change.reference, change.change),
        *(before.verdict, after.verdict, _belt_of(before), _belt_of(after)),
        *(before.utilisation, after.utilisation, after.governing_check),
        *(_belt_of(instead), " and ".join(map(str, teeth)), instead.centre_distance_mm),
        *(instead.utilisation, change.message),
        *(_belt_of(as_built), as_built.verdict, as_built.utilisation),
        " and ".join(change.withdrawn),
    ]


CHANGES = Layout(
    "Changes",
    (
        *_WHERE,
        Heading("change", "Change", 19),
        Heading("verdict_before", "Verdict before"),
        Heading("verdict_after", "Verdict after"),
        Heading("belt_before", "Belt before", 32),
        Heading("belt_after", "Belt after", 32),
        Heading("utilisation_before", "Utilisation before", 12, "0%"),
        Heading("utilisation_after", "Utilisation after", 12, "0%"),
        Heading("governing_check", "Governing check", 15),
        Heading("replacement", "Fit instead", 32),
        Heading("replacement_teeth", "Its pulleys' teeth"),
        Heading("replacement_centre_distance_mm", "Its centre distance (mm)", 15, "0.00"),
        Heading("replacement_utilisation", "Its utilisation", 12, "0%"),
        Heading("message", "What to mend", 60),
        Heading("belt_as_built", "Belt as built", 32),
        Heading("verdict_as_built", "Verdict as built"),
        Heading("utilisation_as_built", "Utilisation as built", 12, "0%"),
        Heading("withdrawn", "Withdrawn", 16),
    ),
    stored.Change,
    _change_values,
    verdict_columns=("verdict_before", "verdict_after", "verdict_as_built"),
    counted_by="change",
    before_carried=16,
    folded=(
        *("belt_after", "utilisation_before", "governing_check", "replacement_teeth"),
        *("replacement_centre_distance_mm", "replacement_utilisation"),
    ),
)
