"""A drawing's sheet, in pixels: arrows, dimensions and labels, and a size that holds them all."""

import cmath
from collections.abc import Sequence

from service.documents import svg
from service.documents.labels import FONT_PX, LINE_PX, Box, Placer
from service.documents.svg import FAINT, INK, add, line

_MARGIN_PX = 10


class Canvas:
    """Labels keep clear of the `discs` and `lines`."""

    def __init__(
        self,
        title: str,
        discs: Sequence[tuple[complex, float]],
        lines: Sequence[tuple[complex, complex]],
    ) -> None:
        self._discs, self.placer = discs, Placer(discs, lines)
        self.root = svg.root()
        add(self.root, "title", title)
        self._paper = add(self.root, "rect", fill="white")

    def path(self, name: str, steps: Sequence[str], colour: str, width: float) -> svg.Element:
        attributes = {"d": " ".join(steps), "fill": "none", "pointer_events": "none"}
        return add(
            self.root, "path", None, class_=name, stroke=colour, stroke_width=width, **attributes
        )

    def arrow(self, tip: complex, direction: complex, colour: str, size: float) -> None:
        tail = -size * cmath.rect(1, cmath.phase(direction))
        barbs = tip + tail * (1 + 0.4j), tip + tail * (1 - 0.4j)
        line(self.root, tip, *barbs, fill=colour, class_="arrow")

    def dimension(self, first: complex, second: complex, offset: complex, text: str) -> None:
        down = offset / abs(offset)
        for centre, other in ((first, second), (second, first)):
            ends = centre + 8 * down, centre + offset + 5 * down
            line(self.root, *ends, stroke=FAINT, stroke_width=0.7)
            self.arrow(centre + offset, centre - other, INK, 8)
            self.placer.lines.append((centre, centre + offset))
        line(self.root, first + offset, second + offset, stroke=INK, stroke_width=0.8)
        self.placer.lines.append((first + offset, second + offset))
        self.label([text], (first + second) / 2 + offset, 0, down)

    def label(
        self,
        texts: Sequence[str],
        anchor: complex,
        clear_px: float,
        towards: complex,
        colour: str = INK,
    ) -> None:
        box = self.placer.place(texts, anchor, clear_px, towards)
        edge = box.nearest_to(anchor)
        if abs(edge - anchor) > clear_px + 24:
            start = anchor + cmath.rect(clear_px, cmath.phase(edge - anchor))
            line(self.root, start, edge, stroke=FAINT, stroke_width=0.6)
        group = add(
            self.root, "g", class_="label", font_size=FONT_PX, text_anchor="middle", fill=colour
        )
        for number, text in enumerate(texts):
            baseline = box.centre.imag - box.half.imag + number * LINE_PX + FONT_PX
            weight = "600" if number == 0 and len(texts) > 1 else "400"
            add(group, "text", text, x=box.centre.real, y=baseline, font_weight=weight)

    def extent(self) -> tuple[complex, complex]:
        shapes = [Box(centre, complex(radius + 8, radius + 8)) for centre, radius in self._discs]
        shapes += [Box(end, 8 + 8j) for ends in self.placer.lines for end in ends]
        return corners_of(shapes + self.placer.boxes)

    def to_bytes(self) -> bytes:
        low, high = self.extent()
        low, size = low - _MARGIN_PX * (1 + 1j), high - low + 2 * _MARGIN_PX * (1 + 1j)
        for name, value in zip(
            ("x", "y", "width", "height"), (low.real, low.imag, size.real, size.imag), strict=True
        ):
            self._paper.set(name, f"{value:.1f}")
        return svg.to_bytes(self.root, low.real, low.imag, size.real, size.imag)


def corners_of(boxes: Sequence[Box]) -> tuple[complex, complex]:
    lows, highs = [box.centre - box.half for box in boxes], [box.centre + box.half for box in boxes]
    return (
        complex(min(p.real for p in lows), min(p.imag for p in lows)),
        complex(max(p.real for p in highs), max(p.imag for p in highs)),
    )
