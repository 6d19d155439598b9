"""Sends jobs and a batch through every kind of fault, then accounts for each job."""

import json
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from itertools import cycle, islice

import psutil
from prometheus_client.parser import text_string_to_metric_families

from tests.support.batches import csv_of, varied_drives
from tests.support.designs import sized
from tests.support.failover import fail_over
from tests.support.stack import eventually

VICTIMS = ("pool child", "worker", "redis", "gateway")
STORE_FAULTS = ("full store", "failover")


def metrics(http):
    """Samples by name and label values."""
    families = text_string_to_metric_families(http.get("/metrics").text)
    return Counter(
        {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}
    )


def accepted_id(stack, path, key, **options):
    """Sends as a careful caller does: again and again, under one idempotency key."""

    def send():
        response = stack.http.post(path, headers={"Idempotency-Key": key}, **options)
        assert response.status_code in (202, 503), response.text
        return response.is_success and response.json()["id"]

    return eventually(send, 300)


def kill_one(stack, victim, workers, draw):
    assert [worker.poll() for worker in workers] == [None] * len(workers)
    place = draw.randrange(len(workers))
    if victim == "pool child":
        children = eventually(lambda: psutil.Process(workers[place].pid).children())
        with suppress(psutil.NoSuchProcess):
            draw.choice(children).kill()
    elif victim == "worker":
        stack.kill(workers[place])
        workers[place] = stack.start_worker()
    elif victim == "redis":
        stack.kill(stack.redis_server)
        stack.redis_server = stack.start_redis()
    else:
        stack.kill(stack.gateway)
        stack.gateway = stack.start_gateway()


def fill_store(stack, seconds):
    stack.redis.config_set("maxmemory", 1)
    time.sleep(seconds)
    stack.redis.config_set("maxmemory", 0)


def run(stack, *, jobs, rows, kills, pause_s, front=None):
    """Raises unless every accepted job ends once, with the right result. Gives the figures.

    Where the service reaches Redis through `front`, `STORE_FAULTS` take turns with the kills.
    """
    draw, drives = random.Random(7), list(varied_drives(jobs))
    workers = [stack.worker, stack.start_worker()]
    stack.submit(wait=60)
    # Each kill lets its share of the jobs go, so that all of them meet work in flight.
    permits = threading.Semaphore(0)

    def send(number):
        permits.acquire()
        return accepted_id(stack, "/v1/designs", f"job {number}", json=drives[number])

    batch_id = accepted_id(stack, "/v1/batches", "batch", content=csv_of(rows))
    with ThreadPoolExecutor(4) as senders:
        sent = senders.map(send, range(jobs))
        try:
            for victim in islice(cycle(VICTIMS + STORE_FAULTS if front else VICTIMS), kills):
                permits.release(jobs // kills + 1)
                time.sleep(draw.uniform(0.2, 1) * pause_s)
                if victim == "full store":
                    fill_store(stack, 2 * pause_s)
                elif victim == "failover":
                    fail_over(stack, front)
                else:
                    kill_one(stack, victim, workers, draw)
        finally:
            permits.release(jobs)
        ids = list(sent)

    longest_s = 0
    for job_id, drive in zip(ids, drives, strict=True):
        job = stack.ended(job_id, 600)
        assert job["result"] == json.loads(sized(drive).to_json())
        took = datetime.fromisoformat(job["finished"]) - datetime.fromisoformat(job["created"])
        longest_s = max(longest_s, took.total_seconds())
    batch = stack.ended(batch_id, 600)
    with stack.http.stream("GET", batch["links"]["results"], params={"format": "jsonl"}) as reply:
        for line, drive in zip(reply.iter_lines(), varied_drives(rows), strict=True):
            assert sized(drive).to_json().decode() in line

    counted = metrics(stack.http)
    assert counted["beltsizer_jobs_total", "design", "successful"] == jobs + 1
    assert counted["beltsizer_queued_drives",] == 0
    return {
        "recoveries": counted["beltsizer_recoveries_total",],
        "retries": counted["beltsizer_retries_total",],
        "longest_s": longest_s,
    }
