"""The commands' client, when the service goes away."""

import subprocess

import httpx
import pytest

from schemas.jobs import Job
from service.client.connection import Connection
from service.client.errors import OutageError
from tests.support.batches import csv_of
from tests.support.stack import BELTSIZER, HOST, Stack, eventually


def test_a_batch_command_carries_on_across_a_restart_of_the_gateway(tmp_path):
    drives, out = tmp_path / "drives.csv", tmp_path / "out.jsonl"
    drives.write_bytes(csv_of(2000))
    with Stack(tmp_path, concurrency=1) as stack:
        stack.start_redis()
        gateway = stack.start_gateway()
        command = stack.spawn([BELTSIZER, "batch", drives, "-o", out, "--url", stack.url])
        eventually(lambda: '"/v1/jobs/<job_id>"' in stack.log.read_text())
        stack.kill(gateway)
        with pytest.raises(subprocess.TimeoutExpired):
            command.wait(0.5)
        stack.start_worker()
        stack.start_gateway()
        assert (command.wait(120), len(out.read_bytes().splitlines())) == (0, 2000)


@pytest.fixture
def download(service, monkeypatch):
    """A job's download through a mock proxy that gives these replies."""
    monkeypatch.setattr("service.client.connection.time.sleep", lambda _: None)
    job = Job.model_validate(service.ended(service.submit()))

    def through(*replies):
        client, left = Connection(f"http://{HOST}"), iter(replies)
        transport = httpx.MockTransport(lambda _: next(left))
        client._http = httpx.Client(base_url=f"http://{HOST}", transport=transport)
        return b"".join(client.download(job, "self"))

    return job.id, through


def test_a_download_starts_again_after_a_proxys_errors_and_a_break(download):
    def broken():
        yield b"a part that is longer than the whole"
        raise httpx.RemoteProtocolError("incomplete chunked read")

    cut = b'row\n{"type":"unavailable"}\n'
    replies = [httpx.Response(200, content=body) for body in (broken(), cut, b"whole")]
    assert download[1](httpx.Response(502), httpx.Response(504), *replies) == b"whole"


def test_a_service_that_stays_away_leaves_the_user_the_jobs_id(download):
    job_id, through = download
    with pytest.raises(OutageError, match=f"502 Bad Gateway.\n.*job {job_id}"):
        through(*[httpx.Response(502)] * 8)
