"""The files that commands are given."""

import sys
from pathlib import Path
from typing import Any

from schemas.json_text import parse_json
from schemas.problems import ProblemError, quoted
from schemas.requests import BUILTIN
from service.cli.client import Client
from worker.catalogue import builtin_catalogue, load_catalogue
from worker.sizing import Catalogue

STANDARD_STREAM = Path("-")

_MOST_JSON_BYTES = 8 * 1024 * 1024


def read_json(file: Path) -> Any:
    if file == STANDARD_STREAM:
        content = sys.stdin.buffer.read(_MOST_JSON_BYTES + 1)
    else:
        with file.open("rb") as stream:
            content = stream.read(_MOST_JSON_BYTES + 1)
    if len(content) > _MOST_JSON_BYTES:
        raise ProblemError.of("too-large", f"{file} has more than {_MOST_JSON_BYTES:,} bytes.")
    return parse_json(content)


class LocalCatalogues:
    """The built-in catalogue and, as the default, one from a file."""

    def __init__(self, option: str | None) -> None:
        builtin = builtin_catalogue()
        self.by_name = {BUILTIN: builtin, builtin.id: builtin}
        self.default = BUILTIN
        if option and option not in self.by_name:
            catalogue = load_catalogue(read_json(Path(option)), self.by_name.get)
            self.by_name[catalogue.id] = catalogue
            self.default = catalogue.id

    def require(self, name: str) -> Catalogue:
        if name not in self.by_name:
            detail = f"Catalogue {quoted(name)} is not here. Give its file with --catalogue."
            raise ProblemError.at("/catalogue", detail)
        return self.by_name[name]


def remote_catalogue(client: Client, option: str | None) -> str:
    """The name by which the service knows the catalogue; a file is uploaded."""
    if option and Path(option).is_file():
        return client.upload_catalogue(Path(option).read_bytes())
    return option or BUILTIN
