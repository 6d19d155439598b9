"""Signed calls (Standard Webhooks) to a caller when its job has ended.

They are sent by threads in the gateways, so a slow receiver never holds up sizing.
"""

import logging
import re
import threading
import time
from datetime import UTC, datetime
from typing import NoReturn

import httpx
import orjson
from redis import RedisError
from standardwebhooks import Webhook

from schemas.problems import ProblemError
from worker.jobs.credentials import parse_secrets
from worker.jobs.records import DueCallback, JobRecord
from worker.jobs.settings import Settings
from worker.jobs.store import JobStore

MOST_ATTEMPTS = 10

_LONGEST_PAUSE_S = 6 * 3600
_TIMEOUT_S = 10
_LEASE_S = 45
_SENDERS = 16
_LOOK_S = 0.2
# A receiver may read these as a way out of the allowed path.
_DISGUISED_STEP = re.compile(r"%2e|%2f|%5c|%25|\\|\.\.", re.IGNORECASE)

log = logging.getLogger(__name__)


def _parse_url(text: str) -> httpx.URL | None:
    try:
        url = httpx.URL(text)
        usable = url.scheme in ("http", "https") and url.host and not url.userinfo
    except (httpx.InvalidURL, ValueError):
        return None
    path = url.raw_path.partition(b"?")[0].decode()
    return url if usable and not _DISGUISED_STEP.search(path) else None


class CallbackPolicy:
    """Where calls may go, and what signs them."""

    def __init__(self, settings: Settings) -> None:
        listed = [
            _parse_url(url) for url in settings.callback_allowed_urls.replace(",", " ").split()
        ]
        if None in listed:
            raise ValueError("BELTSIZER_CALLBACK_ALLOWED_URLS must list http or https addresses.")
        self._allowed = [url for url in listed if url]
        secrets = settings.callback_secrets.get_secret_value() if settings.callback_secrets else ""
        entries = parse_secrets(secrets, "BELTSIZER_CALLBACK_SECRETS")
        try:
            self._signers = [(name, Webhook(secret)) for name, secret in entries]
        except Exception:
            raise ValueError("BELTSIZER_CALLBACK_SECRETS must be whsec_ and base64.") from None
        if self._allowed and not self._signers:
            raise ValueError("Callbacks need BELTSIZER_CALLBACK_SECRETS.")

    @property
    def enabled(self) -> bool:
        return bool(self._allowed)

    def signers(self, owner: str) -> list[Webhook]:
        """The owner's own secrets, or else the shared ones. Several sign during a rotation."""
        own = [signer for name, signer in self._signers if name == owner]
        return own or [signer for name, signer in self._signers if name is None]

    def allows(self, owner: str, address: str) -> bool:
        url = _parse_url(address)
        return bool(url and self.signers(owner)) and any(
            (url.scheme, url.host, url.port) == (each.scheme, each.host, each.port)
            and f"{url.path}/".startswith(f"{each.path.rstrip('/')}/")
            for each in self._allowed
            if url
        )

    def require(self, owner: str, address: str) -> None:
        if not self.allows(owner, address):
            reason = "does not allow you this address" if self.enabled else "has not turned them on"
            raise ProblemError.at("/callback_url", f"No callback: the operator {reason}.")


class Courier:
    def __init__(self, store: JobStore, policy: CallbackPolicy, settings: Settings) -> None:
        self._store, self._policy = store, policy
        self._first_pause_s = settings.callback_first_retry_s
        self._free_senders = threading.Semaphore(_SENDERS)
        self._http = httpx.Client(timeout=_TIMEOUT_S, follow_redirects=False, trust_env=False)

    def run(self) -> NoReturn:
        """For a daemon thread: a call that is cut off at exit falls due again."""
        while True:
            self._free_senders.acquire()
            try:
                due = self._store.claim_callback(_LEASE_S)
            except RedisError:
                due = None
            if due:
                threading.Thread(target=self._send, args=(due,), daemon=True).start()
            else:
                self._free_senders.release()
                time.sleep(_LOOK_S)

    def _send(self, due: DueCallback) -> None:
        try:
            self.deliver(due)
        except Exception:
            log.exception("A callback will be sent again", extra={"job_id": due.job_id})
        finally:
            self._free_senders.release()

    def deliver(self, due: DueCallback) -> None:
        job = self._store.get(due.job_id, None)
        # The operator may have withdrawn the address since.
        status = (
            self._call(job, due.url) if job and self._policy.allows(job.owner, due.url) else 410
        )
        outcome = "retried"
        if status and 200 <= status < 300:
            outcome = "delivered"
        elif status == 410 or due.attempt >= MOST_ATTEMPTS:
            outcome = "abandoned"
        pause_s = min(self._first_pause_s * 3 ** (due.attempt - 1), _LONGEST_PAUSE_S)
        self._store.settle_callback(due.job_id, outcome, pause_s)
        fields = {
            "job_id": due.job_id,
            "attempt": due.attempt,
            "status": status,
            "outcome": outcome,
        }
        log.log(
            logging.INFO if outcome == "delivered" else logging.WARNING, "Callback", extra=fields
        )

    def _call(self, job: JobRecord, url: str) -> int | None:
        """The receiver's status; None if it gave none."""
        message_id, now, body = f"msg_{job.id}", datetime.now(UTC), _event(job)
        signatures = (each.sign(message_id, now, body) for each in self._policy.signers(job.owner))
        headers = {
            "Content-Type": "application/json",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": " ".join(signatures),
        }
        try:
            with self._http.stream("POST", url, content=body, headers=headers) as response:
                return response.status_code
        except httpx.HTTPError:
            return None


def _event(job: JobRecord) -> str:
    data = {"id": job.id, "kind": job.kind, "status": job.status, "counts": job.counts}
    event = {
        "type": f"job.{job.status}",
        "timestamp": datetime.fromtimestamp((job.finished_ms or 0) / 1000, UTC),
        "data": data | {"links": {"self": f"/v1/jobs/{job.id}"}},
    }
    return orjson.dumps(event, option=orjson.OPT_UTC_Z).decode()
