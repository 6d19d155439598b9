"""The operator's rules for callbacks."""

import re
import ssl
from pathlib import Path

import httpx
from standardwebhooks import Webhook

from schemas.problems import ProblemError
from worker.jobs.credentials import parse_secrets
from worker.jobs.settings import Settings

# A receiver may read these as a way out of the allowed path.
_DISGUISED_STEP = re.compile(r"%2e|%2f|%5c|%25|\\|\.\.", re.IGNORECASE)


def _parse_url(text: str) -> httpx.URL | None:
    try:
        url = httpx.URL(text)
        usable = url.scheme in ("http", "https") and url.host and not url.userinfo
    except (httpx.InvalidURL, ValueError):
        return None
    path = url.raw_path.partition(b"?")[0].decode()
    return url if usable and not _DISGUISED_STEP.search(path) else None


def _trusting(ca_file: Path | None) -> ssl.SSLContext:
    """The public authorities, the system's (or `SSL_CERT_FILE`), and the operator's."""
    context = httpx.create_ssl_context(trust_env=False)
    context.load_default_certs()
    try:
        if ca_file:
            context.load_verify_locations(ca_file)
    except OSError as error:
        reason = f"BELTSIZER_CALLBACK_CA_FILE must be a file of PEM certificates: {error}"
        raise ValueError(reason) from None
    return context


class CallbackPolicy:
    """Where calls may go, whom they trust, and what signs them."""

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
        self.trust = _trusting(settings.callback_ca_file) if self._allowed else True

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
