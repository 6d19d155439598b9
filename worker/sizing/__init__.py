"""The engineering: `size(request, catalogue) -> result`. No framework, no I/O."""

from worker.sizing import pipeline
from worker.sizing.belts.catalogue import Catalogue
from worker.sizing.pipeline import size

IS_COMPILED = not pipeline.__file__.endswith(".py")

__all__ = ["IS_COMPILED", "Catalogue", "size"]
