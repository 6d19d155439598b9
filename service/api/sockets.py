"""What the gateway needs of its sockets, and granian has no option for."""

import os
import resource
import socket
from contextlib import suppress

_WANTED_FILES = 16_384


def room_for_connections() -> int:
    """Raises the limit on open files. A connection may need a second one, for its upload."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _WANTED_FILES if hard == resource.RLIM_INFINITY else min(hard, _WANTED_FILES)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        except (OSError, ValueError):
            wanted = soft
    return wanted // 2


def drop_stalled_readers(port: int, stall_s: float) -> None:
    """Has Linux close a connection whose client takes nothing for `stall_s`.

    An ASGI application cannot close one. New connections inherit the option from the listener.
    """
    if not hasattr(socket, "TCP_USER_TIMEOUT"):
        return
    for descriptor in os.listdir("/proc/self/fd"):  # noqa: PTH208
        # Most descriptors are not TCP sockets.
        with suppress(OSError):
            found = socket.socket(fileno=int(descriptor))
            try:
                if found.family in (socket.AF_INET, socket.AF_INET6) and (
                    found.getsockname()[1] == port
                ):
                    limit_ms = round(stall_s * 1000)
                    found.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, limit_ms)
            finally:
                found.detach()
