"""The catalogue that ships in `data/`."""

from functools import cache, cached_property

from schemas.catalogue import CatalogueDocument
from schemas.results import Material
from worker.catalogue.assembly import in_order, load_catalogue
from worker.catalogue.shipped import DATA, fingerprint, shipped_tables
from worker.sizing.belts.catalogue import Catalogue

# The files' fingerprint when they last passed the checks, and the ID that they then had.
CHECKED = DATA.joinpath("checked.txt")


@cache
def builtin_catalogue() -> Catalogue:
    """The makers' published ratings. Files that have changed are checked as an upload would be."""
    checked, catalogue_id = CHECKED.read_text().split()
    return _AlreadyChecked(catalogue_id) if checked == fingerprint() else checked_in_full()


def checked_in_full() -> Catalogue:
    return load_catalogue(shipped_tables())


class _AlreadyChecked(Catalogue):
    """Reads the rubber belts' tables, which are most of the data, only once they are needed."""

    def __init__(self, catalogue_id: str) -> None:
        super().__init__(catalogue_id, in_order(shipped_tables("polyurethane")))

    @cached_property
    def document(self) -> CatalogueDocument:
        return in_order(shipped_tables()).model_copy(update={"id": self.id})

    def _tables_of(self, material: Material) -> CatalogueDocument:
        return self.document if material == "rubber" else self._document
