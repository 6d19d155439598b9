"""Builds SVG through an XML library, so that users' text stays text."""

import re
from xml.etree import ElementTree

INK, FAINT, BELT, ACCENT = "#1b2733", "#66737f", "#0b5cad", "#c2570c"
FONT = "system-ui, 'Segoe UI', Helvetica, Arial, 'Libertinus Serif', sans-serif"

_NOT_PRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")

Element = ElementTree.Element


def one_line(text: str, most: int | None = None) -> str:
    text = _NOT_PRINTABLE.sub(" ", text)
    return text if most is None or len(text) <= most else text[: most - 1] + "…"


def root() -> Element:
    attributes = {"xmlns": "http://www.w3.org/2000/svg", "font-family": FONT, "role": "img"}
    return Element("svg", attributes)


def add(parent: Element, tag: str, text: str | None = None, **attributes: str | float) -> Element:
    """An underscore in an attribute's name stands for a hyphen."""
    element = ElementTree.SubElement(parent, tag)
    element.text = text and one_line(text)
    for name, value in attributes.items():
        element.set(
            name.strip("_").replace("_", "-"), value if isinstance(value, str) else f"{value:.6g}"
        )
    return element


def xy(point: complex) -> str:
    return f"{point.real:.2f} {point.imag:.2f}"


def line(parent: Element, *points: complex, **attributes: str | float) -> Element:
    return add(
        parent, "path", None, d="M" + " L".join(map(xy, points)), **{"fill": "none"} | attributes
    )


def to_bytes(svg: Element, left: float, top: float, width: float, height: float) -> bytes:
    svg.set("viewBox", f"{left:.1f} {top:.1f} {width:.1f} {height:.1f}")
    svg.set("width", f"{width:.0f}")
    svg.set("height", f"{height:.0f}")
    return ElementTree.tostring(svg, encoding="unicode").encode()
