"""`beltsizer check` beside `beltsizer batch`, on the same 100,000 drives as built."""

import subprocess
import tempfile
import time
from pathlib import Path

from tests.support.batches import varied_drives
from tests.support.stack import BELTSIZER

DRIVES, ROUNDS = 100_000, 3
WIDTHS_MM = {"T5": 16, "AT5": 16, "T10": 32, "AT10": 32, "AT20": 50}


def fitted_lines():
    """Each drive has its width, so both commands judge the same belts, and many of them fail."""
    for number, drive in enumerate(varied_drives(DRIVES)):
        drive["width_mm"] = WIDTHS_MM[drive["profile"]]
        if not number:
            yield ",".join(drive)
        yield ",".join(map(str, drive.values()))


def seconds_of(command, folder):
    began = time.perf_counter()
    arguments = [BELTSIZER, command, "drives.csv", "-o", "results.csv"]
    done = subprocess.run(arguments, cwd=folder, check=False, capture_output=True)
    assert f"{DRIVES:,} ".encode() in done.stderr, done.stderr
    return time.perf_counter() - began


def measure():
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "drives.csv").write_text("\n".join(fitted_lines()))
        rounds = [(seconds_of("check", folder), seconds_of("batch", folder)) for _ in range(ROUNDS)]
    # The best round of each: whatever else the machine does can only slow one down.
    check, batch = map(min, zip(*rounds, strict=True))
    yield "beltsizer check, from CSV to CSV", f"{DRIVES / check:,.0f} /s", None
    yield "beltsizer batch, on the same file", f"{DRIVES / batch:,.0f} /s", None
    # Two runs of one command can differ by a twentieth.
    yield "time of check / batch (at most 1.05)", f"{check / batch:.2f}", check <= 1.05 * batch
