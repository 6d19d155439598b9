"""One caller's heavy requests leave a real gateway room for the others."""

import os
import random
import signal
import sys
from collections import Counter
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest

from service.api.sharing import LIGHT
from tests.support.batches import csv_lines, csv_of
from tests.support.raw_client import begin, status
from tests.support.stack import Stack, eventually, spare_port

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="looks into /proc, and at stalled readers"),
]

A, B, C = KEYS = [f"key-of-the-caller-{name}" for name in "abc"]
# As in docs/operations.md.
SHARE, IN_ALL = 12, 32
# Their JSON Lines are larger than a connection's buffers.
ROWS = 2000


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.fixture(scope="module")
def stack(tmp_path_factory, scratch):
    with (
        pytest.MonkeyPatch.context() as patch,
        Stack(tmp_path_factory.mktemp("bounds"), api_keys=",".join(KEYS)) as stack,
    ):
        patch.setenv("TMPDIR", str(scratch))
        stack.http.headers["X-API-Key"] = A
        yield stack.start()


@pytest.fixture(scope="module")
def jobs(stack):
    """The address of a batch of each caller."""
    found = {}
    for key in reversed(KEYS):
        stack.http.headers["X-API-Key"] = key
        found[key] = batch(stack, csv_of(ROWS))
    return found


def batch(stack, content):
    job = stack.http.post("/v1/batches", content=content).json()
    return stack.ended(job["id"], 300)["links"]["self"]


def restart(stack, **settings):
    stack.kill(stack.gateway)
    stack.gateway = stack.start_gateway(**settings)


def get(stack, path, key):
    return stack.http.get(path, headers={"X-API-Key": key})


def refusal(reply):
    return reply.status_code, reply.headers.get("Retry-After")


def stalled_downloads(stack, jobs, key, count, held):
    clients = (begin(stack, f"GET {jobs[key]}/results.jsonl", key=key) for _ in range(count))
    return [status(held.enter_context(client)) for client in clients]


def has_its_whole_share(stack, jobs):
    with ExitStack() as held:
        return stalled_downloads(stack, jobs, A, SHARE + 1, held) == [200] * SHARE + [429]


def test_every_light_route_exists(service):
    assert set(LIGHT) < service.app.view_functions.keys()


def test_downloads_are_bounded_for_each_caller_and_in_all_until_they_hang_up(stack, jobs):
    heavy = ["results", "results.xlsx", "findings", "bom.csv", "bom.xlsx", "report.pdf?index=0"]
    paths = [*(f"{jobs[A]}/{name}" for name in heavy), "/v1/catalogues/builtin/catalogue.xlsx"]
    with ExitStack() as held:
        assert stalled_downloads(stack, jobs, A, SHARE, held) == [200] * SHARE
        assert {refusal(get(stack, path, A)) for path in paths} == {(429, "10")}
        assert refusal(stack.http.post("/v1/batches/preview", content=csv_of(1))) == (429, "10")
        assert stalled_downloads(stack, jobs, B, SHARE, held) == [200] * SHARE
        rest = IN_ALL - 2 * SHARE
        assert stalled_downloads(stack, jobs, C, rest, held) == [200] * rest
        assert refusal(get(stack, f"{jobs[C]}/results.csv", C)) == (503, "10")
        assert stack.submit(30).json()["status"] == "successful"
        assert stack.http.get("/readyz").status_code == 200
    eventually(lambda: has_its_whole_share(stack, jobs))


def test_of_eighty_workbooks_at_once_most_are_refused(stack, jobs):
    with ExitStack() as held:
        request = f"GET {jobs[B]}/results.xlsx"
        clients = [held.enter_context(begin(stack, request, key=B)) for _ in range(80)]
        assert stack.submit(30).json()["status"] == "successful"
        statuses = Counter(map(status, clients))
    assert statuses.keys() == {200, 429}
    assert statuses[200] <= 2 * SHARE


def test_requests_that_wait_for_their_job_hold_up_no_heavy_work(stack):
    os.killpg(stack.worker.pid, signal.SIGSTOP)
    try:
        request = f"GET {stack.submit().json()['links']['report_pdf']}"
        with ExitStack() as held:
            clients = [
                held.enter_context(begin(stack, request, "Prefer: wait=4")) for _ in range(6)
            ]
            assert list(map(status, clients)) == [409] * 6
    finally:
        os.killpg(stack.worker.pid, signal.SIGCONT)


def test_a_place_comes_back_after_a_head_an_error_and_a_stall(stack, jobs):
    restart(stack, stall_s=1)
    with ExitStack() as held:
        for _ in range(SHARE + 1):
            assert stack.http.head(f"{jobs[A]}/results.jsonl").status_code == 200
            assert stack.http.get(f"{jobs[A]}/changes.csv").status_code == 409
        for _ in range(2):
            upload = begin(stack, "POST /v1/batches", "Content-Length: 99999", body=b"x" * 70_000)
            assert status(held.enter_context(upload)) == 408
        for _ in range(2 * SHARE):
            eventually(lambda: stalled_downloads(stack, jobs, A, 1, held) == [200])


def largest_open_file(stack, scratch):
    sizes = [0]
    for process in psutil.Process(stack.gateway.pid).children():
        for link in Path(f"/proc/{process.pid}/fd").iterdir():
            with suppress(OSError):
                if link.readlink().is_relative_to(scratch):
                    sizes.append(link.stat().st_size)
    return max(sizes)


def test_uploads_and_workbooks_share_the_scratch_limit(stack, jobs, scratch):
    restart(stack, scratch_bytes=3_000_000)
    form = {"file": b"x" * 400_000}
    with begin(stack, "POST /v1/batches", "Content-Length: 700000", body=b"x" * 400_000):
        eventually(lambda: largest_open_file(stack, scratch) > 300_000)
        assert refusal(get(stack, f"{jobs[A]}/results.xlsx", A)) == (429, "10")
        upload = stack.http.post("/v1/batches/file", files=form)
        assert (refusal(upload), upload.headers["Connection"]) == ((429, "10"), "close")
        assert refusal(get(stack, f"{jobs[B]}/bom.xlsx", B)) == (503, "10")
    eventually(lambda: get(stack, f"{jobs[A]}/results.xlsx", A).is_success)
    eventually(lambda: get(stack, f"{jobs[B]}/bom.xlsx", B).is_success)
    assert "Connection" not in stack.submit().headers
    with begin(stack, "POST /v1/batches", "Content-Length: 2000000", body=b"x" * 70_000) as large:
        assert status(large) == 413


def test_a_workbook_of_unusually_long_rows_stops_at_the_scratch_limit(stack, jobs, scratch):
    draw, (header, *rows) = random.Random(1), csv_lines(100)
    rows = [b"%s,x%s\n" % (row.strip(), draw.randbytes(900).hex().encode()) for row in rows]
    job = batch(stack, b"".join([header.strip(), b",tag\n", *rows]))
    restart(stack, scratch_bytes=150_000)
    assert refusal(stack.http.get(f"{job}/results.xlsx")) == (413, None)
    assert not list(scratch.rglob("rows-*"))


def frozen_in_a_workbook(stack, jobs, scratch):
    """Gives the files of the half-built workbook."""
    with begin(stack, f"GET {jobs[A]}/results.xlsx"):
        eventually(lambda: list(scratch.rglob("rows-*")))
        os.killpg(stack.gateway.pid, signal.SIGSTOP)
    files = list(scratch.rglob("rows-*"))
    assert files
    return files


def test_a_gateway_clears_what_a_killed_one_left_and_nothing_else(stack, jobs, scratch):
    restart(stack)
    strange = scratch / "beltsizer-gateway-notes" / "mine.txt"
    strange.parent.mkdir()
    strange.touch()
    files = frozen_in_a_workbook(stack, jobs, scratch)
    port = spare_port()
    other = stack.spawn([stack.program, "gateway", "--port", port])
    eventually(lambda: stack.http.get(stack.http.base_url.copy_with(port=port, path="/healthz")))
    other.terminate()
    other.wait(60)
    assert all(map(Path.exists, files))

    restart(stack)
    assert not any(map(Path.exists, files))
    assert len(list(scratch.glob("beltsizer-gateway-*"))) == 2
    assert strange.exists()


def test_a_server_process_clears_what_the_one_before_it_left(stack, jobs, scratch):
    restart(stack, download_processes=1)
    files = frozen_in_a_workbook(stack, jobs, scratch)
    for process in psutil.Process(stack.gateway.pid).children():
        process.kill()
    os.killpg(stack.gateway.pid, signal.SIGCONT)
    eventually(lambda: not any(map(Path.exists, files)))
