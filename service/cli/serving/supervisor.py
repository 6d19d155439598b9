"""Starts child processes, restarts those that die, and stops them in reverse order."""

import os
import signal
import subprocess
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Self

from service.cli.exits import CommandError, complain
from service.processes import die_with_parent

_START_S = 120
_STOP_S = 15
_LOOK_S = 0.05


class Supervisor:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment
        self._children: dict[str, subprocess.Popen[bytes]] = {}
        self._stop_requests = 0

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._request_stop)
        return self

    def __exit__(self, *_: object) -> None:
        for child in reversed(self._children.values()):
            child.terminate()
            deadline = time.monotonic() + _STOP_S
            # Repeated Ctrl-C does not wait. Jobs in hand are on record, and run at the next start.
            while child.poll() is None and time.monotonic() < deadline and self._stop_requests < 3:
                time.sleep(_LOOK_S)
            _kill_group(child)

    @property
    def stopping(self) -> bool:
        return self._stop_requests > 0

    def start(self, name: str, command: list[str]) -> None:
        # In its own session, so that Ctrl-C reaches only this process, which keeps the order.
        self._children[name] = subprocess.Popen(
            command,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=die_with_parent,
        )

    def wait_until(self, ready: Callable[[], bool], what: str) -> None:
        deadline = time.monotonic() + _START_S
        while not (self.stopping or ready()):
            for name, child in self._children.items():
                if child.poll() is not None:
                    raise CommandError(f"The {name} ended at its start, with {child.returncode}.")
            if time.monotonic() > deadline:
                raise CommandError(f"{what} did not come up within {_START_S} s.")
            time.sleep(_LOOK_S)

    def keep_running(self) -> None:
        while not self.stopping:
            for name, child in list(self._children.items()):
                if child.poll() is not None and isinstance(child.args, list):
                    complain(f"The {name} ended with {child.returncode}; starting it again.")
                    _kill_group(child)
                    time.sleep(1)
                    self.start(name, child.args)
            time.sleep(4 * _LOOK_S)

    def _request_stop(self, *_: object) -> None:
        self._stop_requests += 1


def _kill_group(child: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, signal.SIGKILL)
    child.wait()
