"""Submit to result with `Prefer: wait`, beside the bare stack on the same Redis."""

import http.client
import json
import statistics
import sys
import tempfile
import time

from tests.support.designs import ROLLER_TABLE
from tests.support.stack import HOST, Stack, clean_environment, eventually, spare_port

BODY = json.dumps(ROLLER_TABLE).encode()
HEADERS = {"Content-Type": "application/json", "Prefer": "wait=30"}


def timed_call(connection, path):
    began = time.perf_counter()
    connection.request("POST", path, BODY, HEADERS)
    response = connection.getresponse()
    response.read()
    assert response.status == 200
    return time.perf_counter() - began


def measure():
    with tempfile.TemporaryDirectory() as folder, Stack(folder) as stack:
        stack.start()
        port, bare = spare_port(), "tests.benchmarks.bare"
        environment = clean_environment() | {
            "BARE_REDIS_URL": f"redis://{HOST}:{stack.redis_port}/1"
        }
        python = [sys.executable, "-m"]
        stack.spawn([*python, "celery", "-A", f"{bare}.celery", "worker", "-c", 2], environment)
        server = ["granian", "--interface", "wsgi", "--blocking-threads", 1, "--port", port]
        stack.spawn([*python, *server, "--host", HOST, f"{bare}:app"], environment)
        eventually(lambda: stack.http.post(f"http://{HOST}:{port}/").is_success)

        ours, theirs = (http.client.HTTPConnection(HOST, each) for each in (stack.port, port))
        before = stack.redis.info("memory")["used_memory"]
        pairs = [(timed_call(ours, "/v1/designs"), timed_call(theirs, "/")) for _ in range(600)]
        stack.redis.execute_command("SELECT", 1)
        stack.redis.flushdb()
        stored_bytes = (stack.redis.info("memory")["used_memory"] - before) / len(pairs)
    ours_ms, bare_ms = (1000 * statistics.median(each) for each in zip(*pairs[100:], strict=True))
    yield "median, submit to result", f"{ours_ms:.1f} ms", None
    yield "median, bare route and empty task", f"{bare_ms:.1f} ms", None
    yield "ratio (at most 2.5)", f"{ours_ms / bare_ms:.2f}", ours_ms <= 2.5 * bare_ms
    yield "bytes a single design in Redis", f"{stored_bytes:,.0f}", None
