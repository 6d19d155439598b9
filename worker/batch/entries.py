"""A stored row or change is an entry of MessagePack.

Beside JSON, that takes a third of the time to write and to read, in as little room.
"""

from collections.abc import Callable, Iterable
from typing import Any

import orjson
from msgspec import Raw, msgpack

Entry = bytes | Raw

# Of job records, and of everything inside them.
STORED_FORMAT = 3

_encode = msgpack.Encoder().encode
# An object's members, each still an entry.
raw_members: Callable[[Entry], dict[str, Any]] = msgpack.Decoder(dict[str, Raw]).decode
split_entries = msgpack.Decoder(list[Raw]).decode


def entry_of(members: Any) -> bytes:
    return _encode(members)


def members_of(entry: Entry) -> Any:
    return msgpack.decode(entry)


def as_json(entry: Entry) -> bytes:
    return orjson.dumps(msgpack.decode(entry))


def joined_entries(entries: Iterable[Entry]) -> bytes:
    return _encode(list(map(Raw, entries)))
