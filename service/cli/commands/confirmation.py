"""The commands with which a user confirms the columns of a check."""

import re
import shlex
from pathlib import Path

from service.cli.commands.source import Source
from service.cli.exits import printable

_PASSWORD = re.compile(r"(?<=//)[^/]*@")


def how_to_confirm(
    source: Source, url: str | None, catalogue: str | None, saved: Path | None = None
) -> str:
    """`saved` is the file of a mapping that the user has just been shown."""
    check = ["beltsizer", "check", str(source.file)]
    for flag, value in (
        ("--loads", source.loads),
        ("--sheet", source.sheet),
        ("--encoding", source.encoding),
        ("--decimal", source.decimal),
        *(("--carry", header) for header in source.carry),
        ("--catalogue", catalogue),
        ("--url", url and _PASSWORD.sub("", url)),
    ):
        check += [flag, str(value)] if value else []
    mapping = str(saved or source.columns or "columns.json")
    confirm = shlex.join([*check, "--columns", mapping])
    if saved:
        return printable(f"Correct {saved} where it is wrong. Then confirm it:\n  {confirm}")
    # The answers of an earlier mapping are kept.
    earlier = ["--columns", mapping] if source.columns else []
    propose = shlex.join([*check, *earlier, "--preview", "-o", mapping])
    return printable(
        f"See how the columns are read, and then confirm that:\n  {propose}\n  {confirm}"
    )
