"""Files as a form's body, which each try reads afresh from the disk."""

import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, cast

import httpx

Form = tuple[Callable[[], Any], dict[str, str]]


def form_of(
    file: Path, carry: Iterable[str], loads: Path | None = None, **options: str | None
) -> Form:
    """Gives a batch's body and headers. The options go in the body, since they can be long."""
    options["carry"] = ",".join(name.replace(",", " ") for name in carry)
    given = {name: value for name, value in options.items() if value}
    boundary = {"Content-Type": f"multipart/form-data; boundary={uuid.uuid4().hex}"}

    paths = {"file": file} | ({"loads": loads} if loads else {})

    @contextmanager
    def form() -> Iterator[httpx.Request]:
        with ExitStack() as opened:
            files = {name: opened.enter_context(path.open("rb")) for name, path in paths.items()}
            yield httpx.Request("POST", "/", data=given, files=files, headers=boundary)

    def content() -> Iterator[bytes]:
        with form() as request:
            yield from cast("httpx.SyncByteStream", request.stream)

    with form() as request:
        return content, boundary | {"Content-Length": request.headers["Content-Length"]}
