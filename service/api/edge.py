"""Runs the Flask application under ASGI, where waiting for a client takes no thread.

granian's WSGI gives each transfer a thread without a time limit, shows a broken body as a whole
one, and blanks a header that is not ASCII.
"""

import asyncio
import sys
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from contextvars import copy_context
from functools import partial
from threading import Barrier
from typing import Any, NamedTuple, TypeVar
from urllib.parse import unquote_to_bytes
from wsgiref.types import WSGIApplication, WSGIEnvironment

from werkzeug.wsgi import ClosingIterator, get_content_length

from service.api.base_path import without_base
from service.api.bounds import THREADS, Bounds, Holdings
from service.api.departure import HAS_LEFT, Departure
from service.api.observe import PROBES
from service.api.sharing import HOLDINGS
from service.api.sockets import drop_stalled_readers
from service.api.uploads import IN_MEMORY_BYTES, MOST_BYTES, BodyPending, Receive, Upload
from service.files import scratch_meter
from worker.jobs.settings import Settings

Send = Callable[[dict[str, Any]], Awaitable[None]]
Value = TypeVar("Value")

_WITHOUT_A_BODY = ("GET", "HEAD")
_THREADS_OF_A_PROBE = 4
# A longer reply is sent block by block, so that a file is never all in memory.
_MOST_BYTES_AT_ONCE = 1024 * 1024
# granian keeps ten pieces for a slow client, whatever their size.
_PIECE_BYTES = 64 * 1024
# Downloads take turns on these block by block, so their number does not slow other requests.
_THREADS_OF_DOWNLOADS = 4


class _Reply(NamedTuple):
    start: dict[str, Any]
    body: bytes | ClosingIterator


class Edge:
    def __init__(self, app: WSGIApplication, settings: Settings) -> None:
        self._app, self._settings = app, settings
        self._threads = _started_threads(THREADS)
        self._download_threads = ThreadPoolExecutor(_THREADS_OF_DOWNLOADS)
        self._bounds = Bounds(settings)
        # Apart, so that /healthz waits neither for callers nor for a /readyz that waits for Redis.
        self._probe_threads = {path: ThreadPoolExecutor(_THREADS_OF_A_PROBE) for path in PROBES}
        self._first_request = True

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        if self._first_request:
            # granian opens its socket only after it has loaded the application.
            self._first_request = False
            drop_stalled_readers(int(scope["server"][1]), self._settings.stall_s)
        route = without_base(scope["path"], self._settings.base_path)
        threads = self._probe_threads.get(route, self._threads)
        with closing(Holdings(self._bounds)) as held, closing(Departure(receive)) as departure:
            scratch_meter.set(held.note_scratch)
            with Upload(receive, self._settings.stall_s) as upload:
                environ = _environment(scope, upload)
                environ |= {HAS_LEFT: departure.has_left, HOLDINGS: held}
                reply = await self._answer(environ, upload, threads)
            if scope["method"] not in _WITHOUT_A_BODY and not upload.has_ended:
                # The server hangs up on a body that is left unread, so the client must know.
                reply.start["headers"].append((b"connection", b"close"))
            await send(reply.start)
            if isinstance(reply.body, bytes):
                await send({"type": "http.response.body", "body": reply.body})
            else:
                await _stream(reply.body, departure, send, self._download_threads)

    async def _answer(self, environ: WSGIEnvironment, upload: Upload, threads: Executor) -> _Reply:
        """A route that reads a large body runs twice: up to that read, and with the whole body.

        So a wrong key, a stated length past the limit or a full store is refused before the upload.
        """
        if environ["REQUEST_METHOD"] not in _WITHOUT_A_BODY:
            await upload.gather(IN_MEMORY_BYTES, final=False)
        try:
            return await _run(threads, self._call, environ)
        except BodyPending:
            most_bytes = environ.get(MOST_BYTES, self._settings.max_upload_bytes)
        await upload.gather(most_bytes, final=True, room=partial(_hold_upload, environ))
        return await _run(threads, self._call, environ)

    def _call(self, environ: WSGIEnvironment) -> _Reply:
        start: dict[str, Any] = {"type": "http.response.start"}

        def start_response(status: str, headers: list[tuple[str, str]], _: Any = None) -> Any:
            start["status"] = int(status[:3])
            start["headers"] = [
                (name.lower().encode(), value.encode("latin-1")) for name, value in headers
            ]

        blocks = ClosingIterator(self._app(environ, start_response))
        length = dict(start["headers"]).get(b"content-length")
        if length is None or int(length) > _MOST_BYTES_AT_ONCE:
            return _Reply(start, blocks)
        try:
            return _Reply(start, b"".join(blocks))
        finally:
            blocks.close()


def _started_threads(count: int) -> Executor:
    """Starting one stops the event loop, and for longest in a burst of heavy requests."""
    threads, all_started = ThreadPoolExecutor(count), Barrier(count)
    for _ in range(count):
        threads.submit(all_started.wait)
    return threads


def _run(threads: Executor, work: Callable[..., Value], *arguments: Any) -> Awaitable[Value]:
    """The thread counts its temporary files for this request."""
    return asyncio.wrap_future(threads.submit(copy_context().run, work, *arguments))


def _hold_upload(environ: WSGIEnvironment, received_bytes: int) -> None:
    """The route copies the body to a file of its own, and a form's parser does so too."""
    copies = 3 if environ.get("CONTENT_TYPE", "").lower().startswith("multipart/") else 2
    stated = get_content_length(environ) or 0
    held: Holdings = environ[HOLDINGS]
    held.hold(held.bounds.scratch, copies * max(stated, received_bytes))


async def _stream(
    blocks: ClosingIterator, departure: Departure, send: Send, threads: Executor
) -> None:
    """After an error the last chunk is not sent, so every HTTP client sees a broken transfer."""
    try:
        while not departure.has_left():
            block = await _run(threads, lambda: next(blocks, None))
            if block is None:
                await send({"type": "http.response.body", "body": b""})
                return
            for at in range(0, len(block), _PIECE_BYTES):
                if departure.has_left():
                    return
                piece = block[at : at + _PIECE_BYTES]
                await send({"type": "http.response.body", "body": piece, "more_body": True})
    finally:
        await _run(threads, blocks.close)


def _environment(scope: dict[str, Any], upload: Upload) -> WSGIEnvironment:
    return _header_variables(scope["headers"]) | {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": upload,
        "wsgi.input_terminated": True,
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }


def _header_variables(headers: Iterable[tuple[bytes, bytes]]) -> WSGIEnvironment:
    found: WSGIEnvironment = {}
    for raw_name, raw_value in headers:
        name, value = raw_name.decode().upper().replace("-", "_"), raw_value.decode("latin-1")
        if name not in ("CONTENT_TYPE", "CONTENT_LENGTH"):
            name = f"HTTP_{name}"
        found[name] = f"{found[name]},{value}" if name in found else value
    return found
