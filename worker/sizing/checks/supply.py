"""Checks that the belt can be had and fitted."""

from schemas.results import Check
from worker.sizing.applications import application_for
from worker.sizing.drive import Arrangement
from worker.sizing.numeric import down, plain, up
from worker.sizing.path.lengths import listed_neighbours, made_neighbours, teeth_within
from worker.sizing.path.two_pulleys import centre_distance_with
from worker.sizing.records import Rule, lacks

_OBTAINED = {
    "listed": "The length is listed.",
    "made_to_order": "The length is made to order.",
    "welded": "The belt is welded to length.",
    "cut": "The belt is cut to length.",
    "not_listed": "The length is taken as given.",
}


def length(rule: Rule, drive: Arrangement) -> Check | None:
    if not _is_made_in_this_width(drive):
        return None  # `length_in_this_width` reports that.
    belt, chosen = drive.belt, drive.path.length
    # For geometry alone, a given belt is one in hand.
    beyond_all = chosen.teeth > belt.longest_teeth and not drive.request.geometry_only
    if chosen.availability == "not_listed" and (chosen.must_be_obtainable or beyond_all):
        return _not_obtainable(rule, drive)
    low, high = teeth_within(chosen.window_mm, belt.pitch_mm)
    if not low <= chosen.teeth <= high:
        return _outside_window(rule, drive)
    check = rule.compare(chosen.length_mm, None, "mm", belt.lengths_source)
    if chosen.availability == "unknown":
        check.message = lacks("this belt's lengths")
    else:
        check.status, check.message = "pass", _OBTAINED[chosen.availability]
        if (least := drive.width.teeth_range[0]) > 1:
            check.limit, check.utilisation = belt.length_mm(least), least / chosen.teeth
    return check


def _failed(rule: Rule, drive: Arrangement, limit_mm: float, source: str, message: str) -> Check:
    length_mm = drive.path.length.length_mm
    check = rule.compare(length_mm, limit_mm, "mm", source)
    check.status, check.message = "fail", message
    return check


def _described(drive: Arrangement, teeth: int) -> str:
    length_mm = drive.belt.length_mm(teeth)
    distance_mm = centre_distance_with(drive.path, length_mm)
    at = f" (centre distance {distance_mm:.2f} mm)" if distance_mm else ""
    return f"{plain(length_mm)} mm{at}"


def _is_made_in_this_width(drive: Arrangement) -> bool:
    least, most = drive.width.teeth_range
    return least <= drive.path.length.teeth <= most


def length_in_this_width(rule: Rule, drive: Arrangement) -> Check | None:
    """This is the part of the length check that another width can mend."""
    if _is_made_in_this_width(drive):
        return None
    belt, width, teeth = drive.belt, drive.width, drive.path.length.teeth
    least, most = width.teeth_range
    limit, end = (least, "shortest") if teeth < least else (most, "longest")
    message = f"The {end} belt made {plain(width.width_mm)} mm wide is {_described(drive, limit)}."
    shortest = min(other.teeth_range[0] for other in belt.widths)
    if teeth < least and shortest < least:
        message += f" Narrower ones begin at {_described(drive, shortest)}."
    return _failed(rule, drive, belt.length_mm(limit), width.source, message)


def _not_obtainable(rule: Rule, drive: Arrangement) -> Check:
    belt, teeth = drive.belt, drive.path.length.teeth
    listed = [other for other in listed_neighbours(belt, drive.width, teeth) if other]
    made = [other for other in made_neighbours(belt, drive.width, teeth) if other]
    message = f"A length of {plain(drive.path.length.length_mm)} mm is neither listed nor made."
    if listed:
        message += f" Listed: {' and '.join(_described(drive, other) for other in listed)}."
    if made:
        message += f" Made to order: {_described(drive, made[0])}."
    nearest = min(listed + made, key=lambda other: abs(other - teeth), default=teeth)
    return _failed(rule, drive, belt.length_mm(nearest), belt.lengths_source, message)


def _outside_window(rule: Rule, drive: Arrangement) -> Check:
    path, chosen = drive.path, drive.path.length
    too_long = chosen.length_mm > chosen.window_mm[1]
    limit_mm = chosen.window_mm[too_long]
    off_mm = abs(chosen.length_mm - limit_mm)
    if path.centre_distance_mm:
        distance = (up if too_long else down)(path.centre_distance_mm)
        mend = f"Allow a centre distance of {distance} mm."
    elif path.slide_mm is None:
        off_mm, mend = (
            abs(chosen.length_mm - path.exact_length_mm),
            "Move a pulley, or let one slide.",
        )
    else:
        mend = "Move a pulley, or let one slide further."
    message = (
        f"The belt is {up(off_mm)} mm too "
        f"{'long' if too_long else 'short'} for the room given. {mend}"
    )
    return _failed(rule, drive, limit_mm, "request", message)


def construction(rule: Rule, drive: Arrangement) -> Check | None:
    """An open belt cannot run round and round. The check is listed only when it fails."""
    if drive.belt.spec.construction in application_for(drive.request).usable_constructions:
        return None
    message = (
        f"{drive.belt.name} is an open-ended belt and makes no loop. "
        "Name a welded or endless family, or use application linear."
    )
    check = rule.unverified(drive.belt.source)
    check.status, check.message = "fail", message
    return check
