"""Recalculating 100,000 drives, beside their batch and beside release 1.1."""

import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from tests.benchmarks.batch import timed_job
from tests.benchmarks.release import installed
from tests.support.batches import csv_lines
from tests.support.designs import ROOT, lowered_rating
from tests.support.stack import Stack

RELEASE, DRIVES, ROUNDS = "efc72f4", 100_000, 5


def drives_with_a_tenth_of_at10():
    header, *lines = csv_lines(2 * DRIVES)
    touched, others = (
        [each for each in lines if (b",AT10," in each) == is_it] for is_it in (True, False)
    )
    return header + b"".join(sorted(touched[: DRIVES // 10] + others[: DRIVES - DRIVES // 10]))


def recalculation_s(stack, batch, **how):
    """From the request to the last byte of its changes. Also gives those."""
    catalogue = stack.http.post("/v1/catalogues", json=lowered_rating("AT10")).json()["id"]
    began = time.perf_counter()
    job, _ = timed_job(stack, batch["links"]["recalculations"], json={"catalogue": catalogue} | how)
    changes = stack.http.get(job["links"]["changes"], params={"format": "csv"}).raise_for_status()
    seconds = time.perf_counter() - began
    stack.http.delete(job["links"]["self"])
    return seconds, changes.content


def measure():
    content, rounds = drives_with_a_tenth_of_at10(), []
    with ExitStack() as running:
        stacks = []
        for source in (f"git+{ROOT.as_uri()}@{RELEASE}", ROOT):
            folder = Path(running.enter_context(tempfile.TemporaryDirectory()))
            stacks.append(running.enter_context(Stack(folder, installed(source, folder / "venv"))))
            stacks[-1].start().submit(wait=60)
        then, now = stacks
        old_batch, _ = timed_job(then, "/v1/batches", content=content)
        for _ in range(ROUNDS):
            batch, batch_s = timed_job(now, "/v1/batches", content=content)
            all_s, changes = recalculation_s(now, batch)
            affected_s, same_changes = recalculation_s(now, batch, scope="affected")
            assert same_changes == changes
            rounds.append((batch_s, all_s, affected_s, recalculation_s(then, old_batch)[0]))
            now.http.delete(batch["links"]["self"])
    seconds = ", ".join(f"{median(each):.1f}" for each in zip(*rounds, strict=True))
    yield "batch, verify all, affected, and 1.1's verify", f"{seconds} s", None
    whole = median(all_s / batch_s for batch_s, all_s, _, _ in rounds)
    yield "verify all / batch (at most 1.3)", f"{whole:.2f}", whole <= 1.3
    gain = median(old_s / affected_s for _, _, affected_s, old_s in rounds)
    yield "1.1's verify / affected, a tenth touched (at least 4)", f"{gain:.1f}", gain >= 4
