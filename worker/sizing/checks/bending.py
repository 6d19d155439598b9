"""Checks of how tightly the belt is bent."""

from schemas.catalogue import BeltRow
from schemas.requests import BeltRequest
from schemas.results import Check
from worker.sizing.drive import Arrangement, Drive
from worker.sizing.numeric import plain
from worker.sizing.path.belt_path import Wheel
from worker.sizing.path.omega import is_omega
from worker.sizing.records import Rule, lacks, worst_of


def asks_for_contraflexure(request: BeltRequest) -> bool:
    return request.contraflexure or request.outside_idler_mm is not None or is_omega(request)


def least_teeth(spec: BeltRow, contraflexure: bool) -> tuple[int | None, bool]:
    """The highest known minimum that applies, and whether meeting it is enough to pass."""
    if contraflexure and spec.min_teeth_contraflexure:
        return spec.min_teeth_contraflexure, True
    # The makers of rubber belts have one minimum, and limit the outside idler instead.
    applies = not contraflexure or spec.power_method is not None
    return spec.min_teeth, spec.min_teeth is not None and applies


def min_teeth(rule: Rule, drive: Arrangement) -> Check | None:
    wheels = drive.path.wheels
    contraflexure = asks_for_contraflexure(drive.request) or any(w.outside for w in wheels)
    least, known = least_teeth(drive.belt.spec, contraflexure)
    toothed = [wheel for wheel in wheels if wheel.teeth]
    for_idlers = drive.belt.spec.min_idler_teeth
    if for_idlers and isinstance(drive, Drive) and drive.loading.has_idler:
        loaded = [wheels[index] for index, _ in drive.loading.meshes]
        idlers = [wheel for wheel in toothed if wheel not in loaded]
        groups = [(loaded, least, known), *([(idlers, for_idlers, True)] if idlers else [])]
        return worst_of([_enough_teeth(rule, drive, *each, contraflexure=False) for each in groups])
    return _enough_teeth(rule, drive, toothed, least, known, contraflexure=contraflexure)


def _enough_teeth(
    rule: Rule,
    drive: Arrangement,
    wheels: list[Wheel],
    least: int | None,
    known: bool,
    *,
    contraflexure: bool,
) -> Check:
    fewest = min([wheel.teeth or 0 for wheel in wheels])
    bent = " with contraflexure" if contraflexure else ""
    # A lower minimum than the one that is needed can fail a drive, but not pass it.
    limit = float(least) if least and (known or fewest < least) else None
    check = rule.compare(float(fewest), limit, "teeth", drive.belt.source)
    if least and check.status == "fail":
        small = " and ".join(w.name for w in wheels if w.teeth and w.teeth < least)
        check.message = f"Give {small} at least {least} teeth, the minimum{bent if known else ''}."
    elif check.status == "pass":
        check.message = "Every pulley has enough teeth."
    else:
        check.message = lacks(f"a minimum number of teeth{bent}")
    return check


def idler_diameter(rule: Rule, drive: Arrangement) -> Check | None:
    """Judges the idler that is worst off."""
    request, spec = drive.request, drive.belt.spec
    idlers = [
        (wheel.name, wheel.roller_mm or wheel.diameter_mm, wheel.outside)
        for wheel in drive.path.wheels
        if wheel.outside or not wheel.teeth
    ]
    if request.inside_idler_mm:
        idlers.append(("the inside idler", request.inside_idler_mm, False))
    if request.outside_idler_mm and not is_omega(request):
        idlers.append(("the outside idler", request.outside_idler_mm, True))
    if not idlers:
        return None

    checks = []
    for name, diameter_mm, outside in idlers:
        least_mm = spec.min_outside_idler_mm if outside else spec.min_inside_idler_mm
        check = rule.compare(diameter_mm, least_mm, "mm", drive.belt.source)
        if least_mm is None:
            check.message = lacks(f"a minimum diameter for {'out' if outside else 'in'}side idlers")
        elif check.status == "pass":
            check.message = "Every idler is large enough."
        else:
            check.message = f"Give {name} a diameter of at least {plain(least_mm)} mm."
        checks.append(check)
    return worst_of(checks)
