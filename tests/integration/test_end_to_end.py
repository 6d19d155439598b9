"""Through a real Redis server and a real worker process."""

import pytest

from tests.support.batches import csv_of
from tests.support.designs import sized


def test_the_roller_table_from_request_to_stored_result(live):
    accepted = live.submit()
    assert accepted.status_code == 202
    job = live.ended(accepted.json()["id"])
    assert job["result"]["belt"]["order_code"] == "100 AT 10 / 1500"
    assert live.http.get(job["links"]["result"]).content == sized().to_json()


def test_prefer_wait_is_woken_by_the_worker(live):
    response = live.submit(wait=30, centre_distance_mm=50)
    assert (response.status_code, response.json()["problem"]["type"]) == (
        200,
        "impossible-geometry",
    )


@pytest.mark.slow
def test_a_single_design_does_not_wait_behind_a_batch(live):
    batch = live.http.post("/v1/batches", content=csv_of(40_000)).json()
    assert live.submit(wait=30).json()["status"] == "successful"
    assert live.http.delete(batch["links"]["self"]).json()["status"] == "dismissed"
