"""How a layout's load divides between its driven pulleys."""

from typing import NamedTuple

from schemas.problems import ProblemError
from schemas.requests import LayoutRequest
from worker.sizing.loads.shafts import peripheral_force_n
from worker.sizing.numeric import up
from worker.sizing.path.belt_path import BeltPath

# Shares such as 3 × 0.333 count as the whole load.
_ROUNDING = 0.002


class Split(NamedTuple):
    """The driver's running force, and two parts of it for each wheel."""

    force_n: float
    # What the belt gains in force there; these add up to 1.
    taken_off: list[float]
    # What its teeth are checked for.
    checked: list[float]
    warnings: tuple[str, ...]


def split_load(request: LayoutRequest, path: BeltPath) -> Split:
    """Stated loads first. The rest goes to the toothed pulleys that state none."""
    speed_rpm, wheels = request.running_rpm, path.wheels
    driver_n = peripheral_force_n(request, wheels[0].diameter_mm, speed_rpm)
    stated_n = [
        peripheral_force_n(pulley, wheel.diameter_mm, speed_rpm * wheel.speed_ratio)
        + (pulley.load_share or 0.0) * driver_n
        for pulley, wheel in zip(request.pulleys, wheels, strict=True)
    ]
    if driver_n and sum(stated_n) > driver_n * (1 + _ROUNDING):
        raise ProblemError.at(
            "/pulleys",
            f"The pulleys take off {up(100 * sum(stated_n) / driver_n)} % of the driver's load. "
            "Raise that load, or leave it out to use their sum.",
        )
    force_n = max(driver_n, sum(stated_n))
    taken_off = [each_n / force_n for each_n in stated_n]
    checked, warnings = [1.0, *taken_off[1:]], []
    rest = 1 - sum(taken_off)
    unstated = [
        index
        for index, pulley in enumerate(request.pulleys)
        if index and pulley.teeth and not pulley.has_load and pulley.load_share is None
    ]
    if rest > 1e-9 and unstated:
        for index in unstated:
            taken_off[index], checked[index] = rest / len(unstated), rest
        if len(unstated) > 1:
            warnings.append(
                f"{len(unstated)} toothed pulleys state no load. The spans "
                "assume equal parts; the teeth of each are checked for all of it."
            )
    elif any(taken_off):
        taken_off = [share / (1 - rest) for share in taken_off]
        checked = [1.0, *taken_off[1:]]
        if rest > _ROUNDING:
            warnings.append("The pulleys' loads are scaled up to add up to the driver's.")
    else:
        # The first wheel after the driver, so that every later span counts as tight.
        taken_off[1] = 1.0
        warnings.append(
            "No pulley takes the load off, so it is taken to act on the belt itself, "
            "with every span but the first one tight."
        )
    if request.load_cases and any(0 < share < 1 for share in checked):
        warnings.append(
            "Every load case divides as the running load does. "
            "For a jam at one pulley, size the layout again with all the load there."
        )
    return Split(force_n, taken_off, checked, tuple(warnings))
