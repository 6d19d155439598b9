"""The drawing, the DXF and the report, each made from a stored result alone."""

from importlib import import_module
from typing import NamedTuple

from schemas.results import DesignResult


class Document(NamedTuple):
    name: str
    media_type: str
    # Imported when first needed: two of them bring large libraries.
    module: str

    def render(self, result: DesignResult) -> bytes:
        content: bytes = import_module(f"{__name__}.{self.module}").render(result)
        return content


# By extension.
DOCUMENTS = {
    "pdf": Document("report.pdf", "application/pdf", "report"),
    "svg": Document("drawing.svg", "image/svg+xml", "drawing"),
    "dxf": Document("drawing.dxf", "image/vnd.dxf", "dxf"),
}
