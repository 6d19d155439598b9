"""A file as a form's body, which each try reads afresh from the disk."""

import uuid
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO, cast

import httpx

Form = tuple[Callable[[], Any], dict[str, str]]


def form_of(file: Path, carry: Iterable[str], **options: str | None) -> Form:
    """Gives a batch's body and headers. The options go in the body, since they can be long."""
    options["carry"] = ",".join(name.replace(",", " ") for name in carry)
    given = {name: value for name, value in options.items() if value}
    boundary = {"Content-Type": f"multipart/form-data; boundary={uuid.uuid4().hex}"}

    def form(stream: BinaryIO) -> httpx.Request:
        return httpx.Request("POST", "/", data=given, files={"file": stream}, headers=boundary)

    def content() -> Iterator[bytes]:
        with file.open("rb") as stream:
            yield from cast("httpx.SyncByteStream", form(stream).stream)

    with file.open("rb") as stream:
        return content, boundary | {"Content-Length": form(stream).headers["Content-Length"]}
