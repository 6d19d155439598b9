"""drawing.svg: the drive to scale."""

import cmath
import math
from collections.abc import Sequence

from schemas.results import Belt, DesignResult, Pulley
from service.documents import svg
from service.documents.labels import FONT_PX, LINE_PX, Box, Placer
from service.documents.outline import Outline, Wrap, back, pitch_line, tooth_tips
from service.documents.svg import ACCENT, BELT, FAINT, INK, add, line, xy
from service.figures import diameter_mm, figure

_ROOM_PX = 640 + 340j
_MARGIN_PX = 10
_MOST_NAME_CHARACTERS = 28
# With more pulleys than this, centre lines would only clutter the drawing.
_MOST_WITH_CENTRE_LINES = 6
_MOST_WITH_FULL_LABELS = 10


def render(result: DesignResult, *, captioned: bool = True) -> bytes:
    drawing = _Drawing(result)
    if captioned:
        drawing.add_caption()
    return drawing.to_bytes()


class _Drawing:
    """In pixels with y down; a pixel is `1 / scale` mm."""

    def __init__(self, result: DesignResult) -> None:
        self._result, self._pitch = result, pitch_line(result)
        self._wraps = sorted(self._pitch.wraps, key=lambda wrap: wrap.pulley)
        circles, clamps = [wrap.circle for wrap in self._wraps], self._pitch.clamps
        low, high = _corners(
            [Box(c.centre, complex(c.radius_mm, c.radius_mm)) for c in circles]
            + [Box(clamp, 0j) for clamp in clamps]
        )
        self._scale = min(_ROOM_PX.real / (high - low).real, _ROOM_PX.imag / (high - low).imag)
        self._origin = complex(low.real, high.imag)
        # Each pulley's centre, and the room that it takes with its belt and flanges.
        self._discs = [
            (self._px(circle.centre), _reach_mm(pulley) * self._scale)
            for circle, pulley in zip(circles, result.geometry.pulleys, strict=True)
        ]
        self._spans = [(self._px(span.start), self._px(span.end)) for span in self._pitch.spans]
        self._placer = Placer(self._discs, self._spans)

        self._svg = svg.root()
        self._svg.set("data-px-per-mm", f"{self._scale:.9g}")
        add(self._svg, "title", f"Belt drive {_name(result.belt)}")
        self._paper = add(self._svg, "rect", fill="white")
        self._draw_flanges()
        self._draw_pulleys()
        self._draw_belt()
        self._draw_faces()
        if clamps:
            self._draw_clamps()
        else:
            self._draw_load()
            if result.geometry.centre_distance_mm:
                self._draw_centre_distance(result.geometry.centre_distance_mm)
        self._label_pulleys()
        if not clamps and 2 < len(circles) <= _MOST_WITH_CENTRE_LINES:
            self._draw_centre_lines()

    def _px(self, point_mm: complex) -> complex:
        return (point_mm - self._origin).conjugate() * self._scale

    def _draw_flanges(self) -> None:
        for (centre, _), pulley in zip(self._discs, self._result.geometry.pulleys, strict=True):
            if pulley.flange_diameter_mm:
                radius = pulley.flange_diameter_mm / 2 * self._scale
                left, right = xy(centre - radius), xy(centre + radius)
                half = f"A{radius:.2f} {radius:.2f} 0 0 0"
                steps = [f"M{left}", f"{half} {right}", f"{half} {left}"]
                self._path("flange", steps, FAINT, 0.7).set("stroke-dasharray", "4 2")

    def _draw_pulleys(self) -> None:
        for index, (centre, _) in enumerate(self._discs):
            pulley = self._result.geometry.pulleys[index]
            radius = diameter_mm(pulley) / 2 * self._scale
            group = add(self._svg, "g", class_="pulley", data_pulley=index, stroke=FAINT)
            fill = "#d5e5f6" if index == 0 else "#eef1f4" if pulley.teeth else "white"
            add(group, "circle", cx=centre.real, cy=centre.imag, r=radius, fill=fill)
            for arm in (min(6.0, radius), min(6.0, radius) * 1j):
                line(group, centre - arm, centre + arm, stroke=INK)

    def _path(self, name: str, steps: Sequence[str], colour: str, width: float) -> svg.Element:
        attributes = {"d": " ".join(steps), "fill": "none", "pointer_events": "none"}
        return add(
            self._svg, "path", None, class_=name, stroke=colour, stroke_width=width, **attributes
        )

    def _arc(self, wrap: Wrap) -> str:
        radius, off = wrap.circle.radius_mm * self._scale, self._px(wrap.after.start)
        flags = f"{int(wrap.angle_rad > math.pi)} {int(wrap.turn < 0)}"
        return f"A{radius:.2f} {radius:.2f} 0 {flags} {xy(off)}"

    def _steps(self, outline: Outline) -> list[str]:
        start, *onwards = [*outline.clamps[:1], outline.wraps[0].before.end]
        steps = [f"M{xy(self._px(start))}", *(f"L{xy(self._px(point))}" for point in onwards)]
        for wrap in outline.wraps:
            steps += [self._arc(wrap), f"L{xy(self._px(wrap.after.end))}"]
        return steps

    def _draw_faces(self) -> None:
        for name, outline in (
            ("belt-back", back(self._result)),
            ("belt-tooth-tips", tooth_tips(self._result)),
        ):
            if outline:
                path = self._path(name, self._steps(outline), INK, 0.5)
                if name == "belt-tooth-tips":
                    path.set("stroke-dasharray", "2 2")

    def _draw_belt(self) -> None:
        self._path("belt", self._steps(self._pitch), BELT, 2.2)
        wraps = [f"M{xy(self._px(wrap.before.end))} {self._arc(wrap)}" for wrap in self._wraps]
        self._path("wrap", wraps, ACCENT, 3.4)
        if self._pitch.clamps:  # A clamped belt does not travel.
            return
        for start, end in self._spans:
            if abs(end - start) > 40 or abs(end - start) == max(abs(b - a) for a, b in self._spans):
                self._arrow(start + 0.75 * (end - start), end - start, BELT, 11)

    def _arrow(self, tip: complex, direction: complex, colour: str, size: float) -> None:
        tail = -size * cmath.rect(1, cmath.phase(direction))
        line(
            self._svg,
            tip,
            tip + tail * (1 + 0.4j),
            tip + tail * (1 - 0.4j),
            fill=colour,
            class_="arrow",
        )

    def _draw_load(self) -> None:
        """A symbol, not to scale, on the span that runs into the driver."""
        result = self._result
        if not (result.transport or result.linear):
            return
        start, end = self._spans[-1]
        middle, outward = (start + end) / 2, cmath.rect(1, cmath.phase(end - start))
        outward *= -1j if self._result.geometry.clockwise else 1j
        across, base = 26 * outward * 1j, middle - (5 if result.linear else -1.5) * outward
        corners = [
            base - across,
            base + across,
            base + across + 18 * outward,
            base - across + 18 * outward,
        ]
        line(self._svg, *corners, corners[0], fill="#fff3e0", stroke=INK, class_="load")
        self._placer.boxes.append(Box(base + 9 * outward, 27 + 11j))
        name = "carriage" if result.linear else "goods"
        mass = f", {figure(result.transport.mass_kg, 'kg')}" if result.transport else ""
        self._label([name + mass], base + 9 * outward, 12, outward)

    def _draw_clamps(self) -> None:
        """Symbols, not to scale, and the length of the track between them."""
        first, second = map(self._px, self._pitch.clamps)
        along = cmath.rect(1, cmath.phase(second - first))
        for end, outward in ((first, -along), (second, along)):
            corners = [end + outward * corner for corner in (-7j, 14 - 7j, 14 + 7j, 7j, -7j)]
            line(self._svg, *corners, fill="#fff3e0", stroke=INK, class_="clamp")
            self._placer.boxes.append(Box(end + 7 * outward, 8 + 8j))
        track = figure(abs(second - first) / self._scale, "mm", 6)
        self._draw_dimension(first, second, -28j * along, f"between clamps {track}")

    def _draw_centre_distance(self, distance_mm: float) -> None:
        (first, first_radius), (second, second_radius) = self._discs
        down = cmath.rect(1, cmath.phase(second - first)) * 1j
        down *= 1 if down.imag >= 0 else -1
        offset = down * (max(first_radius, second_radius) + 24)
        text = f"centre distance {figure(distance_mm, 'mm', 6)}"
        self._draw_dimension(first, second, offset, text)

    def _draw_dimension(self, first: complex, second: complex, offset: complex, text: str) -> None:
        down = offset / abs(offset)
        for centre, other in ((first, second), (second, first)):
            line(
                self._svg,
                centre + 8 * down,
                centre + offset + 5 * down,
                stroke=FAINT,
                stroke_width=0.7,
            )
            self._arrow(centre + offset, centre - other, INK, 8)
            self._placer.lines.append((centre, centre + offset))
        line(self._svg, first + offset, second + offset, stroke=INK, stroke_width=0.8)
        self._placer.lines.append((first + offset, second + offset))
        self._label([text], (first + second) / 2 + offset, 0, down)

    def _draw_centre_lines(self) -> None:
        circles = [wrap.circle for wrap in self._wraps]
        for index, (centre, _) in enumerate(self._discs):
            before = self._discs[index - 1][0]
            line(
                self._svg,
                before,
                centre,
                stroke=FAINT,
                stroke_width=0.7,
                stroke_dasharray="8 3 2 3",
            )
            self._placer.lines.append((before, centre))
        for index, (centre, _) in enumerate(self._discs):
            before = self._discs[index - 1][0]
            distance = figure(abs(circles[index].centre - circles[index - 1].centre), "mm")
            inward = (centre - before) * (1j if self._result.geometry.clockwise else -1j)
            self._label([distance], (before + centre) / 2, 0, inward, FAINT)

    def _label_pulleys(self) -> None:
        two = len(self._discs) == 2
        for index, (centre, radius) in enumerate(self._discs):
            # Behind the middle of the wrap, or for an outside idler behind its free side.
            wrap = self._wraps[index]
            onto, off = (
                cmath.rect(1, cmath.phase(self._px(span.end) - self._px(span.start)))
                for span in (wrap.before, wrap.after)
            )
            away = off - onto if wrap.circle.outside else onto - off
            lines = _describe(self._result.geometry.pulleys[index])
            if len(self._discs) > _MOST_WITH_FULL_LABELS:
                lines = [f"{svg.one_line(lines[0], 14)}: {lines[2].removeprefix('wrap ')}"]
            self._label(lines, centre, radius, -1j if two else away)

    def _label(
        self,
        texts: Sequence[str],
        anchor: complex,
        clear_px: float,
        towards: complex,
        colour: str = INK,
    ) -> None:
        box = self._placer.place(texts, anchor, clear_px, towards)
        edge = box.nearest_to(anchor)
        if abs(edge - anchor) > clear_px + 24:
            start = anchor + cmath.rect(clear_px, cmath.phase(edge - anchor))
            line(self._svg, start, edge, stroke=FAINT, stroke_width=0.6)
        self._write(texts, box, colour)

    def _write(self, texts: Sequence[str], box: Box, colour: str) -> None:
        group = add(
            self._svg, "g", class_="label", font_size=FONT_PX, text_anchor="middle", fill=colour
        )
        for number, text in enumerate(texts):
            baseline = box.centre.imag - box.half.imag + number * LINE_PX + FONT_PX
            weight = "600" if number == 0 and len(texts) > 1 else "400"
            add(group, "text", text, x=box.centre.real, y=baseline, font_weight=weight)

    def _extent(self) -> tuple[complex, complex]:
        shapes = [Box(centre, complex(radius + 8, radius + 8)) for centre, radius in self._discs]
        shapes += [Box(end, 8 + 8j) for ends in self._placer.lines for end in ends]
        return _corners(shapes + self._placer.boxes)

    def add_caption(self) -> None:
        (low, high), belt, reference = self._extent(), self._result.belt, self._result.reference
        caption = f"{', '.join(filter(None, (_name(belt), belt.family)))}: {self._result.verdict}"
        if self._result.tension is None:
            caption += " (geometry only)"
        if reference:
            caption = f"{svg.one_line(reference, 2 * _MOST_NAME_CHARACTERS)} · {caption}"
        self._label([caption], complex((low + high).real / 2, high.imag), 0, 1j, FAINT)

    def to_bytes(self) -> bytes:
        low, high = self._extent()
        low, size = low - _MARGIN_PX * (1 + 1j), high - low + 2 * _MARGIN_PX * (1 + 1j)
        for name, value in zip(
            ("x", "y", "width", "height"), (low.real, low.imag, size.real, size.imag), strict=True
        ):
            self._paper.set(name, f"{value:.1f}")
        return svg.to_bytes(self._svg, low.real, low.imag, size.real, size.imag)


def _name(belt: Belt) -> str:
    kind = belt.profile or f"pitch {figure(belt.pitch_mm, 'mm', 6)}"
    return belt.order_code or f"{kind}, {belt.teeth} teeth, {figure(belt.length_mm, 'mm', 6)}"


def _reach_mm(pulley: Pulley) -> float:
    known = (pulley.diameter_over_belt_mm, pulley.flange_diameter_mm)
    return max([pulley.pitch_diameter_mm, *filter(None, known)]) / 2


def _describe(pulley: Pulley) -> list[str]:
    size = f"Ø {figure(diameter_mm(pulley))}"
    return [
        svg.one_line(pulley.name, _MOST_NAME_CHARACTERS),
        f"{pulley.teeth} teeth, {size}" if pulley.teeth else f"roller {size}",
        f"wrap {figure(pulley.wrap_deg, '°')}",
    ]


def _corners(boxes: Sequence[Box]) -> tuple[complex, complex]:
    lows, highs = [box.centre - box.half for box in boxes], [box.centre + box.half for box in boxes]
    return (
        complex(min(p.real for p in lows), min(p.imag for p in lows)),
        complex(max(p.real for p in highs), max(p.imag for p in highs)),
    )
