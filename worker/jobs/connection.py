"""One Redis address, in the two forms that redis-py and Celery want."""

import ssl
from typing import Any
from urllib.parse import quote

from redis import Redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

from worker.jobs.settings import Settings

# A frozen Redis must cost a caller less than two seconds.
SOCKET_TIMEOUT_S = 1.0


def _url(settings: Settings) -> str:
    if settings.redis_url is None:
        raise ValueError("Set BELTSIZER_REDIS_URL, or use `beltsizer serve`.")
    return settings.redis_url.get_secret_value()


def redis_password(settings: Settings) -> str | None:
    in_url = parse_url(_url(settings)).get("password") if settings.redis_url else None
    return (
        in_url or (settings.redis_password and settings.redis_password.get_secret_value()) or None
    )


def connect(settings: Settings) -> Redis:
    """A client that fails fast; its callers decide what to retry."""
    return Redis.from_url(
        _url(settings),
        password=redis_password(settings),
        socket_timeout=SOCKET_TIMEOUT_S,
        socket_connect_timeout=SOCKET_TIMEOUT_S,
        retry=Retry(NoBackoff(), 0),
        max_connections=1000,
        protocol=2,
    )


def broker_config(settings: Settings) -> dict[str, Any]:
    parts, password = parse_url(_url(settings)), redis_password(settings)
    login = ""
    if password:
        login = f"{quote(parts.get('username', ''), safe='')}:{quote(password, safe='')}@"
    database = parts.get("db", 0)
    if "path" in parts:
        return {
            "broker_url": f"redis+socket://{login}{quote(parts['path'])}?virtual_host={database}"
        }
    host = parts.get("host", "localhost")
    address = f"[{host}]" if ":" in host else host
    config: dict[str, Any] = {
        "broker_url": f"redis://{login}{address}:{parts.get('port', 6379)}/{database}"
    }
    if _url(settings).startswith("rediss:"):
        # Left to itself, the broker's client does not verify the certificate.
        config["broker_use_ssl"] = {"ssl_cert_reqs": ssl.CERT_REQUIRED} | {
            name: value for name, value in parts.items() if name.startswith("ssl_")
        }
    return config
