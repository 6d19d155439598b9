"""However a sheet states an overloaded drive, the drive never passes."""

import io
import random

import openpyxl

from schemas import ProblemError
from schemas.batches import InputRow
from schemas.units import split_field
from service.tables.meaning.vocabulary import DATA
from tests.support.sheets import result_of

# 25 AT10 on 20 teeth holds about 4.9 kW at this speed.
DRIVE = {"profile": "AT10", "width_mm": 25, "driver_teeth": 20, "driven_teeth": 40}
DRIVE |= {"centre_distance_mm": 600, "speed_rpm": 1450, "power_kw": 2}
OVERLOADS = [
    {"power_kw": 9},
    {"power_kw": None, "torque_nm": 60},
    {"power_kw": None, "force_n": 1900},
    {"service_factor": 3.5},
    {"startup_torque_nm": 150},
    {"startup_factor": 9},
    {"power_kw": 4, "width_mm": 10},
    {"power_kw": 9, "profile": None, "width_mm": None, "belt": "25 AT10/1500"},
]
# One of the field's own unit, in each of these.
UNITS = {
    "kw": {"kW": 1, "W": 1000, "hp": 1.341022, "PS": 1.359622},
    "nm": {"Nm": 1, "lbf·ft": 0.737562, "Ncm": 100, "kNm": 0.001},
    "n": {"N": 1, "kN": 0.001, "lbf": 0.224809},
    "mm": {"mm": 1, "cm": 0.1, "in": 1 / 25.4},
    "rpm": {"rpm": 1, "1/min": 1, "tr/min": 1},
}
LAYOUTS = ("brackets", "suffix", "cell", "below", "above", "groups", "title", "blank")


def names_of(field):
    sections = ("words", "settled_by_unit", "two_meanings")
    listed = [name for section in sections for name in DATA[section].get(field, ())]
    return [split_field(field)[0].replace("_", " ").capitalize(), *listed]


def sheet_of(drive, cause, name, layout, chance):
    columns, title = [], []
    for field, value in chance.sample(sorted(drive.items()), len(drive)):
        header = name if field == cause else chance.choice(names_of(field)[:2])
        unit, by = chance.choice(sorted(UNITS.get(split_field(field)[1], {"": 1}).items()))
        cell = round(value * by, 5) if unit else value
        if unit and layout in ("cell", "blank"):
            cell = f"{cell:.5f} {unit}"
        elif unit and layout not in ("below", "above"):
            header = f"{header} {unit}" if layout == "suffix" else f"{header} [{unit}]"
        if field == cause and layout == "title":
            title = [[header, cell], []]
        else:
            columns.append(("" if field == cause and layout == "blank" else header, unit, cell))
    headers, units, cells = map(list, zip(*columns, strict=True))
    rows = {"below": [headers, units], "above": [units, headers]}.get(layout, [headers])
    if layout == "groups":
        rows = [["Data", "", *headers[2:]], headers[:2]]
    rows = [*title, *rows, cells]
    if layout != "groups" and chance.random() < 0.8:
        return "\n".join(",".join(map(str, row)) for row in rows)
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if layout == "groups":
        book.active.merge_cells("A1:B1")
    book.save(file)
    return file.getvalue()


def test_an_overloaded_drive_never_passes(read):
    assert result_of(InputRow(1, DRIVE)).verdict == "pass"
    chance, verdicts = random.Random(10), []
    for overload in OVERLOADS:
        drive = {field: value for field, value in (DRIVE | overload).items() if value}
        cause = list(overload)[-1]
        assert result_of(InputRow(1, drive)).verdict == "fail"
        for name in names_of(cause):
            for layout in LAYOUTS:
                content = sheet_of(drive, cause, name, layout, chance)
                try:
                    results = [result_of(row) for row in read(content).rows]
                except ProblemError:
                    results = [None]
                verdicts += [result and result.verdict for result in results]
                assert "pass" not in verdicts, (name, layout, content)
    # Refusing every sheet would not do.
    assert verdicts.count("fail") > len(verdicts) / 2
