"""Sizing in the caller's own process."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import worker.catalogue
import worker.sizing
from schemas import DesignRequest, DesignResult, ProblemError
from schemas.problems import quoted
from schemas.requests import BUILTIN, BeltRequest
from worker.sizing import Catalogue
from worker.sizing.allowed.eligible import read_request


def size(
    request: DesignRequest | Mapping[str, Any], catalogue: Catalogue | None = None
) -> DesignResult:
    """Chooses what the request leaves out, and checks the drive.

    `catalogue` takes the place of the one that the request names. A drive that is too weak has
    the verdict `fail`. Bad input and impossible drives raise `ProblemError`.
    """

    def named(name: str) -> Catalogue:
        if found := catalogue or _builtin_named(name):
            return found
        detail = f"Catalogue {quoted(name)} is not here. Load it, and pass it as `catalogue`."
        raise ProblemError.at("/catalogue", detail)

    if not isinstance(request, BeltRequest):
        request = read_request(dict(request) if isinstance(request, Mapping) else request, named)
    if catalogue:
        request = request.model_copy(update={"catalogue": catalogue.id})
    return worker.sizing.size(request, named(request.catalogue))


def load_catalogue(source: str | PathLike[str] | Mapping[str, Any]) -> Catalogue:
    """Checks a catalogue: a mapping, or the path of a JSON file or a workbook.

    It may extend the built-in one. A fault in it raises `ProblemError`.
    """
    if isinstance(source, Mapping):
        return worker.catalogue.load_catalogue(dict(source), _builtin_named)
    # The workbook readers are slow to load.
    from service.catalogues import MOST_CATALOGUE_BYTES, read_catalogue

    with Path(source).open("rb") as file:
        content = file.read(MOST_CATALOGUE_BYTES + 1)
    if len(content) > MOST_CATALOGUE_BYTES:
        raise ProblemError.of(
            "too-large", f"{source} has more than {MOST_CATALOGUE_BYTES:,} bytes."
        )
    return read_catalogue(content, _builtin_named)


def _builtin_named(name: str) -> Catalogue | None:
    builtin = worker.catalogue.builtin_catalogue()
    return builtin if name in (BUILTIN, builtin.id) else None
