"""Callbacks from a real gateway to receivers on loopback."""

import json
import ssl
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import trustme

from tests.support.chaos import metrics
from tests.support.designs import ROLLER_TABLE
from tests.support.stack import HOST, Stack, eventually

pytestmark = pytest.mark.slow

SETTINGS = {
    "api_keys": "a:test-key-of-caller-a,b:test-key-of-caller-b",
    "callback_secrets": "whsec_dGVzdCBzZWNyZXQgZm9yIGNhbGxiYWNrcw==",
    "callback_first_retry_s": 0.5,
    "concurrency": 1,
}


class Server(ThreadingHTTPServer):
    request_queue_size = 64


@contextmanager
def receiver(authority=None):
    """Gives its address and the owners that it was called for. Calls for `a` hang."""
    owners, release = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            event = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            owners.append(event["data"]["owner"])
            if event["data"]["owner"] == "a":
                release.wait()
                return
            self.send_response(204)
            self.end_headers()

    with Server((HOST, 0), Handler) as server:
        if authority:
            context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
            authority.issue_cert(HOST).configure_cert(context)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"{'https' if authority else 'http'}://{HOST}:{server.server_port}/", owners
        finally:
            release.set()
            server.shutdown()


def submit(stack, caller, address):
    headers = {"X-API-Key": f"test-key-of-caller-{caller}", "Prefer": "wait=30"}
    query = {"callback_url": address}
    assert stack.http.post(
        "/v1/designs", json=ROLLER_TABLE, params=query, headers=headers
    ).is_success


def test_a_hanging_receiver_delays_no_other_callers_callback(tmp_path):
    with (
        receiver() as (address, owners),
        Stack(tmp_path, callback_allowed_urls=address, **SETTINGS) as stack,
    ):
        stack.start()
        for caller in "a" * 40 + "b":
            submit(stack, caller, address)
        eventually(lambda: "b" in owners)
        assert owners.index("b") <= 16
        assert metrics(stack.http)["beltsizer_callbacks_due",] >= 40


def test_a_companys_authority_is_trusted_once_it_is_set_and_named_until_then(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with (
        receiver(authority) as (address, owners),
        Stack(tmp_path, callback_allowed_urls=address, **SETTINGS) as stack,
    ):
        submit(stack.start(), "b", address)
        eventually(lambda: "CERTIFICATE_VERIFY_FAILED" in stack.log.read_text())
        stack.kill(stack.gateway)
        assert owners == []
        stack.start_gateway(callback_ca_file=tmp_path / "ca.pem")
        eventually(lambda: owners == ["b"])
