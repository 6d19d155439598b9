"""The catalogue that ships in `data/`."""

from functools import cache

from worker.catalogue.assembly import load_catalogue
from worker.catalogue.shipped import shipped_document
from worker.sizing.belts.catalogue import Catalogue


@cache
def builtin_catalogue() -> Catalogue:
    """The makers' published ratings, checked as an upload would be."""
    return load_catalogue(shipped_document())
