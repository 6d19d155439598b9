"""The applications. Each turns its request into a belt path and a loading."""

from typing import Any

from schemas.requests import BeltRequest
from worker.sizing.applications.base import Application
from worker.sizing.applications.conveyor import Conveyor
from worker.sizing.applications.layout import Layout
from worker.sizing.applications.linear import Linear
from worker.sizing.applications.power import Power

_APPLICATIONS: dict[str, Application[Any]] = {
    "power": Power(),
    "conveyor": Conveyor(),
    "linear": Linear(),
    "layout": Layout(),
}


def application_for(request: BeltRequest) -> Application[Any]:
    return _APPLICATIONS[request.application]
