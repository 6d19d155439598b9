"""A Redis that is full, restricted or set up wrongly."""

import re

import pytest
import trustme

from tests.support.batches import varied_drives
from tests.support.designs import ROOT
from tests.support.failover import Front, Node
from tests.support.stack import HOST, Stack, eventually, spare_port
from worker.jobs.checkup import NEEDED_ACL, check_redis
from worker.jobs.records import Submission
from worker.jobs.settings import Settings
from worker.jobs.store import JobStore


@pytest.fixture
def stack(tmp_path):
    with Stack(tmp_path, concurrency=1, recovery_interval_s=0.2) as stack:
        stack.start_redis()
        yield stack


def user_url(stack, rules):
    stack.redis.execute_command("ACL", "SETUSER", "belts", "reset", "on", ">pass-1", *rules.split())
    return f"redis://belts:pass-1@{HOST}:{stack.redis_port}/1"


@pytest.mark.slow
@pytest.mark.parametrize("over", ["tcp", "socket"])
def test_a_worker_leaks_no_connections_to_a_full_redis_and_resumes(tmp_path_factory, over):
    folder = tmp_path_factory.mktemp("full")
    with Stack(folder, concurrency=1, recovery_interval_s=0.2) as stack:
        stack.start_redis("--unixsocket", folder / "s")
        if over == "socket":
            stack.settings["redis_url"] = f"unix://{folder}/s"
        sit_out_a_full_redis(stack)


def sit_out_a_full_redis(stack):
    stack.start_gateway()
    job_id = stack.submit().json()["id"]
    stack.redis.config_set("maxmemory", 1)
    stack.start_worker()

    def clients_after(attempts):
        eventually(lambda: stack.log.read_text().count("Connection to broker lost") >= attempts)
        return len(stack.redis.client_list())

    early = clients_after(1)
    assert clients_after(6) <= early + 3
    stack.redis.config_set("maxmemory", 0)
    assert stack.ended(job_id)["status"] == "successful"


@pytest.mark.slow
@pytest.mark.parametrize("less", ["", "-info"])
def test_the_documented_acl_is_enough_even_without_info(stack, less):
    assert NEEDED_ACL in (ROOT / "docs/operations.md").read_text()
    stack.settings["redis_url"] = user_url(stack, f"{NEEDED_ACL} {less}")
    worker = stack.start_worker()
    stack.start_gateway()
    assert stack.submit(30, {"Idempotency-Key": "k"}).json()["status"] == "successful"
    batch = stack.ended(stack.http.post("/v1/batches", json=list(varied_drives(9))).json()["id"])
    assert len(stack.http.get(batch["links"]["results"]).json()["rows"]) == 9
    stack.http.get(f"{batch['links']['results']}?format=xlsx", headers={"X-Progress-ID": "a"})
    assert stack.http.get(f"{batch['links']['self']}/downloads/a").json()["done"] == 9
    assert stack.http.delete(batch["links"]["self"]).status_code == 204
    assert stack.http.get("/readyz").is_success
    assert "beltsizer_store_up 1" in stack.http.get("/metrics").text
    worker.terminate()
    assert worker.wait(60) == 0
    refused = {entry["object"] for entry in stack.redis.acl_log(128)}
    assert refused <= ({"info", "config|get"} if less else set())
    assert '"level": "error"' not in stack.log.read_text()
    assert ("eviction policy are unknown" in stack.log.read_text()) == bool(less)


def test_the_documented_acl_allows_every_command_of_the_scripts(stack):
    user_url(stack, NEEDED_ACL)
    source = "".join(path.read_text() for path in (ROOT / "worker/jobs/scripts").rglob("*.lua"))
    commands = set(re.findall(r"redis\.call(?:\(|, )'(\w+)'", source))
    assert {"SCAN", "HRANDFIELD", "INFO"} <= commands
    key = "beltsizer:any"
    trials = [("MEMORY", "USAGE", key)]
    for command in commands:
        (facts,) = stack.redis.execute_command("COMMAND", "INFO", command).values()
        trials.append((command, *[key] * (abs(facts["arity"]) - 1)))
    for trial in trials:
        assert stack.redis.execute_command("ACL", "DRYRUN", "belts", *trial) in (b"OK", "OK")


def test_a_full_redis_still_hands_out_callbacks(stack):
    store = JobStore(stack.redis, Settings())
    submission = Submission(owner="plm", request_id="", callback_url="https://plm.example/hooks")
    job_id, _ = store.open_batch(submission, "batch", "any")
    store.accept_batch(job_id, submission, [], 0, {})
    stack.redis.config_set("maxmemory", 1)
    assert store.claim_callback(60).job_id == job_id
    store.settle_callback(job_id, "delivered", 0)
    assert stack.redis.zcard("beltsizer:callbacks") == 0


@pytest.mark.slow
def test_gateway_and_worker_name_an_evicting_policy(stack):
    stack.redis.config_set("maxmemory-policy", "volatile-lru")
    stack.start_worker()
    stack.start_gateway()
    words = "volatile-lru, so it drops jobs when it is full. Set maxmemory-policy to noeviction"
    eventually(lambda: stack.log.read_text().count(words) == 2)
    assert "beltsizer_store_evicts 1" in stack.http.get("/metrics").text
    stack.redis.config_set("maxmemory-policy", "noeviction")
    assert "beltsizer_store_evicts 0" in stack.http.get("/metrics").text


@pytest.mark.parametrize(
    ("lack", "named"),
    [
        ("-@scripting", "EVALSHA"),
        ("-@blocking", "BRPOP"),
        ("-@transaction", "UNWATCH"),
        ("resetkeys ~other:*", "HGET"),
        ("-select", "select"),
    ],
)
def test_a_lack_in_the_acl_is_named_with_the_rules(stack, caplog, lack, named):
    check_redis(Settings(redis_url=user_url(stack, f"{NEEDED_ACL} {lack}")), until_reached=False)
    assert named in caplog.text
    assert NEEDED_ACL in caplog.text


def test_a_wrong_certificate_password_or_server_is_named(stack, tmp_path, caplog):
    authority, pem = trustme.CA(), tmp_path / "server.pem"
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("redis.example").private_key_and_cert_chain_pem.write_to_path(pem)
    replica = Node(stack, "--replicaof", HOST, spare_port())
    with Front(stack.redis_port, pem) as front:
        remedies = {
            f"rediss://{HOST}:{front.port}": "Add ?ssl_ca_certs",
            f"rediss://{HOST}:{front.port}?ssl_ca_certs={tmp_path}/ca.pem": "Connect by a name",
            f"redis://nobody:wrong@{HOST}:{stack.redis_port}": "Check the user and password",
            f"redis://{HOST}:{replica.port}": "at the primary",
        }
        for url, remedy in remedies.items():
            caplog.clear()
            check_redis(Settings(redis_url=url), until_reached=False)
            assert remedy in caplog.text


def test_a_redis_that_comes_up_late_is_checked_then(tmp_path, caplog):
    with Stack(tmp_path) as stack:
        check_redis(Settings(**stack.settings))
        stack.start_redis("--maxmemory-policy", "allkeys-lru")
        eventually(lambda: "allkeys-lru" in caplog.text)


@pytest.mark.parametrize(
    "settings",
    [
        {"redis_sentinels": f"redis://{HOST}:1"},
        {"redis_sentinels": f"redis://{HOST}:1", "redis_url": "unix:///redis.sock"},
        {"redis_sentinels": f"{HOST}:1", "redis_url": "redis://belts"},
    ],
)
def test_sentinels_need_urls_and_a_name_to_ask_for(settings):
    with pytest.raises(ValueError, match="redis_sentinels"):
        Settings(**settings)
