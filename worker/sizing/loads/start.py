"""The start of a drive whose request states no peak."""

from schemas import requests
from schemas.requests import (
    DesignRequest,
    LayoutRequest,
    LinearRequest,
    PowerRequest,
    TransportRequest,
)
from worker.sizing.loads.shafts import peripheral_force_n

# A three-phase motor starts with 2 to 2.5 times its running torque (BRECO, safety factors).
MAINS_MOTOR_START = 2.5


def states_a_start(request: DesignRequest) -> bool:
    """On a conveyor or an axis, the acceleration is the start."""
    if request.startup_factor:
        return True
    if isinstance(request, TransportRequest):
        return request.states_acceleration
    return request.startup_torque_nm is not None


def with_a_start(request: DesignRequest) -> DesignRequest:
    return request.model_copy(update={"startup_factor": MAINS_MOTOR_START})


def states_a_peak(request: DesignRequest) -> bool:
    """Whether a load above the running one is given, or follows from what is given."""
    if states_a_start(request):
        return True
    if isinstance(request, TransportRequest):
        return isinstance(request, LinearRequest) and request.mass_kg is not None
    if isinstance(request, PowerRequest) and request.acceleration_time_s:
        return True
    return any(_may_exceed_running(case, request) for case in request.load_cases or ())


def _may_exceed_running(case: requests.FurtherLoadCase, request: requests.DrivenLoads) -> bool:
    # Between a force and a torque this is a guess, as the pulley is yet to be chosen.
    usual_diameter_mm = 100
    case_n = peripheral_force_n(case, usual_diameter_mm, case.speed_rpm or request.running_rpm)
    return case_n > peripheral_force_n(request, usual_diameter_mm, request.running_rpm)


def with_room_for_a_start(request: DesignRequest) -> DesignRequest | None:
    """The request with a mains motor's start, where the pulleys are chosen and nothing is said.

    A service factor of 1 says nothing: every stored request holds it, as the default.
    """
    chosen = not isinstance(request, LayoutRequest) and request.given_teeth() is None
    if not chosen or request.service_factor > 1 or states_a_peak(request):
        return None
    return with_a_start(request)
