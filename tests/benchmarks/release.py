"""Batches through this checkout and through release 1.0, both installed as pip gives them."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from tests.benchmarks.batch import timed_job
from tests.support.batches import csv_of, varied_drives
from tests.support.designs import ROOT
from tests.support.stack import Stack

RELEASE = "5abd597"
GIVEN_ROWS, OPEN_ROWS, ROUNDS = 50_000, 1000, 5
GIVEN, OPEN = "given teeth, to the last byte of CSV", "belt left open, to the last byte of CSV"
WORKBOOK, LINES = "workbook", "given teeth, to the last byte of JSON Lines"
GOALS = {GIVEN: 1.5, OPEN: 1.5, WORKBOOK: 2, LINES: None}


def installed(source, venv):
    uv = Path(sys.executable).with_name("uv")
    subprocess.run([uv, "venv", "-q", "--python", sys.executable, venv], check=True)
    install = [uv, "pip", "install", "-q", "--python", venv / "bin" / "python"]
    subprocess.run([*install, "-c", ROOT / "requirements.txt", source], check=True)
    return venv / "bin" / "beltsizer"


def open_drives():
    kept = ("centre_distance_mm", "speed_rpm", "power_kw", "startup_factor")
    return [
        {name: drive[name] for name in kept}
        | {"ratio": round(drive["driven_teeth"] / drive["driver_teeth"], 1)}
        for drive in varied_drives(OPEN_ROWS)
    ]


def download_s(stack, job, format_):
    began = time.perf_counter()
    with stack.http.stream("GET", job["links"]["results"], params={"format": format_}) as reply:
        for _ in reply.raise_for_status().iter_raw():
            pass
    return time.perf_counter() - began


def rows_a_second(stack):
    job, given_s = timed_job(stack, "/v1/batches", content=csv_of(GIVEN_ROWS))
    open_job, open_s = timed_job(stack, "/v1/batches", content=json.dumps(open_drives()))
    return {
        GIVEN: GIVEN_ROWS / (given_s + download_s(stack, job, "csv")),
        OPEN: OPEN_ROWS / (open_s + download_s(stack, open_job, "csv")),
        WORKBOOK: GIVEN_ROWS / download_s(stack, job, "xlsx"),
        LINES: GIVEN_ROWS / (given_s + download_s(stack, job, "jsonl")),
    }


def measure():
    with ExitStack() as running:
        stacks = []
        for source in (f"git+{ROOT.as_uri()}@{RELEASE}", ROOT):
            folder = Path(running.enter_context(tempfile.TemporaryDirectory()))
            stack = running.enter_context(Stack(folder, installed(source, folder / "venv")))
            stack.start().submit(wait=60)
            stacks.append(stack)
        rounds = [[rows_a_second(stack) for stack in stacks] for _ in range(ROUNDS)]
    for what, goal in GOALS.items():
        # A round's two sides are close in time, so their ratio is steadier than either.
        ratios = sorted(now[what] / then[what] for then, now in rounds)
        ratio, rate = median(ratios), median(now[what] for _, now in rounds)
        figures = f"{rate:,.0f} /s: {ratio:.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"
        target = f" (at least {goal})" if goal else ""
        yield f"{what}, over 1.0{target}", figures, ratio >= goal if goal else None
