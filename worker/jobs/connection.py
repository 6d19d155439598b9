"""One Redis address, in the two forms that redis-py and Celery want."""

import ssl
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from redis import ConnectionPool, Redis, Sentinel
from redis.connection import parse_url

from worker.jobs.primary import Address, Primary
from worker.jobs.settings import Settings

# A frozen Redis must cost a caller less than two seconds.
SOCKET_TIMEOUT_S = 1.0
_SENTINEL_TIMEOUT_S = 0.3
_SENTINEL_PORT = 26379

_primaries: dict[tuple[object, ...], Primary] = {}


def _url(settings: Settings) -> str:
    if settings.redis_url is None:
        raise ValueError("Set BELTSIZER_REDIS_URL, or use `beltsizer serve`.")
    return settings.redis_url.get_secret_value()


def redis_password(settings: Settings) -> str | None:
    in_url = parse_url(_url(settings)).get("password") if settings.redis_url else None
    return (
        in_url or (settings.redis_password and settings.redis_password.get_secret_value()) or None
    )


def redis_secrets(settings: Settings) -> list[str]:
    """Every password that a log must not show."""
    found = [redis_password(settings), *(each.get("password") for each in _sentinels(settings))]
    return [password for password in found if password]


def _sentinels(settings: Settings) -> list[dict[str, Any]]:
    password = settings.redis_sentinel_password
    shared = {"port": _SENTINEL_PORT, "password": password and password.get_secret_value()}
    urls = settings.redis_sentinels.get_secret_value() if settings.redis_sentinels else ""
    return [shared | parse_url(url) for url in urls.replace(",", " ").split()]


def primary_of(settings: Settings) -> Primary:
    """The one that the store, the publisher and the consumer of this process share."""
    key = (_url(settings), settings.redis_sentinels, settings.redis_sentinel_password)
    if key not in _primaries:
        _primaries[key] = Primary(_discovery(settings) if settings.redis_sentinels else None)
    return _primaries[key]


def _discovery(settings: Settings) -> Callable[[], Address]:
    # Not `hostname`, which is in lower case: sentinels tell the cases apart.
    name = unquote(urlsplit(_url(settings)).netloc.rpartition("@")[2].partition(":")[0])
    sentinel = Sentinel([])
    sentinel.sentinels = [
        Redis.from_pool(ConnectionPool(**_failing_within(_SENTINEL_TIMEOUT_S) | options))
        for options in _sentinels(settings)
    ]
    return partial(sentinel.discover_master, name)


def _failing_within(seconds: float) -> dict[str, Any]:
    return {"socket_timeout": seconds, "socket_connect_timeout": seconds, "protocol": 2}


def connect(settings: Settings) -> Redis:
    """A client that follows the primary and fails fast; its callers decide what to retry."""
    options = _failing_within(SOCKET_TIMEOUT_S) | {"max_connections": 1000}
    options |= parse_url(_url(settings)) | {"password": redis_password(settings)}
    return Redis.from_pool(primary_of(settings).pool(options))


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
