"""Checks of how tightly the belt is bent."""

from schemas.catalogue import BeltRow
from schemas.requests import BeltRequest
from schemas.results import Check
from worker.sizing.drive import Drive
from worker.sizing.numeric import at_most, plain


def asks_for_contraflexure(request: BeltRequest) -> bool:
    return request.contraflexure or request.outside_idler_mm is not None


def least_teeth(spec: BeltRow, contraflexure: bool) -> tuple[int | None, bool]:
    """The highest known minimum that applies, and whether it is the one that is needed."""
    if contraflexure and spec.min_teeth_contraflexure:
        return spec.min_teeth_contraflexure, True
    return spec.min_teeth, spec.min_teeth is not None and not contraflexure


def min_teeth(drive: Drive) -> Check:
    wheels = drive.path.wheels
    contraflexure = asks_for_contraflexure(drive.request) or any(w.outside for w in wheels)
    fewest = min([wheel.teeth for wheel in wheels if wheel.teeth])
    least, known = least_teeth(drive.belt.spec, contraflexure)
    bent = " with contraflexure" if contraflexure else ""
    check = Check(
        "min_teeth",
        "pass",
        float(fewest),
        least and float(least),
        "teeth",
        None,
        drive.belt.source,
        "",
    )
    if least and fewest < least:
        small = " and ".join(w.name for w in wheels if w.teeth and w.teeth < least)
        check.status, check.utilisation = "fail", least / fewest
        check.message = f"Give {small} at least {least} teeth, the minimum{bent if known else ''}."
    elif least and known:
        check.utilisation, check.message = least / fewest, "Every pulley has enough teeth."
    else:
        check.status, check.limit = "unverified", None
        check.message = f"The catalogue lacks a minimum number of teeth{bent}."
    return check


def idler_diameter(drive: Drive) -> Check | None:
    """Judges the idler that is worst off."""
    request, spec = drive.request, drive.belt.spec
    idlers = [
        (wheel.name, wheel.diameter_mm, wheel.outside)
        for wheel in drive.path.wheels
        if wheel.outside or not wheel.teeth
    ]
    if request.inside_idler_mm:
        idlers.append(("the inside idler", request.inside_idler_mm, False))
    if request.outside_idler_mm:
        idlers.append(("the outside idler", request.outside_idler_mm, True))
    if not idlers:
        return None

    checks = []
    for name, diameter_mm, outside in idlers:
        least_mm = spec.min_outside_idler_mm if outside else spec.min_inside_idler_mm
        utilisation, source = least_mm and least_mm / diameter_mm, drive.belt.source
        check = Check(
            "idler_diameter", "pass", diameter_mm, least_mm, "mm", utilisation, source, ""
        )
        if least_mm is None:
            side = "outside" if outside else "inside"
            check.status = "unverified"
            check.message = f"The catalogue lacks a minimum diameter for {side} idlers."
        elif at_most(least_mm, diameter_mm):
            check.message = "Every idler is large enough."
        else:
            check.status = "fail"
            check.message = f"Give {name} a diameter of at least {plain(least_mm)} mm."
        checks.append(check)
    worst = max(checks, key=lambda c: (c.status == "fail", c.status != "pass", c.utilisation or 0))
    if worst.status == "fail":
        worst.message = " ".join(check.message for check in checks if check.status == "fail")
    return worst
