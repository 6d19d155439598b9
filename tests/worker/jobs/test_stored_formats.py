"""What a released version stored must open whole. The files are never made again."""

import json

import pytest
import zstandard

from tests.support.designs import DATA
from tests.support.fake_service import FakeService
from tests.support.stored_fixture import restore
from worker.jobs.records import STORED_FORMAT


@pytest.fixture
def service():
    return FakeService(recovery_interval_s=1e-6)


@pytest.fixture(params=range(1, STORED_FORMAT + 1))
def stored(request, service):
    frozen = json.loads((DATA / f"stored_format_{request.param}.json").read_text())
    restore(service.redis, frozen["keys"])
    return frozen


def trimmed(now, then):
    """`now` without the members that later releases have added."""
    if isinstance(then, dict):
        return {name: trimmed(now[name], value) for name, value in then.items()}
    return (
        [trimmed(*pair) for pair in zip(now, then, strict=True)] if isinstance(then, list) else now
    )


def test_jobs_rows_and_changes_read_as_they_did(service, stored):
    for address, then in stored["replies"].items():
        assert trimmed(service.http.get(address).json, then) == then


def test_stored_results_still_give_files_and_documents(service, stored):
    batch = next(address for address in stored["replies"] if address.endswith("/results"))
    paths = [
        f"/v1/jobs/{stored['design']}/{name}"
        for name in ("report.pdf", "drawing.svg", "drawing.dxf")
    ]
    assert {service.http.get(path).status_code for path in paths} == {200}
    assert "0042,pass,50 AT 10 / 1500" in service.http.get(f"{batch}?format=csv").text


@pytest.mark.slow
def test_a_stored_catalogue_is_whole_and_keeps_its_id(service, stored):
    document = service.http.get(f"/v1/catalogues/{stored['catalogue']}").json
    assert service.http.post("/v1/catalogues", json=document).json["id"] == stored["catalogue"]


@pytest.mark.slow
def test_a_stored_catalogue_is_listed(service, stored):
    document = service.http.get(f"/v1/catalogues/{stored['catalogue']}").json
    _, listed = service.http.get("/v1/catalogues").json["catalogues"]
    assert (listed["id"], listed["belts"]) == (stored["catalogue"], len(document["belts"]))


def test_an_idempotency_key_still_names_its_job(service, stored):
    assert service.submit({"Idempotency-Key": "order 7"}).json["id"] == stored["design"]


@pytest.mark.slow
def test_unfinished_jobs_end_without_their_messages(service, stored):
    for unit in service.store.recover():
        service.publish(unit)
    service.drain()
    jobs = {
        kind: service.http.get(f"/v1/jobs/{each}").json
        for kind, each in stored["unfinished"].items()
    }
    assert jobs["design"]["result"]["belt"]["width_mm"] == 150
    assert jobs["batch"]["counts"] == {"pass": 1, "incomplete": 0, "fail": 0, "problem": 1}
    assert jobs["recalculation"]["counts"] == {"pass": 0, "incomplete": 0, "fail": 1, "problem": 1}


@pytest.mark.parametrize("stored", [1], indirect=True)
def test_a_gateway_of_release_1_0_can_read_the_batch_that_it_accepted(service, stored):
    for unit in service.store.recover():
        service.publish(unit)
    service.drain()
    job = service.store.get(stored["unfinished"]["batch"], None)
    text, numbers = zstandard.decompress(service.store.packed(job, "rows", 0)).split(b"\1")
    for number in numbers.split(b","):
        text = text.replace(b"\0", b":" + number, 1)
    sized, bad = map(json.loads, text.split(b"\n"))
    assert (sized["result"]["belt"]["order_code"], bad["reference"]) == ("50 AT 10 / 1500", "bad")
