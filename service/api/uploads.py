"""A request's body, gathered on the event loop so that no thread waits for a client."""

import asyncio
import io
import logging
from collections.abc import Awaitable, Callable
from tempfile import SpooledTemporaryFile
from typing import Any

from werkzeug.exceptions import BadRequest, HTTPException, RequestTimeout

from service.api.bounds import NoPlaceError

Receive = Callable[[], Awaitable[dict[str, Any]]]

IN_MEMORY_BYTES = 64 * 1024
# In the WSGI environment: the most that the route will read.
MOST_BYTES = "beltsizer.most_bytes"

log = logging.getLogger(__name__)


class BodyPending(BaseException):
    """The route wants a body that is still arriving. No error handler may catch this."""


class Upload(io.RawIOBase):
    """The application's `wsgi.input`. A body that broke off raises, and is never read in part."""

    def __init__(self, receive: Receive, stall_s: float) -> None:
        self._receive, self._stall_s = receive, stall_s
        self._spool = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
        self._size = 0
        self._pending = True
        self.has_ended = False
        self._fault: HTTPException | NoPlaceError | None = None

    async def gather(
        self, most_bytes: int, *, final: bool, room: Callable[[int], None] = lambda size: None
    ) -> None:
        """Take in the body to its end, or until it is past `most_bytes`. `room` may refuse it."""
        try:
            room(self._size)
            while self._pending and self._size <= most_bytes:
                async with asyncio.timeout(self._stall_s):
                    message = await self._receive()
                if message["type"] == "http.disconnect":
                    self._fault = BadRequest(f"The body broke off after {self._size:,} bytes.")
                part = message.get("body", b"")
                room(self._size + len(part))
                self._size += self._spool.write(part)
                self._pending = message.get("more_body", False)
                self.has_ended = not self._pending
            if final or not self._pending:
                self._pending = False
                self._spool.seek(0)
        except NoPlaceError as refusal:
            self._fault = refusal
        except TimeoutError:
            self._fault = RequestTimeout(f"No more of the body came for {self._stall_s:g} s.")
        except OSError as error:
            log.error("An upload cannot be kept: %s", error)
            detail = "The gateway has no room for the upload."
            self._fault = NoPlaceError("unavailable", detail)

    def readinto(self, buffer: Any) -> int:
        if self._fault:
            raise self._fault
        if self._pending:
            raise BodyPending
        count = 0 if self._spool.closed else self._spool.readinto(buffer)
        if not count:
            self._spool.close()  # The route has its own copy, and may work on it for minutes.
        return count

    def close(self) -> None:
        self._spool.close()
        super().close()
