"""Reads a file of any size in constant memory."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO

_BLOCK_BYTES = 1024 * 1024


def blocks(source: Path | IO[bytes]) -> Iterator[bytes]:
    """Gives the whole file from its start, and then closes it."""
    with source.open("rb") if isinstance(source, Path) else source as file:
        file.seek(0)
        while block := file.read(_BLOCK_BYTES):
            yield block
