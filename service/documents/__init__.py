"""The drawing, the DXF and the report, each made from a stored result alone."""

from collections.abc import Mapping
from importlib import import_module
from typing import NamedTuple

from schemas.results import DesignResult


class Document(NamedTuple):
    name: str
    media_type: str
    # Imported when first needed: two of them bring large libraries.
    module: str
    lists_unused: bool = False

    def render(self, result: DesignResult, unused: Mapping[str, str] | None = None) -> bytes:
        """`unused` holds a batch row's numbers that are no inputs, by header."""
        render = import_module(f"{__name__}.{self.module}").render
        content: bytes = render(result, unused) if self.lists_unused else render(result)
        return content


# By extension.
DOCUMENTS = {
    "pdf": Document("report.pdf", "application/pdf", "report", lists_unused=True),
    "svg": Document("drawing.svg", "image/svg+xml", "drawing"),
    "dxf": Document("drawing.dxf", "image/vnd.dxf", "dxf"),
}
