"""Reads back the JSON Lines that `beltsizer batch` writes."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import orjson
from pydantic import ValidationError

from schemas.batches import BatchRow
from service.cli.exits import CommandError
from service.tables.formats.encoding import find_encoding

_START = re.compile(r'\s*\{\s*"index"\s*:')


def holds_results(file: Path) -> bool:
    with file.open("rb") as stream:
        head = stream.read(200)
    return bool(_START.match(head.decode(json.detect_encoding(head), "ignore")))


def numbered_lines(file: Path) -> Iterator[tuple[int, bytes]]:
    """In UTF-8, although a shell may have saved them in UTF-16."""
    with file.open(encoding=find_encoding(file, None)[0]) as stream:
        for number, line in enumerate(stream, 1):
            if not line.isspace():
                yield number, line.strip().encode()


def stored_row(number: int, line: bytes) -> tuple[BatchRow, dict[str, Any]]:
    """The validated row, and its members as they were written."""
    try:
        row = BatchRow.model_validate_json(line)
        members = orjson.loads(line)  # Pydantic lets NaN through.
    except orjson.JSONDecodeError as error:
        raise CommandError(f"Line {number} is not valid JSON: {error.msg}.") from None
    except ValidationError as error:
        cause = error.errors()[0]["msg"]
        raise CommandError(f"Line {number} is not a row of results: {cause}.") from None
    if not (row.result or row.problem):
        raise CommandError(f"Line {number} has neither a result nor a problem.")
    return row, members
