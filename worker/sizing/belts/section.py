"""How far a belt reaches to either side of its pitch line."""

from typing import NamedTuple

from schemas.catalogue import SectionRow
from worker.sizing.numeric import plain

UNSTATED_SOURCE = "catalogue"


class Section(NamedTuple):
    # From the pitch line to the tips of the teeth, and to the back.
    teeth_mm: float
    back_mm: float
    # The room to leave on each side. More than the reach, where that is only an estimate.
    teeth_room_mm: float
    back_room_mm: float
    # From the pitch line down to a toothed pulley's tips; 0 where that is not known.
    pulley_tips_mm: float
    source: str
    # What stands in for a figure that the catalogue lacks for this belt.
    assumed: str | None
    # Whether it is guessed from the pitch alone.
    is_estimated: bool = False


def section_of(
    row: SectionRow | None, pitch_mm: float, pitch_minus_outside_diameter_mm: float | None
) -> Section:
    """The pitch line lies above the roots of the teeth as it does above a pulley's tips.

    >>> at5 = SectionRow(family="alpha-v", profile="AT5", thickness_mm=2.7, tooth_height_mm=1.2)
    >>> round(section_of(at5, 5, 1.23).teeth_mm, 3), round(section_of(at5, 5, 1.23).back_mm, 3)
    (1.815, 0.885)
    """
    tips_mm = (pitch_minus_outside_diameter_mm or 0.0) / 2
    if row is None:
        # Near the mean of the known T and AT sections.
        return Section(
            teeth_mm=pitch_mm / 3,
            back_mm=pitch_mm / 8,
            teeth_room_mm=pitch_mm / 2,
            back_room_mm=pitch_mm / 2,
            pulley_tips_mm=tips_mm,
            source="method",
            is_estimated=True,
            assumed="the belt is taken to need a pitch of room, and to run a third of a pitch "
            "off an inside idler and an eighth off an outside one",
        )
    backing_mm = row.thickness_mm - row.tooth_height_mm
    over_roots_mm, assumed = min(tips_mm, backing_mm), []
    if row.family is None:
        assumed.append(
            f"it is taken to be {plain(row.thickness_mm)} mm thick, as the standard profile"
        )
    if pitch_minus_outside_diameter_mm is None:
        over_roots_mm = backing_mm / 2
        assumed.append("its cords are taken to lie in the middle of its backing")
    teeth_mm, back_mm = row.tooth_height_mm + over_roots_mm, backing_mm - over_roots_mm
    return Section(
        teeth_mm=teeth_mm,
        back_mm=back_mm,
        teeth_room_mm=teeth_mm,
        back_room_mm=back_mm,
        pulley_tips_mm=tips_mm,
        source=row.source or UNSTATED_SOURCE,
        assumed=", and ".join(assumed) or None,
    )
