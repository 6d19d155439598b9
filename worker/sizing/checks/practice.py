"""Good practice: no verdict rests on it, but the choice prefers it."""

from worker.sizing.drive import Drive
from worker.sizing.numeric import at_most

GOOD_TEETH_IN_MESH = 6
GOOD_GAP_PITCHES = 2


def has_few_teeth_in_mesh(drive: Drive) -> bool:
    return drive.fewest_teeth_in_mesh < min(GOOD_TEETH_IN_MESH, drive.belt.spec.max_teeth_in_mesh)


def is_wider_than_pulley(drive: Drive) -> bool:
    return not at_most(drive.width.width_mm, drive.smallest_pulley_mm)


def is_cramped(drive: Drive) -> bool:
    return not at_most(GOOD_GAP_PITCHES * drive.belt.pitch_mm, drive.path.pulley_gap_mm)
