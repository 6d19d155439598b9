"""Finds each label a place that touches no other label, pulley or span."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

FONT_PX = 13
LINE_PX = 18

_GAP_PX = 4
_RING_PX = 14
_RINGS_WITH_CLEAR_LEADER = 12
# The preferred direction first, then further and further round from it.
_TURNS = [side * step * math.pi / 8 for step in range(9) for side in (1, -1)][1:-1]


class Box(NamedTuple):
    centre: complex
    half: complex

    def gap_to(self, point: complex) -> float:
        offset = point - self.centre
        return math.hypot(
            max(0.0, abs(offset.real) - self.half.real), max(0.0, abs(offset.imag) - self.half.imag)
        )

    def nearest_to(self, point: complex) -> complex:
        low, high = self.centre - self.half, self.centre + self.half
        return complex(
            min(max(point.real, low.real), high.real), min(max(point.imag, low.imag), high.imag)
        )

    def meets(self, other: "Box") -> bool:
        offset, reach = other.centre - self.centre, self.half + other.half
        return abs(offset.real) < reach.real and abs(offset.imag) < reach.imag

    def is_crossed_by(self, start: complex, end: complex) -> bool:
        along = end - start
        around_it = Box((start + end) / 2, complex(abs(along.real), abs(along.imag)) / 2)
        beside = abs(((self.centre - start) * along.conjugate()).imag)
        reach = self.half.real * abs(along.imag) + self.half.imag * abs(along.real)
        return self.meets(around_it) and beside <= reach


def text_width_px(text: str) -> float:
    """Generous for any usual font, since the viewer chooses it."""

    def ems(char: str) -> float:
        if char in "MWmw@%…" or ord(char) > 0xFF:
            return 1.1
        return 0.4 if char in " .,:;il'|" else 0.68 if char.islower() or char.isdigit() else 0.84

    return FONT_PX * sum(map(ems, text))


class Placer:
    def __init__(
        self, discs: Iterable[tuple[complex, float]], lines: Iterable[tuple[complex, complex]]
    ) -> None:
        self._discs, self.lines = list(discs), list(lines)
        self.boxes: list[Box] = []

    def place(
        self, texts: Sequence[str], anchor: complex, clear_px: float, towards: complex
    ) -> Box:
        """As near to `anchor` as it can be, beyond `clear_px`, by preference `towards`."""
        half = complex(max(map(text_width_px, texts)), LINE_PX * len(texts)) / 2
        for ring in count():
            for turn in _TURNS:
                direction = cmath.rect(1, cmath.phase(towards) + turn)
                to_edge = abs(direction.real) * half.real + abs(direction.imag) * half.imag
                centre = anchor + direction * (clear_px + 2 * _GAP_PX + ring * _RING_PX + to_edge)
                box = Box(centre, half)
                leader = (anchor + direction * (clear_px + 1), box.nearest_to(anchor))
                # In a crowd, a leader through another label is the lesser evil.
                if ring < _RINGS_WITH_CLEAR_LEADER and any(
                    b.is_crossed_by(*leader) for b in self.boxes
                ):
                    continue
                if self._is_free(Box(centre, half + complex(_GAP_PX, _GAP_PX))):
                    self.boxes.append(box)
                    self.lines.append(leader)
                    return box
        raise AssertionError("the rings never end")

    def _is_free(self, box: Box) -> bool:
        return not (
            any(box.meets(other) for other in self.boxes)
            or any(box.gap_to(centre) < radius for centre, radius in self._discs)
            or any(box.is_crossed_by(*ends) for ends in self.lines)
        )
