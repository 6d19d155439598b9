"""Several callers on one real Redis. The gateway and the worker run in the test's own process."""

import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from redis import Redis
from typer.testing import CliRunner

from schemas.batches import InputRow
from service.cli.main import app
from service.cli.serving.embedded_redis import embedded_redis
from tests.support.batches import csv_of, varied_drives
from tests.support.designs import DATA
from tests.support.fake_service import FakeService
from tests.support.stack import HOST, Stack, eventually
from tests.support.stored_fixture import restore
from worker.batch import outcomes
from worker.batch.chunks import new_chunks
from worker.catalogue import builtin_catalogue
from worker.jobs import store as store_module
from worker.jobs import tasks
from worker.jobs.records import BATCH_QUEUE, Submission
from worker.jobs.scripts import MOST_TOKENS, STEP, Scripts

pytestmark = pytest.mark.slow

KEYS = {"a": "key-of-a-0123456789", "b": "key-of-b-0123456789"}
A, B = ({"Authorization": f"Bearer {key}"} for key in KEYS.values())


@pytest.fixture
def stack(tmp_path):
    with Stack(tmp_path) as stack:
        stack.start_redis("--appendonly", "no")
        yield stack


def shared(redis, **settings):
    return FakeService(redis, api_keys=",".join(map(":".join, KEYS.items())), **settings)


def chunked(service, owner, chunks):
    """A batch of so many chunks, of one row each."""
    catalogue = builtin_catalogue()
    (chunk,) = new_chunks([InputRow(1, next(varied_drives(1)))], {}, "builtin", lambda _: catalogue)
    return service.gateway.intake.batch(Submission(owner), "batch", catalogue, [chunk] * chunks, {})


def turns(service, count):
    """The jobs that the next turns go to. Their units stay in hand."""
    taken = []
    for _ in range(count):
        claim, tokens = service.store.take_turn(*service.take_message())
        taken.append(claim.job_id)
        for token in tokens:
            service.enqueue(token)
    return taken


def recover(service):
    for token in service.store.recover():
        service.enqueue(token)


def upload(service, rows, caller=A):
    return service.http.post("/v1/batches", data=csv_of(rows), headers=caller)


def job(service, job_id):
    return service.store.get(job_id, None)


def depth(service):
    return service.gateway.monitor.snapshot().queues["batches"].waiting


def leave_room(redis, free_bytes):
    """A limit of which batches may take so much more."""
    limit = int((redis.info("memory")["used_memory"] + free_bytes) / 0.85)
    redis.config_set("maxmemory", limit)
    return limit


def restore_format_1(redis):
    frozen = json.loads((DATA / "stored_format_1.json").read_text())
    restore(redis, frozen["keys"])
    return frozen


def test_callers_take_turns_and_so_do_one_callers_jobs(stack):
    service = shared(stack.redis)
    first, second, other = (chunked(service, owner, 100) for owner in "aab")
    taken = turns(service, 40)
    assert taken[1::2] == [other] * 20
    assert abs(taken.count(first) - taken.count(second)) <= 2
    assert (depth(service), stack.redis.llen(BATCH_QUEUE)) == (260, MOST_TOKENS)


def test_designs_go_first_by_turns_but_do_not_stop_batches(stack):
    service = shared(stack.redis)
    batch = chunked(service, "b", 3)
    many = [service.submit(A).json["id"] for _ in range(50)]
    one = service.submit(B).json["id"]
    assert turns(service, 22) == [many[0], one, *many[1:19], batch, many[19]]


def test_only_lost_work_is_done_again(stack):
    service = shared(stack.redis, time_limit_s=0.1, recovery_interval_s=0.001)
    batch = chunked(service, "a", 100)
    turns(service, 1)
    for _ in range(30):
        service.submit(B)
    time.sleep(0.11)
    while message := service.take_message():
        recover(service)
        service.work(*message)
    counters = service.gateway.monitor.snapshot().counters
    assert (job(service, batch).done, counters["recoveries",], counters["retries",]) == (100, 1, 1)


def test_work_left_by_format_1_takes_turns_with_or_without_its_messages(stack):
    service = shared(stack.redis)
    busy = chunked(service, "a", 50)
    unfinished = restore_format_1(stack.redis)["unfinished"]
    service.work(unfinished["design"], 0)
    assert job(service, unfinished["design"]).status == "successful"
    recover(service)
    for _ in range(4):
        service.work(*service.take_message())
    assert {job(service, each).status for each in unfinished.values()} == {"successful"}
    assert job(service, busy).done == 2


@pytest.fixture
def commands(stack, monkeypatch):
    """How many commands each run of a script gave Redis."""
    counts, run = [], Scripts.__call__

    def counted(self, *arguments):
        before = stack.redis.info("stats")["total_commands_processed"]
        reply = run(self, *arguments)
        counts.append(stack.redis.info("stats")["total_commands_processed"] - before)
        return reply

    return SimpleNamespace(
        counts=counts, watch=lambda: monkeypatch.setattr(Scripts, "__call__", counted)
    )


@pytest.mark.parametrize("end", ["cancel", "give up", "abandon"])
def test_a_large_batch_ends_in_bounded_steps_and_delays_nobody(stack, commands, monkeypatch, end):
    service = shared(stack.redis)
    large = chunked(service, "a", 6 * STEP)
    monkeypatch.setattr(store_module, "_OWN_SWEEP_S", 0)
    commands.watch()
    if end == "cancel":
        assert service.store.delete(large, "a") == "dismissed"
    elif end == "give up":
        service.store.give_up(large, 0, tasks.Problem.of("sizing-crashed", "It crashed."))
    else:
        stack.redis.hdel(f"beltsizer:job:{large}", "status")
        service.store.discard_upload(large, "a")
    assert not service.store.finish_chunk(large, 1, {"pass": 1}, {"rows": (b"\0", b"")})
    small = chunked(service, "b", 1)
    service.work(*service.take_message())
    assert job(service, small).status == "successful"
    eventually(lambda: recover(service) or depth(service) == 0)
    assert stack.redis.llen(BATCH_QUEUE) <= MOST_TOKENS
    assert STEP < max(commands.counts) < 35 * STEP
    assert not stack.redis.exists("beltsizer:reserved", "beltsizer:queued", "beltsizer:units")


def test_a_large_job_is_unlinked_before_redis_would_expire_it(stack):
    service = shared(stack.redis, result_ttl_s=0.2)
    large = chunked(service, "a", STEP + 1)
    recover(service)
    service.drain()
    assert stack.redis.ttl(f"beltsizer:job:{large}") > 30
    eventually(lambda: recover(service) or job(service, large) is None, 25)


def test_slow_rows_that_overrun_only_together_all_get_their_result(stack, monkeypatch):
    service = shared(stack.redis, time_limit_s=1.5)
    clock = SimpleNamespace(now=0, began=0)

    def slow(request, catalogue, size=outcomes.size):
        clock.now += {"D-0000003": 1.4, "D-0000004": 60}.get(request.reference, 0.3)
        if clock.now - clock.began > 1.5:
            raise SystemExit
        return size(request, catalogue)

    monkeypatch.setattr(outcomes, "size", slow)
    monkeypatch.setattr(tasks, "time", SimpleNamespace(monotonic=lambda: clock.now))
    links = upload(service, 12).json["links"]
    message = service.take_message()
    while message:
        clock.began = clock.now
        try:
            service.work(*message)
            message = service.take_message()
        except SystemExit:
            continue
    rows = service.http.get(links["results"], headers=A).json["rows"]
    assert ([row["index"] for row in rows if "problem" in row], len(rows)) == ([4], 12)


@pytest.mark.parametrize("policy", ["noeviction", "volatile-lru"])
def test_what_cannot_fit_is_refused_with_what_would_and_that_ends(stack, policy):
    service = shared(stack.redis)
    kept = service.submit(B).json["id"]
    service.drain()
    stack.redis.config_set("maxmemory-policy", policy)
    leave_room(stack.redis, 1_800_000)
    refused = upload(service, 5000)
    assert (refused.status_code, depth(service)) == (413, 0)
    rows = int(re.search(r"about ([\d,]+) such", refused.json["detail"])[1].replace(",", ""))
    assert 1000 < rows < 4500
    accepted = upload(service, rows)
    assert [accepted.status_code, service.submit(B).status_code] == [202, 202]
    assert upload(service, rows, B).status_code in (413, 503)
    service.drain()
    assert job(service, accepted.json["id"]).done == rows
    assert job(service, kept)
    assert stack.redis.info("stats")["evicted_keys"] == 0


def test_gateways_do_not_promise_the_same_room_twice(stack):
    gateways = [shared(stack.redis) for _ in range(6)]
    upload(gateways[0], 1)
    leave_room(stack.redis, 1_200_000)
    with ThreadPoolExecutor(6) as threads:
        statuses = list(threads.map(lambda each: upload(each, 500).status_code, gateways))
    # 500 rows are stored in 200 kB, and reserve less than twice that and their input.
    assert 1 <= statuses.count(202) <= 3
    assert set(statuses) <= {202, 413, 503}


def test_a_full_store_stays_ready_for_lists_reads_deletes_and_accepted_work(stack):
    service = shared(stack.redis)
    cancelled, running = chunked(service, "a", 3), chunked(service, "a", 3)
    stack.redis.config_set("maxmemory", 1)
    assert service.submit(A).status_code == upload(service, 1).status_code == 503
    for address in ("/readyz", "/v1/jobs", f"/v1/jobs/{running}"):
        assert service.http.get(address, headers=A).status_code == 200
    assert "beltsizer_store_up 1" in service.http.get("/metrics").text
    deletes = [service.http.delete(f"/v1/jobs/{cancelled}", headers=A) for _ in range(2)]
    assert [reply.status_code for reply in deletes] == [200, 204]
    service.drain()
    assert job(service, running).status == "successful"


@pytest.mark.parametrize("kind", ["design", "batch", "recalculation"])
def test_a_full_store_answers_a_repeat_with_the_first_job(stack, kind):
    service = shared(stack.redis)
    earlier = upload(service, 2).json["links"]
    service.drain()

    def send(key):
        headers = A | {"Idempotency-Key": key}
        if kind == "design":
            return service.submit(headers)
        if kind == "batch":
            return service.http.post("/v1/batches", data=csv_of(2), headers=headers)
        how = {"catalogue": "builtin", "mode": "verify"}
        return service.http.post(earlier["recalculations"], json=how, headers=headers)

    first = send("first").json["id"]
    stack.redis.config_set("maxmemory", 1)
    repeat = send("first")
    assert (repeat.status_code, repeat.json.get("id")) == (202, first)
    assert send("second").status_code == 503


def test_a_server_that_refuses_info_is_held_to_the_stated_limit(stack):
    stack.redis.execute_command("ACL SETUSER plain on nopass ~* &* +@all -info")
    redis = Redis(HOST, stack.redis_port, username="plain", password="any")
    assert shared(redis).submit(A).status_code == 202
    service = shared(redis, redis_memory_bytes=650_000)
    first = upload(service, 500).json["id"]
    service.drain()
    assert upload(service, 500).status_code == 413
    service.store.delete(first, "a")
    assert upload(service, 500).status_code == 202


def test_the_embedded_redis_has_a_limit(tmp_path):
    with embedded_redis(tmp_path, 50_000_000) as embedded, Stack(tmp_path) as stack:
        stack.spawn(embedded.command)
        assert eventually(Redis.from_url(embedded.url).info)["maxmemory"] == 50_000_000


def test_a_caller_pages_through_its_own_jobs_newest_first(stack):
    service, ids = shared(stack.redis), []
    for number in range(9):
        ids.insert(0, service.submit(A).json["id"])
        service.submit(B)
        time.sleep(0.002)
        if number == 5:
            service.drain()
    stack.redis.delete(*(f"beltsizer:job:{ids.pop(4)}" for _ in range(3)))
    pages, address = [], "/v1/jobs?limit=2"
    while address:
        page = service.http.get(address, headers=A).json
        pages.append([each["id"] for each in page["jobs"]])
        address = page["next"]
    assert pages == [ids[:2], ids[2:4], ids[4:]]
    assert service.http.get("/v1/jobs?cursor=x", headers=A).status_code == 422


def test_jobs_of_format_1_are_listed(stack):
    keys = restore_format_1(stack.redis)["keys"]
    listed = FakeService(stack.redis).http.get("/v1/jobs").json["jobs"]
    assert len(listed) == 7
    assert {f"beltsizer:job:{each['id']}" for each in listed} <= set(keys)


def test_an_operator_lists_and_removes_anyones_jobs(stack):
    def jobs(*options):
        environment = {"BELTSIZER_REDIS_URL": stack.settings["redis_url"]}
        done = CliRunner().invoke(app, ["jobs", *options], env=environment)
        return done.exit_code, [line.split("\t") for line in done.stdout.splitlines()[1:]]

    service = shared(stack.redis)
    large = upload(service, 500).json["id"]
    service.drain()
    waiting = service.submit(B).json["id"]
    restore_format_1(stack.redis)
    _, rows = jobs()
    assert (len(rows), rows[0][:2], rows[0][5]) == (9, [large, "a"], "500")
    actual_bytes = stack.redis.memory_usage(f"beltsizer:job:{large}", samples=0)
    assert int(rows[0][6]) == pytest.approx(actual_bytes, rel=0.25)
    assert int(rows[-1][6]) > 0
    assert [row[0] for row in jobs("--owner", "b")[1]] == [waiting]
    assert jobs("--remove", large, "--remove", "unknown")[0] == 2
    assert job(service, large)
    assert jobs("--remove", large, "--remove", waiting)[0] == 0
    assert job(service, large) is job(service, waiting) is None
