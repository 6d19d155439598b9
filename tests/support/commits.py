"""The source of another commit. As a program, it compares that commit's results with today's."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.designs import ROOT

REQUESTS_COMPARED = 5000


@contextmanager
def source_of(commit):
    command = ["git", "archive", commit, "schemas", "service", "worker"]
    archive = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        yield Path(folder)


def python_in(folder, *arguments, **options):
    """Starts this Python on the source in `folder`."""
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.Popen([sys.executable, *arguments], cwd=folder, env=environment, **options)


def results_in(folder):
    sizing = (ROOT / "tests/support/every_kind.py", str(REQUESTS_COMPARED))
    return python_in(folder, *sizing, stdout=subprocess.PIPE).stdout


if __name__ == "__main__":
    with source_of(sys.argv[1]) as earlier:
        pairs = zip(results_in(earlier), results_in(ROOT), strict=True)
        same = [then == now for then, now in pairs]
    differing = [place for place, is_same in enumerate(same) if not is_same]
    print(f"{sum(same)} of {REQUESTS_COMPARED} results are the same. Differing: {differing[:20]}")
    sys.exit(sum(same) != REQUESTS_COMPARED)
