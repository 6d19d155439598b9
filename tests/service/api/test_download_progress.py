import io

import openpyxl
import pytest
from redis.exceptions import OutOfMemoryError, TimeoutError

from service.api.departure import HAS_LEFT
from tests.support.batches import csv_of
from tests.support.fake_service import FakeService

NAMED = {"X-Progress-ID": "mine-1"}


def batch(service, rows=3):
    return service.ended(service.http.post("/v1/batches", data=csv_of(rows)))["links"]["self"]


def test_another_gateway_tells_the_progress_while_the_workbook_is_built(service, monkeypatch):
    monkeypatch.setattr("worker.jobs.downloads._BETWEEN_NOTES_S", 0)
    monkeypatch.setattr("service.tables.output.writing.ROWS_AT_ONCE", 4)
    job, other, seen = batch(service, 12), FakeService(service.redis), []
    assert other.http.get(f"{job}/downloads/mine-1").status_code == 404

    def look():
        seen.append(other.http.get(f"{job}/downloads/mine-1").json.get("done"))

    reply = service.http.get(
        f"{job}/results?format=xlsx", headers=NAMED, environ_overrides={HAS_LEFT: look}
    )
    assert seen[:5] == [None, 0, 2, 4, 6]
    assert other.http.get(f"{job}/downloads/mine-1").json == {"done": 12, "total": 12}
    assert int(reply.headers["Content-Length"]) == len(reply.data)
    (key,) = service.redis.keys("beltsizer:download:*")
    assert 0 < service.redis.ttl(key) <= 60


@pytest.mark.parametrize("verdict", ["pass", "problem"])
def test_the_total_is_that_of_the_rows_asked_for(service, verdict):
    job = batch(service)
    reply = service.http.get(f"{job}/results?format=xlsx&verdict={verdict}", headers=NAMED)
    rows = openpyxl.load_workbook(io.BytesIO(reply.data))["Drives"].max_row - 1
    assert service.http.get(f"{job}/downloads/mine-1").json == {"done": rows, "total": rows}


def test_another_caller_sees_no_progress():
    service = FakeService(api_keys=f"ann:{'a' * 20},bob:{'b' * 20}")
    service.http.environ_base["HTTP_X_API_KEY"] = "a" * 20
    job = batch(service)
    service.http.get(f"{job}/results?format=xlsx", headers=NAMED)
    assert service.http.get(f"{job}/downloads/mine-1").status_code == 200
    service.http.environ_base["HTTP_X_API_KEY"] = "b" * 20
    assert service.http.get(f"{job}/downloads/mine-1").status_code == 404


@pytest.mark.parametrize("error", [OutOfMemoryError, TimeoutError])
def test_a_store_that_takes_no_note_still_gives_the_workbook(service, monkeypatch, error):
    def refuse(*_, **__):
        raise error

    job = batch(service)
    monkeypatch.setattr(service.redis, "set", refuse)
    reply = service.http.get(f"{job}/results?format=xlsx", headers=NAMED)
    assert openpyxl.load_workbook(io.BytesIO(reply.data))["Drives"].max_row == 4
    assert service.http.get(f"{job}/downloads/mine-1").status_code == 404


@pytest.mark.parametrize("name", ["a:b", "x" * 65])
def test_a_bad_name_is_refused(service, name):
    address = f"{batch(service)}/results?format=xlsx"
    reply = service.http.get(address, headers={"X-Progress-ID": name})
    assert (reply.status_code, "X-Progress-ID" in reply.json["detail"]) == (400, True)


def test_a_workbook_without_a_name_stores_nothing(service):
    job = batch(service)
    before = service.stored_keys()
    assert service.http.get(f"{job}/results?format=xlsx").status_code == 200
    assert service.stored_keys() == before
