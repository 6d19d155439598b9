"""The sheets' printed tables, from the stored forces alone."""

import csv

import pytest

from tests.support.designs import DATA
from worker.catalogue import builtin_catalogue
from worker.catalogue.consistency import specific_power_w_per_cm, specific_torque_ncm_per_cm

# (sheet, table, rpm, column): the right value
MISPRINTS = {
    ("ondrives", "T5", 2000, "power_w_per_cm"): 2.282,
    ("ondrives", "T5", 3400, "power_w_per_cm"): 3.389,
    ("t10-data", "T10", 800, "torque_ncm_per_cm"): 5.150,
    ("at20-data", "AT20", 5500, "power_w_per_cm"): 58.7,
    ("at20-data", "AT20", 6000, "power_w_per_cm"): 57.8,
    ("at20-data", "AT20", 6500, "power_w_per_cm"): 56.3,
}


def test_every_printed_cell_is_reproduced_but_the_six_misprints():
    belts = {belt.rating.table: belt for belt in builtin_catalogue().belts.values()}
    rows = list(csv.DictReader((DATA / "printed_ratings.csv").read_text().splitlines()))
    differing = {}
    for row in rows:
        belt, speed_rpm = belts[row["table"]], int(row["speed_rpm"])
        force = belt.specific_force_n_per_cm(speed_rpm)
        assert force == float(row["force_n_per_cm"])
        for column, derived in (
            ("torque_ncm_per_cm", specific_torque_ncm_per_cm(force, belt.pitch_mm)),
            ("power_w_per_cm", specific_power_w_per_cm(force, belt.pitch_mm, speed_rpm)),
        ):
            last_digit = 10.0 ** -len(row[column].partition(".")[2])
            if abs(float(row[column]) - derived) > max(0.01 * derived, last_digit):
                differing[row["source"], row["table"], speed_rpm, column] = derived
    assert len(rows) == 421
    assert differing == pytest.approx(MISPRINTS, rel=2e-3)
