"""A file of drives, and the answers to what it leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from schemas.batches import DecimalMarkName


@dataclass(frozen=True)
class Source:
    file: Path
    encoding: str | None = None
    decimal: DecimalMarkName | None = None
    sheet: str | None = None
    carry: Sequence[str] = ()
    # The file of a mapping.
    columns: Path | None = None
