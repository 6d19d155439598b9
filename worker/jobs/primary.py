"""Connections that follow a change of Redis's primary.

A demoted primary keeps its connections open and answers reads, so nothing breaks by itself.
Whichever connection first notices a change tells the others of its process, through `Primary`.
"""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from worker.jobs.scripts import PREFIX

Address = tuple[str, int]

# Never holds anything, so that commands can be tried on it.
TRIAL_KEY = f"{PREFIX}trial"

_TRUSTED_FOR_S = 1.0
_FROM_A_REPLICA = ("UNBLOCKED", "REDIRECT")

_AnyConnection: Any = redis.connection.AbstractConnection

log = logging.getLogger(__name__)


class NotPrimaryError(redis.ConnectionError):
    """The server is a replica. It changed nothing, so the command can be sent again."""


class Primary:
    """What a process knows of the primary. `discover` asks the sentinels, if there are any."""

    def __init__(self, discover: Callable[[], Address] | None) -> None:
        # Connections made in an earlier epoch may lead to a former primary.
        self.epoch = 0
        self._discover = discover
        self._address: Address | None = None
        self._ask_at = 0.0

    def doubt(self, epoch: int) -> None:
        if epoch == self.epoch:
            self.epoch, self._ask_at = epoch + 1, 0.0

    def address(self) -> Address | None:
        """Where the sentinels point; while they are silent, where they last did."""
        if self._discover and (self._address is None or time.monotonic() >= self._ask_at):
            self._ask_at = float("inf")  # Other threads go on meanwhile.
            try:
                self._move_to(self._discover())
            except redis.RedisError:
                if self._address is None:
                    raise
            finally:
                self._ask_at = time.monotonic() + _TRUSTED_FOR_S
        return self._address

    def _move_to(self, address: Address) -> None:
        before, self._address = self._address, address
        if before not in (None, address):
            log.warning("The sentinels name a new primary: %s port %d", *address)
            self.epoch += 1

    def pool(self, options: dict[str, Any]) -> redis.ConnectionPool:
        """A pool with redis-py's `options`, which retries nothing but a replica's refusal."""
        base = options.get("connection_class", redis.Connection)
        following: dict[str, Any] = {
            "connection_class": type(base.__name__, (_Following, base), {"primary": self}),
            "retry": Retry(NoBackoff(), 1, (NotPrimaryError,)),
        }
        return _ConfirmingPool(**options | following)


class _Following(_AnyConnection):  # type: ignore[misc]
    """Goes before a TCP, TLS or socket connection class."""

    primary: Primary
    _epoch = 0
    _trusted_until = 0.0

    @property
    def is_stale(self) -> bool:
        return self._epoch != self.primary.epoch

    def _connect(self) -> Any:
        self.primary.address()
        # Read before the address, so that a change in between makes this connection stale.
        self._epoch, self._trusted_until = self.primary.epoch, 0.0
        if address := self.primary.address():
            self.host, self.port = address
        return super()._connect()

    def read_response(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().read_response(*arguments, **options)
        except redis.TimeoutError:
            # A primary that vanished closes nothing. Spare each connection its own timeout.
            self.primary.doubt(self._epoch)
            raise
        except redis.ResponseError as error:
            refusals = (redis.ReadOnlyError, redis.exceptions.MasterDownError)
            if not (isinstance(error, refusals) or str(error).startswith(_FROM_A_REPLICA)):
                raise
            self.primary.doubt(self._epoch)
            self.disconnect()
            raise NotPrimaryError(f"The server is not the primary: {error}") from error

    def confirm(self) -> None:
        """Leaves this connected to the primary, or raises."""
        self.primary.address()
        if self.is_stale:
            self.disconnect()
            self.connect()
        if time.monotonic() >= self._trusted_until:
            # A write that changes nothing. ROLE and INFO may be forbidden, and even a full
            # primary takes this.
            self.send_command("DEL", TRIAL_KEY)
            with suppress(redis.ResponseError):
                self.read_response()
            self._trusted_until = time.monotonic() + _TRUSTED_FOR_S


class _ConfirmingPool(redis.ConnectionPool):
    def get_connection(self, *arguments: Any, **options: Any) -> Any:
        connection: Any = super().get_connection(*arguments, **options)
        try:
            connection.retry.call_with_retry(connection.confirm, lambda _: None)
        except BaseException:
            self.release(connection)
            raise
        return connection
