"""Where a command's files and progress go."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from rich.console import Console

from service.cli.exits import CommandError, complain

Format = TypeVar("Format", bound=str)


def format_of(out: Path | None, formats: Sequence[Format], *inputs: Path) -> Format:
    """The format that the extension names, or the first one if the output is printed.

    Call this before any work is done: it refuses a name that could not be written.
    """
    if out is None:
        return formats[0]
    extension = out.suffix.lower().removeprefix(".").replace("ndjson", "jsonl")
    format_ = next((each for each in formats if each == extension), None)
    if format_ is None:
        raise CommandError(f"{out} must end in {' or '.join(f'.{each}' for each in formats)}.")
    if not out.parent.is_dir():
        raise CommandError(f"There is no folder {out.parent}.")
    if out.exists() and any(each.exists() and out.samefile(each) for each in inputs):
        raise CommandError(f"{out} is the input. Choose another name for the output.")
    return format_


def deliver(blocks: Iterable[bytes], out: Path | None) -> None:
    """Prints the blocks, or writes them to `out`, which appears whole or not at all."""
    if out is None:
        sys.stdout.buffer.writelines(blocks)
        sys.stdout.buffer.flush()
        return
    partial = out.with_name(f".{out.name}.part")
    try:
        with partial.open("wb") as file:
            file.writelines(blocks)
        partial.replace(out)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def progress(what: str) -> Iterator[Callable[[int, int | None], None]]:
    """Shows a bar on a terminal. Call what it gives with the drives done and their total."""
    from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn  # Slow to load.

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns()[:2], MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(what, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def report(counts: Mapping[str, int], what: str, warnings: Iterable[str] = ()) -> None:
    for warning in warnings:
        complain(f"Note: {warning}")
    parts = ", ".join(
        f"{count:,} {name.replace('_', ' ')}" for name, count in counts.items() if count
    )
    total = sum(counts.values())
    complain(
        f"{total:,} {what.removesuffix('s') if total == 1 else what}{': ' * bool(parts)}{parts}"
    )
