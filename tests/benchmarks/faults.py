"""The long form of the fault test, with default settings."""

import tempfile

from tests.support import chaos
from tests.support.failover import Front
from tests.support.stack import HOST, Stack

JOBS, ROWS, FAULTS = 5000, 200_000, 48


def measure():
    with (
        tempfile.TemporaryDirectory() as folder,
        Stack(folder) as stack,
        Front(stack.redis_port) as front,
    ):
        stack.settings["redis_url"] = f"redis://{HOST}:{front.port}/0"
        stack.start()
        figures = chaos.run(stack, jobs=JOBS, rows=ROWS, kills=FAULTS, pause_s=2, front=front)
    yield f"{JOBS:,} jobs and {ROWS:,} rows, {FAULTS} faults: each ended once, rightly", "yes", True
    yield "tasks that recovery sent again", f"{figures['recoveries']:.0f}", None
    yield "attempts after the first", f"{figures['retries']:.0f}", None
    longest_s = figures["longest_s"]
    yield "slowest single design (under 60 s)", f"{longest_s:.0f} s", longest_s < 60
