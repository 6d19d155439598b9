import pytest

from tests.support.batches import csv_of
from tests.support.fake_service import FakeService


@pytest.mark.parametrize(("brief_s", "rows_done"), [(600, 3), (0, 1)])
def test_one_message_takes_a_recalculation_s_chunks_while_they_are_brief(
    monkeypatch, brief_s, rows_done
):
    monkeypatch.setattr("worker.batch.chunks.CHUNK_WORK", 1)
    monkeypatch.setattr("worker.jobs.tasks._BRIEF_S", brief_s)
    service = FakeService()

    def done_by_one_message(accepted):
        service.work.while_brief(*service.take_message())
        return service.store.get(accepted.json["id"], None).done

    batch = service.http.post("/v1/batches", data=csv_of(3))
    assert done_by_one_message(batch) == 1
    again = service.http.post(service.ended(batch)["links"]["recalculations"], json={})
    assert done_by_one_message(again) == rows_done
    assert service.ended(again)["status"] == "successful"
