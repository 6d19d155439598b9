"""Which stored results a change of catalogue cannot touch. What is in doubt counts as touched.

If the engine comes to read another belt than those that a request names, teach that to this module.
"""

from collections.abc import Iterable
from dataclasses import fields
from typing import NamedTuple

from msgspec import Struct

from schemas.batches import Mode
from schemas.designations import read_designation
from schemas.names import family_key, profile_meant
from schemas.version import VERSION
from worker.batch.as_built import width_was_listed
from worker.batch.brief import Json
from worker.batch.restated import modes_that_restate
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.belts.catalogue import Catalogue, belt_key


class Basis(Struct, frozen=True, array_like=True):
    """All of a row that decides whether a change touches it, but for its width."""

    engine_version: str
    catalogue: str
    # Of the result's belt.
    family: str
    profile: str
    width_listed: bool
    # As the request names them: the family, the profile, and the profile in a designation.
    named_family: str | None
    named_profile: str | None
    designated_profile: str | None
    has_designation: bool
    modes: tuple[Mode, ...]


def basis_of(row: Json) -> Basis | None:
    """None where the row has no belt of a catalogue."""
    result = row.get("result")
    belt = result and result["belt"]
    if not (result and belt and belt["family"] and belt["profile"]):
        return None
    request, code = result["request"], result["request"].get("belt")
    return Basis(
        result["engine_version"],
        result["catalogue"],
        belt["family"],
        belt["profile"],
        width_was_listed(row),
        request.get("family"),
        request.get("profile"),
        read_designation(code).profile if code else None,
        bool(code),
        modes_that_restate(row),
    )


class Difference(NamedTuple):
    """From the catalogue `earlier` to a new one. It is made of what JSON holds."""

    earlier: str
    # For each name of a profile, the families with a belt that was changed, added or removed.
    families: dict[str, list[str]]
    # Whether a designation may now stand for another family.
    rereads_codes: bool

    def spares(
        self, basis: Basis, widths_mm: Iterable[float], mode: Mode, catalogue: Catalogue
    ) -> bool:
        """Whether the new catalogue gives such rows the same results, and no change."""
        if (basis.engine_version, basis.catalogue) != (VERSION, self.earlier):
            return False
        if mode not in basis.modes or (basis.has_designation and self.rereads_codes):
            return False
        belt = catalogue.belts.get(belt_key(basis.family, basis.profile))
        if belt is None or any(belt.lists(each) != basis.width_listed for each in widths_mm):
            return False
        named = (basis.named_profile, basis.designated_profile)
        profiles = [profile_meant(each) for each in (*named, basis.profile) if each]
        touched = [
            family
            for profile in (profiles if any(named) else self.families)
            for family in self.families.get(profile, ())
        ]
        family = basis.named_family
        return family_key(family) not in touched if family else not touched


def difference_of(earlier: Catalogue, new: Catalogue) -> Difference:
    """Compares the belts as the engine gets them, since it reads nothing else of a catalogue."""
    changed = [
        belt
        for one, other in ((earlier, new), (new, earlier))
        for key, belt in one.belts.items()
        if key not in other.belts or _content(belt) != _content(other.belts[key])
    ]
    families: dict[str, set[str]] = {}
    for belt in changed:
        for profile in (profile_meant(belt.spec.profile), belt.tooth_shape):
            families.setdefault(profile, set()).add(family_key(belt.spec.family))
    names = [{belt.name for belt in each.belts.values()} for each in (earlier, new)]
    return Difference(
        earlier.id,
        {profile: sorted(touched) for profile, touched in families.items()},
        rereads_codes=names[0] != names[1] or any(belt.spec.pulley_profile for belt in changed),
    )


def _content(belt: BeltType) -> dict[str, object]:
    members = {each.name: getattr(belt, each.name) for each in fields(belt)}
    return members | {"power": belt.power and belt.power.made_of}
