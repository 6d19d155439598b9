"""The stored catalogues that a process has opened, within a limit in bytes."""

import threading
from collections import OrderedDict
from functools import cache
from typing import Any

from schemas.catalogue import TABLES, CatalogueDocument
from worker.catalogue import builtin_catalogue, open_catalogue
from worker.sizing.belts.catalogue import Catalogue

# A little over what tracemalloc shows: for a row's place in the index, and for a row's own
# objects apart from its text.
_INDEX_BYTES = {"belts": 4000, "widths": 400}
_LEAST_INDEX_BYTES = 60
_ROW_BYTES = 1200


class CatalogueCache:
    """An ID names its content, so an entry is never stale. The least lately used goes first."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._entries: OrderedDict[str, tuple[Catalogue, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, catalogue_id: str) -> Catalogue | None:
        with self._lock:
            if catalogue_id not in self._entries:
                return None
            self._entries.move_to_end(catalogue_id)
            return self._entries[catalogue_id][0]

    def open(self, catalogue_id: str, document: CatalogueDocument) -> Catalogue:
        """The newest stays whatever its size, or each chunk of its batch would open it again."""
        document, size_bytes = _sharing_builtin_rows(document)
        catalogue = open_catalogue(catalogue_id, document)
        with self._lock:
            self._entries[catalogue_id] = catalogue, size_bytes
            held_bytes = sum(size for _, size in self._entries.values())
            while held_bytes > self._most_bytes and len(self._entries) > 1:
                held_bytes -= self._entries.popitem(last=False)[1][1]
        return catalogue


@cache
def _builtin_rows() -> dict[Any, Any]:
    document = builtin_catalogue().document
    return {row: row for table in TABLES for row in getattr(document, table)}


def _sharing_builtin_rows(document: CatalogueDocument) -> tuple[CatalogueDocument, int]:
    """An extension is stored whole, and so repeats the built-in rows. Also gives its bytes."""
    shared, tables, size_bytes = _builtin_rows(), {}, 0
    for table in TABLES:
        rows = tables[table] = list(getattr(document, table))
        size_bytes += len(rows) * _INDEX_BYTES.get(table, _LEAST_INDEX_BYTES)
        for index, row in enumerate(rows):
            if builtin := shared.get(row):
                rows[index] = builtin
            else:
                size_bytes += _ROW_BYTES + len(row.model_dump_json(exclude_none=True))
    return document.model_copy(update=tables), size_bytes
