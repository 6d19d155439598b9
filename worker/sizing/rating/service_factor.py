"""The factors on a drive's loads: as given, or from its duty by a maker's table."""

from collections.abc import Iterator

from schemas.requests import BeltRequest, Duty
from schemas.results import Assumption
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.drive import Drive, ServiceFactors
from worker.sizing.numeric import at_most, figure, plain

# optibelt's manual, page 40: c0 up to 16 hours a day, for a smooth and an uneven prime mover.
_OPTIBELT = {
    "light": (1.3, 1.4),
    "medium": (1.6, 1.8),
    "heavy": (1.8, 2.0),
    "very_heavy": (2.0, 2.2),
}
# Longer hours count twice there: 0.1 in c0, and 0.2 in c6.
_OPTIBELT_LONG_HOURS, _OPTIBELT_IDLER = 0.3, 0.2
# Page 41: c3, from the driver's speed over the driven one's.
_OPTIBELT_STEP_UP = ((0.80, 0.0), (0.57, 0.1), (0.40, 0.2), (0.28, 0.3), (0.0, 0.4))
# Gates' manual, page 11: its classes 2, 4, 6 and 8, under 8 hours a day. From 8 and 16, 0.2 more.
_GATES = {"light": (1.1, 1.3), "medium": (1.3, 1.6), "heavy": (1.5, 1.9), "very_heavy": (1.7, 2.1)}
_GATES_STEP_UP = ((3.5, 0.4), (2.5, 0.3), (1.75, 0.2), (1.25, 0.1))
# SDP/SI, page T-61, gives a range from this up, and no table.
_SDP_LEAST = 1.5

_USUAL_DUTY: Duty = "medium"
_USUAL_HOURS = 16.0


def step_up_factor(step_up: float) -> float:
    """The least service factor where a loaded pulley turns `step_up` times as fast as the driver.

    BRECO asks for one, and prints none that we have. Gates, optibelt and Misumi agree on these.

    >>> step_up_factor(1.24), step_up_factor(25 / 20), step_up_factor(3)
    (1.0, 1.1, 1.3)
    """
    if step_up > 1:
        for least, more in _GATES_STEP_UP:
            if at_most(least, step_up):
                return 1 + more
    return 1.0


def goes_by_duty(request: BeltRequest, belt: BeltType) -> bool:
    if request.states_duty:
        return True
    # Compared with rubber, polyurethane takes the same duty.
    return (belt.power is not None or request.material == "any") and not request.states_factor


def service_factors(
    request: BeltRequest, belt: BeltType, step_up: float, has_idler: bool
) -> ServiceFactors:
    """A duty's factor is on the running load alone, since the other cases are stated peaks."""
    if not goes_by_duty(request, belt):
        factor = max(request.service_factor, step_up_factor(step_up))
        return ServiceFactors(factor, factor)
    duty, uneven = request.duty or _USUAL_DUTY, request.prime_mover == "uneven"
    hours, method = request.hours_per_day or _USUAL_HOURS, belt.rating.method
    if method == "gates":
        factor = _GATES[duty][uneven] + 0.2 * ((hours >= 8) + (hours >= 16))
        factor += step_up_factor(round(step_up, 2)) - 1
    else:
        factor = _OPTIBELT[duty][uneven] + _OPTIBELT_LONG_HOURS * (hours > 16)
        factor += next(more for least, more in _OPTIBELT_STEP_UP if round(1 / step_up, 2) >= least)
        if has_idler or request.inside_idler_mm or request.outside_idler_mm:
            factor += _OPTIBELT_IDLER
    return ServiceFactors(round(max(factor, _SDP_LEAST if method == "sdp" else 1), 6), 1.0)


def factor_assumptions(drive: Drive) -> Iterator[Assumption]:
    request, factor = drive.request, drive.demand.factors.running
    if not goes_by_duty(request, drive.belt):
        if factor > request.service_factor:
            yield Assumption(
                "service_factor",
                factor,
                f"A step-up of {figure(drive.loading.step_up, digits=3)} times takes a service "
                f"factor of at least {factor}, as makers of rubber belts ask. "
                "A larger service_factor replaces it.",
            )
        return
    if request.states_factor:
        message = f"Beside a duty, a service_factor of 1 yields to the duty's factor of {factor}."
        yield Assumption("service_factor", factor, message)
    if (worst := drive.demand.worst_case) and worst is not drive.demand.cases[0] and request.duty:
        message = (
            f"The duty's factor is on the running load. The {worst.name} case asks more, and is "
            "taken as it stands. A service_factor would multiply every load."
        )
        yield Assumption("duty", request.duty, message)
    if request.duty is None:
        yield Assumption(
            "duty",
            _USUAL_DUTY,
            f"No duty is stated, so it is taken to be {_USUAL_DUTY}, with a service factor of "
            f"{factor}. Give duty or service_factor.",
        )
    if request.prime_mover is None:
        message = "The prime mover is taken to be smooth, as an ordinary motor is: see prime_mover."
        yield Assumption("prime_mover", "smooth", message)
    if request.hours_per_day is None:
        message = f"The drive is taken to run {plain(_USUAL_HOURS)} hours a day: see hours_per_day."
        yield Assumption("hours_per_day", _USUAL_HOURS, message)
