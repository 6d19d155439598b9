"""The engineering: `size(request, catalogue) -> result`. No framework, no I/O."""

from worker.sizing.belts.catalogue import Catalogue
from worker.sizing.pipeline import size

__all__ = ["Catalogue", "size"]
