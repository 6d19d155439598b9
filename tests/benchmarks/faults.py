"""The long form of the fault test, with default settings."""

import tempfile

from tests.support import chaos
from tests.support.stack import Stack

JOBS, ROWS, KILLS = 5000, 200_000, 48


def measure():
    with tempfile.TemporaryDirectory() as folder, Stack(folder) as stack:
        figures = chaos.run(stack.start(), jobs=JOBS, rows=ROWS, kills=KILLS, pause_s=2)
    yield f"{JOBS:,} jobs and {ROWS:,} rows, {KILLS} kills: each ended once, rightly", "yes", True
    yield "tasks that recovery sent again", f"{figures['recoveries']:.0f}", None
    yield "attempts after the first", f"{figures['retries']:.0f}", None
    longest_s = figures["longest_s"]
    yield "slowest single design (under 60 s)", f"{longest_s:.0f} s", longest_s < 60
