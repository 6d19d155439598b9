"""`beltsizer probe`: whether the worker on this machine consumes."""

import time
from contextlib import suppress

from service.cli.exits import CommandError
from service.cli.serving.roles import redis_fault
from service.cli.settings import read_settings


def worker_fault(*, excuse_outage: bool) -> str | None:
    settings = read_settings()
    if settings.heartbeat_file is None:
        raise CommandError("Set BELTSIZER_HEARTBEAT_FILE, for the worker and for this command.")
    with suppress(FileNotFoundError):
        if time.time() - settings.heartbeat_file.stat().st_mtime < settings.lease_s:
            return None
    if excuse_outage and settings.redis_url and redis_fault(settings):
        return None  # A restart would not bring Redis back.
    return f"The worker has not been consuming in the last {settings.lease_s:g} s."
