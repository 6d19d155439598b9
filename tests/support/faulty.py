"""The `beltsizer` command, with faults that a request's reference sets off."""

import os
import signal
import time
from pathlib import Path

from service.cli.main import app
from worker.batch import outcomes
from worker.jobs.intake import Intake
from worker.jobs.queues import Publisher


def size(request, catalogue, real=outcomes.size):
    if request.reference == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if request.reference == "hang":
        time.sleep(3600)
    if (request.reference or "").startswith("slow after "):
        while not Path(request.reference.removeprefix("slow after ")).exists():
            time.sleep(0.02)
        time.sleep(2)
    return real(request, catalogue)


def design(self, submission, request, catalogue, real=Intake.design):
    if request.reference == "die before the publish":
        Publisher.__call__ = lambda *_: os.killpg(0, signal.SIGKILL)
    return real(self, submission, request, catalogue)


if __name__ == "__main__":
    outcomes.size, Intake.design = size, design
    app()
