import json
import re
from datetime import datetime, timedelta

import pytest
from openapi_spec_validator import validate

from schemas import Job
from schemas.examples import EXAMPLES
from tests.support.designs import ROLLER_TABLE, sized
from tests.support.fake_service import FakeService


def test_a_design_is_accepted_then_sized_then_read(service):
    response = service.submit()
    address = response.headers["Location"]
    assert (response.status_code, response.headers["Retry-After"]) == (202, "1")
    assert (response.json["status"], response.json["expires"]) == ("accepted", None)
    assert service.http.get(f"{address}/result").status_code == 409

    job = Job.model_validate(service.ended(response))
    assert (job.status, job.progress.done, job.counts["pass"]) == ("successful", 1, 1)
    assert job.expires - job.finished == timedelta(days=7)
    assert service.http.get(job.links["result"]).data == sized().to_json()


@pytest.mark.parametrize("name", EXAMPLES)
def test_prefer_wait_gives_the_ended_job_in_one_call(service, name):
    service.eager = True
    response = service.http.post("/v1/designs", json=EXAMPLES[name], headers={"Prefer": "wait=5"})
    assert (response.status_code, response.headers["Preference-Applied"]) == (200, "wait=5")
    assert response.json["result"]["verdict"] == "pass"


@pytest.mark.parametrize("prefer", ["respond-async, wait=0.05", "wait=soon", "wait=-1"])
def test_a_wait_that_runs_out_or_makes_no_sense_gives_202(service, prefer):
    assert service.submit({"Prefer": prefer}).status_code == 202


def test_a_weak_drive_is_a_successful_job(service):
    job = service.ended(service.submit(width_mm=25))
    assert (job["status"], job["result"]["verdict"]) == ("successful", "fail")


def test_an_impossible_drive_is_a_failed_job(service):
    job = service.ended(service.submit(centre_distance_mm=50))
    assert (job["status"], job["problem"]["type"]) == ("failed", "impossible-geometry")
    result = service.http.get(job["links"]["result"])
    assert (result.status_code, result.json["type"]) == (422, "impossible-geometry")


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"power_kw": float("inf")}, "/power_kw", "finite"),
        ({"profile": "AT11", "family": None}, "/profile", "Unknown profile"),
        ({"family": "brekoflex"}, "/family", "Did you mean brecoflex?"),
        ({"profile": "AT3"}, "/profile", "brecoflex comes in AT10"),
        ({"profile": "ATL5", "family": None}, "/family", "no endless ATL5 belt"),
        ({"catalogue": "mine"}, "/catalogue", "no catalogue"),
        ({"centre_distance_mm": None, "belt_length_mm": 1505}, "/belt_length_mm", "1500 or 1510"),
        ({"driver_teeth": 1}, "/driver_teeth", "at least 2"),
        (
            {"driver_teeth": 4, "driven_teeth": 300, "centre_distance_mm": 500},
            "/driver_teeth",
            "one tooth",
        ),
    ],
)
def test_bad_input_is_refused_before_any_job_exists(service, changes, pointer, words):
    response = service.submit(**changes)
    assert (response.status_code, response.mimetype) == (422, "application/problem+json")
    assert response.json["errors"][0]["pointer"] == pointer
    assert words in response.json["errors"][0]["detail"]
    assert service.stored_keys() == set()


@pytest.mark.parametrize(
    ("method", "path", "options", "status"),
    [
        ("POST", "/v1/designs", {"data": "{"}, 400),
        ("POST", "/v1/designs", {"data": "[]"}, 422),
        ("POST", "/v1/designs", {"data": '{"\\ud800": 1}'}, 422),
        ("POST", "/v1/designs", {"data": " " * 300_000}, 413),
        ("POST", "/v1/designs", {"data": "<a/>", "content_type": "text/xml"}, 415),
        ("POST", "/v1/designs?catalog=x", {"json": ROLLER_TABLE}, 422),
        ("GET", "/v1/designs", {}, 405),
        ("GET", f"/v1/jobs/{'0' * 32}", {}, 404),
        ("DELETE", "/v1/jobs/x", {}, 404),
        ("GET", "/v1/catalogues/x:y", {}, 404),
    ],
)
def test_every_error_is_a_problem_document(service, method, path, options, status):
    response = service.http.open(path, method=method, **options)
    assert (response.status_code, response.mimetype) == (status, "application/problem+json")
    assert response.json["status"] == status


def test_a_repeated_idempotency_key_gives_the_first_job(service):
    key = {"Idempotency-Key": "order 7"}
    first = service.submit(key).json["id"]
    reordered = json.dumps(dict(reversed(ROLLER_TABLE.items())), indent=1)
    assert service.http.post("/v1/designs", data=reordered, headers=key).json["id"] == first
    assert service.gateway.monitor.messages_waiting() == 1
    assert service.submit(key, power_kw=9).status_code == 422


def test_deleting_cancels_an_open_job_and_then_removes_it(service):
    key = {"Idempotency-Key": "k"}
    address = service.submit(key).headers["Location"]
    assert service.http.delete(address).json["status"] == "dismissed"
    service.drain()
    assert service.http.get(address).json["status"] == "dismissed"
    assert service.http.get(f"{address}/result").status_code == 409
    assert service.http.delete(address).status_code == 204
    assert service.http.get(address).status_code == 404
    assert service.submit(key, power_kw=9).status_code == 202


def test_results_expire_after_the_set_time():
    service = FakeService(result_ttl_s=90)
    job = service.ended(service.submit())
    finished, expires = (datetime.fromisoformat(job[name]) for name in ("finished", "expires"))
    assert expires - finished == timedelta(seconds=90)
    assert service.redis.pexpiretime(f"beltsizer:job:{job['id']}") == round(
        expires.timestamp() * 1000
    )


def test_without_redis_the_gateway_is_alive_but_not_ready(service):
    assert service.http.get("/readyz").status_code == 200
    service.server.connected = False
    refused = service.submit()
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "2")
    assert [service.http.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 503]


def test_a_recorded_job_is_accepted_even_if_redis_fails_right_after(service):
    service.gateway.intake._publish = lambda unit: setattr(service.server, "connected", False)
    response = service.submit({"Prefer": "wait=5"})
    service.server.connected = True
    assert (response.status_code, Job.model_validate(response.json).status) == (202, "accepted")
    assert service.http.get(response.headers["Location"]).status_code == 200


@pytest.mark.slow
def test_the_api_description_is_valid_and_its_page_needs_no_other_host(service):
    validate(service.http.get("/openapi.json").json)
    addresses = re.findall(r'(?:src|href)="([^"]+)"', service.http.get("/docs").text)
    assert len(addresses) == 4
    assert {service.http.get(address).status_code for address in addresses} == {200}
