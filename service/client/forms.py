"""A file as a form's body, which each try reads afresh from the disk."""

import uuid
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO, cast

import httpx


def form_of(
    file: Path, options: Mapping[str, str | None]
) -> tuple[Callable[[], Any], dict[str, str]]:
    """The body and its headers. An option can be too long for an address."""
    given = {name: value for name, value in options.items() if value}
    boundary = {"Content-Type": f"multipart/form-data; boundary={uuid.uuid4().hex}"}

    def form(stream: BinaryIO) -> httpx.Request:
        return httpx.Request("POST", "/", data=given, files={"file": stream}, headers=boundary)

    def content() -> Iterator[bytes]:
        with file.open("rb") as stream:
            yield from cast("httpx.SyncByteStream", form(stream).stream)

    with file.open("rb") as stream:
        return content, boundary | {"Content-Length": form(stream).headers["Content-Length"]}
