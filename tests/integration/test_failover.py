"""The service follows a change of Redis's primary by itself."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
import trustme

from tests.support.chaos import metrics
from tests.support.failover import Front, Node, fail_over, replica_of
from tests.support.stack import HOST, Stack, eventually, spare_port

pytestmark = pytest.mark.slow


@pytest.fixture
def stack(tmp_path):
    with Stack(tmp_path, concurrency=1) as stack:
        stack.redis_server = stack.start_redis()
        yield stack


@pytest.fixture
def front(stack):
    with Front(stack.redis_port) as front:
        stack.settings["redis_url"] = f"redis://{HOST}:{front.port}/0"
        yield front


def sizes_on(stack, redis):
    job = stack.submit(wait=5).json()
    return job["status"] == "successful" and redis.exists(f"beltsizer:job:{job['id']}")


def test_a_busy_worker_the_publisher_and_a_waiting_request_leave_a_demoted_primary(stack, front):
    # Without recovery, only a publisher and a consumer that have both moved can end a job.
    stack.start_worker("tests.support.faulty", recovery_interval_s=600)
    stack.start_gateway()
    with ThreadPoolExecutor() as callers:
        with stack.slow_job() as job_id:
            address = f"/v1/jobs/{job_id}"
            waiting = callers.submit(stack.http.get, address, headers={"Prefer": "wait=30"})
        fail_over(stack, front)
        eventually(lambda: stack.ended(job_id))
        # A 503 is right only in the moment when the proxy still leads to the replica.
        assert waiting.result().status_code == 503 or waiting.result().json()["finished"]
    assert stack.submit(wait=30).json()["status"] == "successful"
    assert stack.redis.hget("beltsizer:metrics", "jobs design successful") == b"2"


def test_a_gateway_that_only_reads_is_down_on_a_replica_and_finds_the_primary(stack, front):
    stack.start_gateway()
    assert metrics(stack.http)["beltsizer_store_up",] == 1
    stack.redis.replicaof(HOST, spare_port())
    eventually(lambda: metrics(stack.http)["beltsizer_store_up",] == 0)
    front.target = Node(stack).port
    assert metrics(stack.http)["beltsizer_store_up",] == 1


def test_the_service_leaves_a_primary_that_falls_silent(stack, front):
    stack.start_worker(recovery_interval_s=0.2)
    stack.start_gateway()
    eventually(lambda: sizes_on(stack, stack.redis))
    node = Node(stack)
    stack.redis_server.send_signal(signal.SIGSTOP)
    front.target = node.port
    eventually(lambda: sizes_on(stack, node.redis), 25)


def test_the_service_follows_a_sentinel_with_passwords_and_tls(stack, tmp_path):
    authority, pem = trustme.CA(), tmp_path / "server.pem"
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert(HOST).private_key_and_cert_chain_pem.write_to_path(pem)
    first = Node(stack, password="data-secret")
    with Front(first.port, pem) as old, Front(0, pem) as new, Front(0, pem) as watch:
        announced = ["--replica-announce-port", new.port]
        second = replica_of(stack, first.redis, old.port, *announced, password="data-secret")
        new.target = second.port
        config = f"sentinel monitor Belts {HOST} {old.port} 1\nsentinel auth-pass Belts data-secret"
        sentinel = Node(stack, "--sentinel", password="watch-secret", config=config)
        watch.target = sentinel.port
        trust = f"?ssl_ca_certs={tmp_path}/ca.pem"
        stack.settings |= {
            "redis_url": f"rediss://:data-secret@Belts/0{trust}",
            # The first sentinel is down.
            "redis_sentinels": f"redis://{HOST}:{spare_port()},rediss://{HOST}:{watch.port}{trust}",
            "redis_sentinel_password": "watch-secret",
        }
        stack.start_worker(recovery_interval_s=0.2)
        stack.start_gateway()
        eventually(lambda: sizes_on(stack, first.redis))
        eventually(lambda: sentinel.redis.execute_command("SENTINEL", "FAILOVER", "Belts"))
        eventually(lambda: second.redis.info("replication")["role"] == "master")
        eventually(lambda: sizes_on(stack, second.redis))
        # It did not wait to be thrown off: the former primary takes writes for some seconds yet.
        assert "The sentinels name a new primary" in stack.log.read_text()
        stack.kill(sentinel.process)
        second.redis.client_kill_filter(_type="normal")
        eventually(lambda: sizes_on(stack, second.redis))
    assert "-secret" not in stack.log.read_text()
