"""Whether a request's client has gone, so that long work for it can stop."""

import asyncio
from concurrent.futures import Future

from service.api.uploads import Receive

# In the WSGI environment: `Departure.has_left`.
HAS_LEFT = "beltsizer.has_left"


class Departure:
    """Watches only from the first question on, since that takes what is left of the body."""

    def __init__(self, receive: Receive) -> None:
        self._receive, self._loop = receive, asyncio.get_running_loop()
        self._watch: Future[None] | None = None

    def has_left(self) -> bool:
        """For any thread."""
        if self._watch is None:
            self._watch = asyncio.run_coroutine_threadsafe(self._disconnection(), self._loop)
        return self._watch.done()

    def close(self) -> None:
        if self._watch:
            self._watch.cancel()

    async def _disconnection(self) -> None:
        while (await self._receive())["type"] != "http.disconnect":
            pass
