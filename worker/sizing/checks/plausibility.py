"""Checks that the belt's ratings can be believed."""

from schemas.results import Check
from worker.sizing.drive import Drive
from worker.sizing.records import Rule


def plausible_rating(rule: Rule, drive: Drive) -> Check | None:
    """The check is listed only while the catalogue has a rating to correct or confirm."""
    belt = drive.belt
    if not belt.doubts:
        return None
    source = " ".join(dict.fromkeys(key for doubt in belt.doubts for key in doubt.source.split()))
    check = rule.unverified(source)
    check.message = "".join(
        f"The {doubt.figure} is {doubt.times:.1f} times what the built-in belts give for this "
        f"pitch. {doubt.likely_slip} "
        for doubt in belt.doubts
    ) + (
        f"Check the maker's sheet. If it agrees, set high_ratings_confirmed for {belt.name} in "
        "the catalogue's belts, or High ratings confirmed in the template."
    )
    return check
