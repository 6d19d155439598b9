"""From 100,000 to 1,000,000 rows: time, each process's peak memory, and bytes in Redis. Linux."""

import re
import tempfile
import time
from pathlib import Path

import psutil
import xlsxwriter

from tests.benchmarks.batch import timed_job
from tests.support.batches import csv_of, varied_drives
from tests.support.designs import lowered_rating
from tests.support.stack import Stack

SMALL, LARGE = 100_000, 1_000_000


def peak_mb(process):
    family = [process.pid, *(child.pid for child in psutil.Process(process.pid).children(True))]
    peaks = (
        re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()) for pid in family
    )
    return max(int(peak[1]) for peak in peaks) * 1024 / 1e6


def workbook_of(count, path):
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, next(varied_drives(1)))
        for row, drive in enumerate(varied_drives(count), 1):
            sheet.write_row(row, 0, drive.values())
    return path.read_bytes()


def download_s(stack, job, format_):
    began = time.perf_counter()
    address = f"{job['links']['results']}?format={format_}"
    with stack.http.stream("GET", address, timeout=1800) as response:
        assert sum(map(len, response.raise_for_status().iter_raw())) > LARGE
    return time.perf_counter() - began


def measure():
    with tempfile.TemporaryDirectory() as folder, Stack(folder) as stack:
        stack.start().submit(wait=30)
        small, small_s = timed_job(stack, "/v1/batches", content=csv_of(SMALL))
        before = stack.redis.info("memory")["used_memory"]
        job, large_s = timed_job(stack, "/v1/batches", content=csv_of(LARGE, seed=2))
        each = (stack.redis.info("memory")["used_memory"] - before) / LARGE
        growth = large_s / LARGE / (small_s / SMALL)
        yield "100,000 and 1,000,000 rows of CSV", f"{small_s:.0f}, {large_s:.0f} s", None
        yield "time a row, large / small (at most 1.25)", f"{growth:.2f}", growth <= 1.25
        yield "bytes a drive in Redis (at most 500)", f"{each:.0f}", each <= 500
        lowered = stack.http.post("/v1/catalogues", json=lowered_rating()).json()["id"]
        for scope in ("all", "affected"):
            how = {"catalogue": lowered, "scope": scope}
            _, small_s = timed_job(stack, small["links"]["recalculations"], json=how)
            before = stack.redis.info("memory")["used_memory"]
            again, large_s = timed_job(stack, job["links"]["recalculations"], json=how)
            each = (stack.redis.info("memory")["used_memory"] - before) / LARGE
            growth = large_s / LARGE / (small_s / SMALL)
            yield f"the same, to verify {scope} (at most 1.25)", f"{growth:.2f}", growth <= 1.25
            yield "its bytes a drive (at most 500)", f"{each:.0f}", each <= 500
        yield "downloading the last as csv", f"{download_s(stack, again, 'csv'):.0f} s", None
        for format_ in ("jsonl", "csv", "xlsx"):
            yield (
                f"downloading 1,000,000 as {format_}",
                f"{download_s(stack, job, format_):.0f} s",
                None,
            )
        content = workbook_of(LARGE, Path(folder) / "drives.xlsx")
        _, workbook_s = timed_job(stack, "/v1/batches", content=content, timeout=1800)
        yield "1,000,000 rows of XLSX", f"{workbook_s:.0f} s", None
        for name in ("gateway", "worker"):
            most = peak_mb(getattr(stack, name))
            yield f"largest {name} process (at most 300 MB)", f"{most:.0f} MB", most <= 300
