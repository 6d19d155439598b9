"""No test here opens a connection: the receiver is a mock transport."""

import httpx
import pytest
from standardwebhooks import Webhook

from tests.support.designs import ROLLER_TABLE
from tests.support.fake_service import FakeService
from worker.jobs.callbacks import Courier

ALLOWED = "https://plm.example/hooks"
OLD, NEW = "whsec_b2xkIHNlY3JldCBvZiB0aGUgdGVzdA==", "whsec_bmV3IHNlY3JldCBvZiB0aGUgdGVzdA=="


@pytest.fixture
def service():
    secrets = f"anonymous:{OLD},anonymous:{NEW}"
    return FakeService(callback_allowed_urls=ALLOWED, callback_secrets=secrets)


@pytest.mark.parametrize(
    ("address", "allowed"),
    [
        (ALLOWED, True),
        ("https://PLM.example:443/hooks/7?token=x", True),
        ("http://plm.example/hooks", False),
        ("https://plm.example:444/hooks", False),
        ("https://plm.example.other.example/hooks", False),
        ("https://plm.example@other.example/hooks", False),
        ("https://plm.example/hooksmith", False),
        ("https://plm.example/hooks/../admin", False),
        ("https://plm.example/hooks/%2e%2e/admin", False),
        ("https://plm.example/hooks/..;/admin", False),
        ("https://plm.example/hooks\n", False),
        ("", False),
    ],
)
def test_only_addresses_under_an_allowed_one_are_called(service, address, allowed):
    assert service.gateway.callbacks.allows("anonymous", address) == allowed


def test_a_caller_without_a_secret_gets_no_callbacks(service):
    assert not service.gateway.callbacks.allows("cad", ALLOWED)


@pytest.mark.parametrize(
    ("status", "pauses_s"),
    [(204, []), (410, []), (503, [5, 15, 45, 135, 405, 1215, 3645, 10_935, 21_600])],
)
def test_a_call_is_tried_again_with_growing_pauses(service, status, pauses_s):
    def receive(request):
        assert all(
            Webhook(secret).verify(request.content, dict(request.headers)) for secret in (OLD, NEW)
        )
        return httpx.Response(status)

    courier = Courier(service.store, service.gateway.callbacks, service.settings)
    courier._http = httpx.Client(transport=httpx.MockTransport(receive))
    accepted = service.http.post(f"/v1/designs?callback_url={ALLOWED}", json=ROLLER_TABLE)
    assert service.store.claim_callback(1) is None
    job_id, pauses = service.ended(accepted)["id"], []
    while due := service.store.claim_callback(60):
        assert service.store.claim_callback(60) is None
        courier.deliver(due)
        if due_ms := service.redis.zscore("beltsizer:callbacks", job_id):
            pauses.append(due_ms / 1000 - service.redis.time()[0])
            service.redis.zadd("beltsizer:callbacks", {job_id: 0})
    assert pauses == pytest.approx(pauses_s, abs=2)
