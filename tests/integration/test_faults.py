"""Real processes that crash, hang, freeze and fill up."""

import json
import signal
import subprocess

import httpx
import pytest

from tests.support import chaos
from tests.support.batches import varied_drives
from tests.support.stack import BELTSIZER, Stack, clean_environment, eventually

pytestmark = pytest.mark.slow

FAULTY = "tests.support.faulty"


@pytest.fixture
def stack(tmp_path):
    quick = {"time_limit_s": 4, "recovery_interval_s": 0.2, "heartbeat_file": tmp_path / "beat"}
    with Stack(tmp_path, **quick) as stack:
        yield stack


def start_faulty(stack, **settings):
    stack.settings |= settings
    stack.redis_server = stack.start_redis()
    stack.worker, stack.gateway = stack.start_worker(FAULTY), stack.start_gateway(FAULTY)


def probe(stack, *options):
    command = [BELTSIZER, "probe", *options]
    return subprocess.run(
        command, env=clean_environment(**stack.settings), capture_output=True
    ).returncode


def assert_refusing(stack):
    for response in (stack.submit(wait=10), stack.http.get("/readyz")):
        assert (response.status_code, response.headers["Retry-After"]) == (503, "2")
    assert stack.http.get("/healthz").status_code == 200


def assert_resumes(stack):
    eventually(lambda: stack.http.get("/readyz").is_success)
    assert stack.ended(stack.submit().json()["id"])["status"] == "successful"


def test_every_accepted_job_ends_once_whatever_is_killed(stack):
    chaos.run(stack.start(), jobs=300, rows=15_000, kills=8, pause_s=0.8)


def test_a_gateway_that_dies_between_record_and_publish_loses_nothing(stack):
    start_faulty(stack)
    request = {"headers": {"Idempotency-Key": "k"}, "reference": "die before the publish"}
    with pytest.raises(httpx.TransportError):
        stack.submit(**request)
    stack.start_gateway()
    assert stack.ended(stack.submit(**request).json()["id"])["status"] == "successful"
    assert chaos.metrics(stack.http)["beltsizer_recoveries_total",] == 1


def test_what_always_crashes_or_overruns_fails_alone(stack):
    start_faulty(stack, time_limit_s=2.5, max_attempts=3)
    drives = list(varied_drives(20))
    drives[4]["reference"], drives[11]["reference"] = "crash", "hang"
    batch_id = stack.http.post("/v1/batches", json=drives).json()["id"]
    for job_id in [stack.submit(reference=fault).json()["id"] for fault in ("crash", "hang")]:
        job = stack.ended(job_id)
        assert (job["status"], job["problem"]["type"]) == ("failed", "sizing-crashed")
    rows = stack.http.get(stack.ended(batch_id)["links"]["results"]).json()["rows"]
    assert [row["index"] for row in rows if "result" not in row] == [4, 11]
    assert len(rows) == 20


def test_the_service_sits_out_a_redis_that_is_frozen_down_or_full(stack):
    stack.start()
    assert_resumes(stack)
    assert eventually(lambda: probe(stack) == 0)

    stack.redis_server.send_signal(signal.SIGSTOP)
    assert_refusing(stack)
    stack.redis_server.send_signal(signal.SIGCONT)
    assert_resumes(stack)

    stack.kill(stack.redis_server)
    assert_refusing(stack)
    assert eventually(lambda: probe(stack) == 1)
    assert probe(stack, "--excuse-outage") == 0
    assert chaos.metrics(stack.http)["beltsizer_store_up",] == 0
    stack.start_redis()
    assert_resumes(stack)

    ended = stack.submit(wait=30).json()["links"]["self"]
    batch_id = stack.http.post("/v1/batches", json=list(varied_drives(5000))).json()["id"]
    stack.redis.config_set("maxmemory", 1)
    assert (stack.submit().status_code, stack.http.get("/readyz").status_code) == (503, 200)
    assert stack.http.get(ended).status_code == 200
    assert stack.http.delete(ended).status_code == 204
    stack.redis.config_set("maxmemory", 0)
    assert_resumes(stack)
    assert stack.ended(batch_id)["progress"] == {"done": 5000, "total": 5000}

    stack.worker.send_signal(signal.SIGSTOP)
    assert eventually(lambda: probe(stack, "--excuse-outage") == 1)


def test_a_worker_outlives_a_redis_that_dies_with_a_task_in_hand(stack):
    start_faulty(stack, time_limit_s=20)
    with stack.slow_job() as job_id:
        stack.kill(stack.redis_server)
    eventually(lambda: "Connection to broker lost" in stack.log.read_text())
    stack.start_redis()
    assert stack.ended(job_id)["status"] == "successful"
    assert_resumes(stack)
    assert stack.worker.poll() is None


def test_sigterm_finishes_the_work_in_hand(stack):
    start_faulty(stack, time_limit_s=20)
    with stack.slow_job() as job_id:
        stack.worker.terminate()
    assert stack.worker.wait(60) == 0
    assert stack.http.get(f"/v1/jobs/{job_id}").json()["status"] == "successful"
    stack.gateway.terminate()
    assert stack.gateway.wait(60) == 0
    lines = [line for line in stack.log.read_text().splitlines() if "Sized a design" in line]
    assert [json.loads(line)["attempt"] for line in lines] == [1]


def test_expired_jobs_and_broken_uploads_leave_no_keys(stack):
    stack.settings["result_ttl_s"] = 3
    stack.start()
    content = json.dumps(list(varied_drives(1200))).encode()
    assert stack.http.post("/v1/batches", content=content[:-1]).status_code == 400
    for path, body in (
        ("/v1/batches", content),
        ("/v1/designs", json.dumps(next(varied_drives(1)))),
    ):
        reply = stack.http.post(
            path, content=body, headers={"Idempotency-Key": path, "Prefer": "wait=30"}
        )
        assert reply.status_code == 200

    def lasting():
        keys = {key.decode() for key in stack.redis.scan_iter() if stack.redis.ttl(key) == -1}
        return {key for key in keys if not key.startswith("_kombu.")}

    eventually(lambda: lasting() == {"beltsizer:metrics"})
    eventually(lambda: not stack.redis.keys("beltsizer:job:*"))
