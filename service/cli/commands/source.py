"""A file of drives, and the answers to what it leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from schemas.batches import DecimalMarkName
from schemas.requests import Task


@dataclass(frozen=True)
class Source:
    file: Path
    encoding: str | None = None
    decimal: DecimalMarkName | None = None
    sheet: str | None = None
    carry: Sequence[str] = ()
    # The file of a mapping.
    columns: Path | None = None
    task: Task = "design"
    # For a check: a second table, of loads by assembly number.
    loads: Path | None = None

    @property
    def inputs(self) -> list[Path]:
        """The tables, which no output may replace."""
        return [self.file, self.loads] if self.loads else [self.file]
