"""The rating curve, with each load case's operating point."""

import math
from itertools import pairwise

from schemas.results import DesignResult
from service.documents import svg
from service.documents.labels import FONT_PX, Box, Placer
from service.documents.svg import ACCENT, BELT, FAINT, INK, add, line
from service.figures import figure
from worker.sizing.rating import method_for

_WIDTH_PX, _HEIGHT_PX = 400, 200
_MOST_NAMED_POINTS = 6


def _ticks(most: float) -> list[float]:
    """Round steps from 0 to at least `most`.

    >>> _ticks(73.5), _ticks(10_000)[-1]
    ([0.0, 20.0, 40.0, 60.0, 80.0], 10000.0)
    """
    power = 10.0 ** math.floor(math.log10(most / 5))
    step = next(factor * power for factor in (1, 2, 5, 10) if 5 * factor * power >= most)
    return [index * step for index in range(math.ceil(most / step) + 1)]


def render(result: DesignResult) -> bytes:
    quantity, rated, points = method_for(result.strength.rating).chart(result)
    fastest = max(speed for _, speed, _ in points)
    # A slow drive would be lost at the left edge of the whole table.
    speeds = _ticks(max(fastest * 1.05, min(rated[-1][0], max(4 * fastest, 1000))))
    forces = _ticks(1.05 * max(*(force for _, force in rated), *(force for *_, force in points)))

    def px(speed: float, force: float) -> complex:
        return complex(_WIDTH_PX * speed / speeds[-1], _HEIGHT_PX * (1 - force / forces[-1]))

    chart = svg.root()
    texts = add(chart, "g", font_size=FONT_PX, fill=INK, text_anchor="middle")
    for speed in speeds:
        line(chart, px(speed, 0), px(speed, forces[-1]), stroke="#dde2e7")
        add(texts, "text", figure(speed), x=px(speed, 0).real, y=_HEIGHT_PX + 17)
    for force in forces:
        line(chart, px(0, force), px(speeds[-1], force), stroke="#dde2e7" if force else FAINT)
        add(texts, "text", figure(force), x=-8, y=px(0, force).imag + 4, text_anchor="end")
    add(texts, "text", "speed of the rated pulley, rpm", x=_WIDTH_PX / 2, y=_HEIGHT_PX + 35)
    add(texts, "text", quantity, x=0, y=-10, text_anchor="start")

    curve = [px(*point) for point in rated]
    add(add(chart, "clipPath", id="plot"), "rect", width=_WIDTH_PX, height=_HEIGHT_PX)
    line(chart, *curve, stroke=BELT, stroke_width=2, clip_path="url(#plot)")

    marks = [px(speed, force) for _, speed, force in points]
    frame = [px(0, 0), px(speeds[-1], 0), px(speeds[-1], forces[-1]), px(0, forces[-1]), px(0, 0)]
    walls = [*pairwise(curve), *pairwise(frame)]
    placer = Placer([(mark, 5) for mark in marks], walls)
    # The axes' numbers, to the left and below.
    placer.boxes += [Box(-500 + 0j, 500 + 1000j), Box((_HEIGHT_PX + 500) * 1j, 1000 + 500j)]
    for number, ((name, _, _), mark) in enumerate(zip(points, marks, strict=True)):
        add(chart, "circle", cx=mark.real, cy=mark.imag, r=4, fill=ACCENT)
        if number < _MOST_NAMED_POINTS:
            name = svg.one_line(name, 16)
            box = placer.place([name], mark, 0, (1 if mark.real < 0.7 * _WIDTH_PX else -1) + 0.3j)
            line(chart, mark, box.nearest_to(mark), stroke=ACCENT, stroke_width=0.6)
            add(texts, "text", name, x=box.centre.real, y=box.centre.imag + 4, fill=ACCENT)
    chart.remove(texts)
    chart.append(texts)
    return svg.to_bytes(chart, -50, -26, _WIDTH_PX + 78, _HEIGHT_PX + 68)
