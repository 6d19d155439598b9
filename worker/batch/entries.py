"""A stored row or change is an entry of MessagePack.

Beside JSON, that takes a third of the time to write and to read, in as little room.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import orjson
from msgspec import Raw, msgpack

Entry = bytes | Raw

# Of job records, and of everything inside them.
STORED_FORMAT = 3

_encode = msgpack.Encoder().encode
_NULL = Raw(_encode(None))
_raw_members = msgpack.Decoder(dict[str, Raw]).decode
split_entries = msgpack.Decoder(list[Raw]).decode


class Members(Mapping[str, Any]):
    """A stored object whose members are decoded only when read, since few of a result's are.

    >>> stored = Members.of(entry_of({"a": [1], "b": 2}))
    >>> stored["a"], members_of(entry_of(stored.replaced(b=3).raw))
    ([1], {'a': [1], 'b': 3})
    """

    def __init__(self, raw: dict[str, Raw], read: dict[str, Any]) -> None:
        self.raw, self._read = raw, read

    @classmethod
    def of(cls, entry: Entry) -> "Members":
        return cls(_raw_members(entry), {})

    def __getitem__(self, name: str) -> Any:
        if name not in self._read:
            self._read[name] = msgpack.decode(self.raw[name])
        return self._read[name]

    def get(self, name: str, default: Any = None) -> Any:
        """The inherited one raises for each member that is missing, which is slow."""
        return self[name] if name in self.raw else default

    def __iter__(self) -> Iterator[str]:
        return iter(self.raw)

    def __len__(self) -> int:
        return len(self.raw)

    def within(self, name: str) -> "Members | None":
        """A member that is an object or null."""
        raw = self.raw.get(name, _NULL)
        return None if raw == _NULL else Members.of(raw)

    def replaced(self, **members: Any) -> "Members":
        raw = {name: Raw(_encode(value)) for name, value in members.items()}
        return Members(self.raw | raw, self._read | members)


def entry_of(members: Any) -> bytes:
    return _encode(members)


def members_of(entry: Entry) -> Any:
    return msgpack.decode(entry)


def as_json(entry: Entry) -> bytes:
    return orjson.dumps(msgpack.decode(entry))


def joined_entries(entries: Iterable[Entry]) -> bytes:
    return _encode(list(map(Raw, entries)))
