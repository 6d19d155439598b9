"""Names, at start, what is wrong with Redis's set-up, and the remedy."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from redis import Redis, RedisError, ResponseError
from redis.exceptions import AuthenticationError, NoPermissionError
from redis.sentinel import MasterNotFoundError

from worker.jobs.connection import connect
from worker.jobs.primary import TRIAL_KEY, NotPrimaryError
from worker.jobs.scripts import PREFIX
from worker.jobs.settings import Settings

NEEDED_ACL = (
    f"~{PREFIX}* +@read +@write +@scripting +@transaction +@connection -@dangerous +time +info"
)

_ACL_REMEDY = f"Give the Redis user these rules: {NEEDED_ACL}"
# Each kind of command that the service sends, in a form that changes nothing.
_TRIALS = (
    *("PING", "TIME", "UNWATCH", f"SCRIPT EXISTS {'0' * 40}", f"EVALSHA {'0' * 40} 0"),
    *("GET KEY", "SET KEY 1 XX", "DEL KEY", "PEXPIRE KEY 1", "HGET KEY 1", "HDEL KEY 1"),
    *("SCARD KEY", "SREM KEY 1", "ZCARD KEY", "ZREM KEY 1", "LLEN KEY", "BRPOP KEY 0.001"),
    *("XREAD STREAMS KEY 0", "XADD KEY NOMKSTREAM * 1 1"),
)
_AGAIN_AFTER_S = 2.0

log = logging.getLogger(__name__)


def check_redis(settings: Settings, *, until_reached: bool = True) -> None:
    """Logs each fault once. A Redis that cannot be reached yet is checked as soon as it can."""
    said: set[str] = set()

    def look() -> bool:
        try:
            with connect(settings) as redis:
                faults, reached = list(_faults(redis)), True
        except RedisError as error:
            faults, reached = [f"Cannot use Redis: {error} {_remedy(error)}"], False
        for fault in faults:
            if fault not in said:
                log.error("%s", fault)
        said.update(faults)
        return reached

    def keep_looking() -> None:
        time.sleep(_AGAIN_AFTER_S)
        while not look():
            time.sleep(_AGAIN_AFTER_S)

    if not look() and until_reached:
        threading.Thread(target=keep_looking, name="checkup", daemon=True).start()


def _eviction_policy(redis: Redis) -> str | None:
    """Gives None if Redis hides it."""
    client: Any = redis
    policy = None
    with suppress(ResponseError):
        policy = client.info("memory").get("maxmemory_policy")
    if policy is None:
        with suppress(ResponseError):
            policy = client.config_get("maxmemory-policy").get("maxmemory-policy")
    return policy


def _faults(redis: Redis) -> Iterator[str]:
    if refusals := list(_refusals(redis)):
        refused = ", ".join(command for command, _ in refusals)
        yield f"Redis's ACL refuses {refused} ({refusals[0][1]}). {_ACL_REMEDY}"
    policy = _eviction_policy(redis)
    if policy and policy != "noeviction":
        yield (
            f"Redis's maxmemory-policy is {policy}, so it drops jobs when it is full. "
            "Set maxmemory-policy to noeviction."
        )
    elif policy is None:
        log.warning(
            "Redis refuses INFO and CONFIG, so its memory and eviction policy are unknown. "
            "Allow INFO, or see to it that maxmemory-policy is noeviction."
        )


def _refusals(redis: Redis) -> Iterator[tuple[str, NoPermissionError]]:
    redis.connection_pool.release(redis.connection_pool.get_connection())
    for trial in _TRIALS:
        words = trial.replace("KEY", TRIAL_KEY).split()
        try:
            redis.execute_command(*words)
        except NoPermissionError as error:
            yield words[0], error
        except ResponseError:
            pass  # The ACL is asked first, so any other complaint means that it agreed.


def _remedy(error: RedisError) -> str:
    # By the words, since the sentinels' errors arrive as text.
    words = str(error)
    if "CERTIFICATE_VERIFY_FAILED" in words:
        if "mismatch" in words:
            return "Connect by a name that the server's certificate holds, or have it reissued."
        if "expired" in words:
            return "Renew the server's certificate."
        return "Add ?ssl_ca_certs=FILE to the URL, with the authority that signed the certificate."
    if "SSL" in words:
        return (
            "Use rediss:// only for a port with TLS. If the server wants a client's certificate, "
            "add ssl_certfile and ssl_keyfile to the URL."
        )
    if isinstance(error, MasterNotFoundError):
        return (
            "Check BELTSIZER_REDIS_SENTINELS, their password, and that the host in "
            "BELTSIZER_REDIS_URL is the name under which they watch the primary."
        )
    if isinstance(error, AuthenticationError):
        return "Check the user and password in BELTSIZER_REDIS_URL or BELTSIZER_REDIS_PASSWORD."
    if isinstance(error, NoPermissionError):
        return _ACL_REMEDY
    if isinstance(error, NotPrimaryError):
        return "Point BELTSIZER_REDIS_URL at the primary."
    return (
        "Check that it runs, and BELTSIZER_REDIS_URL: its address, its files, and rediss:// for "
        "a port with TLS."
    )
