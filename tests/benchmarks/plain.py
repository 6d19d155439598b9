"""The plain engine's search and the command's start, beside those of release 1.0."""

import json
import subprocess
import time
from statistics import median

from tests.benchmarks.release import RELEASE, open_drives
from tests.support.commits import python_in, source_of
from tests.support.designs import ROOT

ROUNDS = 40
SEARCHES = """
import json, sys
from worker.catalogue import builtin_catalogue
from worker.sizing import size
for line in sys.stdin:
    for request in json.loads(line):
        size(request, builtin_catalogue()).to_json()
    print(flush=True)
"""


def search_s(process, requests):
    began = time.perf_counter()
    print(json.dumps(requests), file=process.stdin, flush=True)
    assert process.stdout.readline() == "\n"
    return time.perf_counter() - began


def start_s(folder):
    began = time.perf_counter()
    command = ("-m", "service.cli", "size", ROOT / "examples/roller-table.json")
    assert python_in(folder, *command, stdout=subprocess.DEVNULL).wait() == 0
    return time.perf_counter() - began


def searches_s(folders):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    then, now = (python_in(folder, "-c", SEARCHES, **pipes) for folder in folders)
    drives = open_drives()
    with then, now:
        return [
            (search_s(then, drives[at::ROUNDS]), search_s(now, drives[at::ROUNDS]))
            for at in range(ROUNDS)
        ]


def measure():
    with source_of(RELEASE) as release:
        for folder in (release, ROOT):
            python_in(folder, "-m", "compileall", "-q", "schemas", "service", "worker").wait()
        timed = {
            ("search over open requests", 1.0): searches_s((release, ROOT)),
            ("beltsizer size", 0.85): [(start_s(release), start_s(ROOT)) for _ in range(ROUNDS)],
        }
    for (what, goal), rounds in timed.items():
        # The first round only warms up.
        ratios = sorted(then / now for then, now in rounds[1:])
        figures = f"{median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"
        yield f"{what}, over 1.0 (at least {goal})", figures, median(ratios) >= goal
