"""A real Redis, gateway and workers, as processes on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil
import pytest
import redis

from service.cli.exits import CommandError
from service.cli.serving.embedded_redis import server_binary
from service.cli.serving.roles import free_port
from service.processes import die_with_parent
from tests.support.designs import ROLLER_TABLE, ROOT, changed

HOST = "127.0.0.1"
# These lie below the range that outgoing connections use, so a port is still free for a restart.
_PORT_BLOCKS = [range(first, first + 100) for first in range(20_000, 32_700, 100)]
BELTSIZER = str(Path(sys.executable).with_name("beltsizer"))


def needs(command):
    """Skips a test where the command is missing, except in CI."""
    present = shutil.which(command) or os.environ.get("CI")
    return pytest.mark.skipif(not present, reason=f"{command} is not installed")


def _own_ports():
    """Gives ports that no other test process takes, even while nothing listens on them.

    A process claims a block by binding its first number for UDP, and holds it until it ends.
    """
    claims, first = [], os.getpid() % len(_PORT_BLOCKS)
    for block in _PORT_BLOCKS[first:] + _PORT_BLOCKS[:first]:
        claim = socket.socket(type=socket.SOCK_DGRAM)
        try:
            claim.bind((HOST, block[0]))
        except OSError:
            claim.close()
        else:
            claims.append(claim)
            yield from block


_PORTS = _own_ports()


def spare_port():
    while True:
        with suppress(CommandError):
            return free_port(HOST, next(_PORTS))


def clean_environment(**settings):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("BELTSIZER_")}
    return inherited | {f"BELTSIZER_{name.upper()}": str(v) for name, v in settings.items()}


def eventually(condition, seconds=60):
    """The condition's first true value. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while True:
        with suppress(httpx.TransportError, redis.RedisError):
            if value := condition():
                return value
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Stack:
    appendfsync = "always"

    def __init__(self, folder, program=BELTSIZER, **settings):
        self.folder, self.program = Path(folder), program
        self.redis_port, self.port = spare_port(), spare_port()
        self.url = f"http://{HOST}:{self.port}"
        self.settings = {"redis_url": f"redis://{HOST}:{self.redis_port}/0", "concurrency": 2}
        self.settings |= settings
        self.redis = redis.Redis(HOST, self.redis_port, socket_timeout=5, retry=None)
        self.http = httpx.Client(base_url=self.url, timeout=120, trust_env=False)
        self.log = self.folder / "processes.log"
        self._processes = []

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        for process in reversed(self._processes):
            self.kill(process)
        self.http.close()
        if failure:
            print(self.log.read_text()[-6000:])

    def start(self):
        self.redis_server = self.start_redis()
        self.worker = self.start_worker()
        self.gateway = self.start_gateway()
        return self

    def spawn(self, command, environment=None, **settings):
        with self.log.open("ab") as log:
            process = subprocess.Popen(
                [str(part) for part in command],
                env=environment or clean_environment(**self.settings | settings),
                cwd=ROOT,
                stdout=log,
                stderr=log,
                start_new_session=True,
                preexec_fn=die_with_parent,
            )
        self._processes.append(process)
        return process

    def start_redis(self, *options):
        address = ["--bind", HOST, "--port", self.redis_port, "--dir", self.folder]
        durable = ["--appendonly", "yes", "--appendfsync", self.appendfsync, "--save", ""]
        process = self.spawn([server_binary(), *address, *durable, *options])
        eventually(self.redis.ping)
        return process

    def start_worker(self, module=None, **settings):
        """`module` stands in for the command, to put a fault into sizing."""
        command = [sys.executable, "-m", module] if module else [self.program]
        return self.spawn([*command, "worker"], **settings)

    def start_gateway(self, module=None, **settings):
        command = [sys.executable, "-m", module] if module else [self.program]
        process = self.spawn([*command, "gateway", "--port", self.port], **settings)
        eventually(lambda: self.http.get("/healthz").is_success)
        return process

    def kill(self, process):
        if process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def submit(self, wait=0, headers=None, **changes):
        headers = (headers or {}) | ({"Prefer": f"wait={wait}"} if wait else {})
        return self.http.post("/v1/designs", json=changed(ROLLER_TABLE, **changes), headers=headers)

    @contextmanager
    def slow_job(self):
        """Gives the ID of a job that a faulty worker has in hand, and ends 2 s after the block."""
        go = self.folder / "go"
        job = self.submit(reference=f"slow after {go}").json()
        eventually(lambda: self.http.get(job["links"]["self"]).json()["status"] == "running")
        yield job["id"]
        go.touch()

    def ended(self, job_id, seconds=60):
        def look():
            job = self.http.get(f"/v1/jobs/{job_id}", headers={"Prefer": "wait=2"})
            assert job.status_code in (200, 503), job.text
            return job.is_success and job.json()["finished"] and job.json()

        return eventually(look, seconds)
