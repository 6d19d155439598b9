"""A belt of which only the pitch is known, for geometry alone."""

from schemas.catalogue import BeltRow
from schemas.results import Construction, Rating
from worker.sizing.belts.belt_type import BeltType, Width
from worker.sizing.belts.section import section_of
from worker.sizing.numeric import plain

NO_WIDTH = Width(0.0, "request")
UNLISTED = "unlisted"


def unlisted_belt(pitch_mm: float, profile: str | None, construction: Construction) -> BeltType:
    name = profile or f"{plain(pitch_mm)} mm pitch"
    return BeltType(
        spec=BeltRow(family=UNLISTED, profile=name, pitch_mm=pitch_mm, construction=construction),
        pitch_mm=pitch_mm,
        source="request",
        rating=Rating(UNLISTED, "request", 0, (), ()),
        widths=(NO_WIDTH,),
        listed_teeth=(),
        lengths_source="request",
        pitch_minus_outside_diameter_mm=None,
        section=section_of(None, pitch_mm, None),
        sources={},
    )
