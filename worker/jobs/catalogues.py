"""The catalogues in Redis: uploads, and a copy of each built-in one that a job has used."""

from datetime import UTC, datetime
from typing import Any

import zstandard
from redis import Redis

from schemas.catalogue import CatalogueDocument, CatalogueSummary
from schemas.problems import ProblemError, quoted
from schemas.requests import BUILTIN
from worker.catalogue import builtin_catalogue
from worker.catalogue.title import BUILTIN_TITLE, Title
from worker.jobs.catalogue_cache import CatalogueCache
from worker.jobs.replicas import Replicas
from worker.jobs.scripts import PREFIX, Scripts
from worker.jobs.settings import Settings
from worker.jobs.stored_records import require_known_format
from worker.sizing.belts.catalogue import Catalogue


class CatalogueStore:
    def __init__(self, redis: Redis, settings: Settings) -> None:
        self._redis: Any = redis
        self._run = Scripts(redis)
        self._replicas = Replicas(redis, settings)
        self._most_uploads = settings.max_catalogues
        self._cache = CatalogueCache(settings.catalogue_cache_bytes)

    def find(self, owner: str, name: str) -> Catalogue | None:
        """The built-in catalogue, or one that this owner has."""
        builtin = builtin_catalogue()
        if name in (BUILTIN, builtin.id):
            return builtin
        if not (name.isascii() and name.isalnum()):
            return None
        key = _key(owner, name)
        cached = self._cache.get(name)
        if cached:
            return cached if self._redis.exists(key) else None
        stored_format, packed = self._redis.hmget(key, "format", "document")
        if packed is None:
            return None
        require_known_format(stored_format)
        # Not checked again: a later release's stricter rules must not lock a stored one out.
        document = CatalogueDocument.model_validate_json(zstandard.decompress(packed))
        return self._cache.open(name, document)

    def require(self, owner: str, name: str) -> Catalogue:
        """As `find`, for a name that a request gives."""
        catalogue = self.find(owner, name)
        if catalogue is None:
            raise ProblemError.at(
                "/catalogue",
                f"There is no catalogue {quoted(name)}. Use builtin, or the ID of an upload.",
            )
        return catalogue

    def title(self, owner: str, catalogue: Catalogue) -> Title:
        if catalogue.id == builtin_catalogue().id:
            return BUILTIN_TITLE
        stored = _time(self._redis.hget(_key(owner, catalogue.id), "stored"))
        return Title(catalogue.document.name, stored.date() if stored else None)

    def summary(self, owner: str, name: str) -> CatalogueSummary | None:
        """Only one of format 1 or 2 is opened for this, since that takes about a second."""
        is_builtin = name in (BUILTIN, builtin_catalogue().id)
        fields = _key(owner, name), "format", "summary", "stored"
        stored_format, kept, stored_ms = [None] * 3 if is_builtin else self._redis.hmget(*fields)
        if stored_format and kept:
            require_known_format(stored_format)
            summary = CatalogueSummary.model_validate_json(kept)
        elif catalogue := self.find(owner, name):
            summary = summary_of(catalogue)
        else:
            return None
        return summary.model_copy(update={"stored": _time(stored_ms)})

    def upload(self, owner: str, catalogue: Catalogue) -> None:
        self._replicas.refuse_while_short()
        if not self._put(owner, catalogue, uploaded=True):
            raise ProblemError.of(
                "too-many-requests",
                f"You have {self._most_uploads} catalogues, the most allowed. Delete one first.",
            )
        self._replicas.confirm(f"catalogue:{owner}:{catalogue.id}", "uploaded")

    def keep_for_job(self, owner: str, catalogue: Catalogue) -> None:
        """Store it for a moment, in which a job takes hold of it."""
        self._put(owner, catalogue, uploaded=False)

    def uploads(self, owner: str) -> list[str]:
        return sorted(each.decode() for each in self._redis.smembers(f"{PREFIX}catalogues:{owner}"))

    def delete(self, owner: str, catalogue_id: str) -> bool:
        """It stays readable as long as a job that used it."""
        return bool(self._run("delete_catalogue", owner, catalogue_id))

    def _put(self, owner: str, catalogue: Catalogue, *, uploaded: bool) -> bool:
        packed = zstandard.compress(catalogue.document.model_dump_json(exclude_none=True).encode())
        summary = summary_of(catalogue).model_dump_json()
        arguments = (owner, catalogue.id, int(uploaded), self._most_uploads, packed, summary)
        return bool(self._run("put_catalogue", *arguments))


def _key(owner: str, catalogue_id: str) -> str:
    return f"{PREFIX}catalogue:{owner}:{catalogue_id}"


def summary_of(catalogue: Catalogue) -> CatalogueSummary:
    document = catalogue.document
    return CatalogueSummary(id=catalogue.id, name=document.name, belts=len(document.belts))


def _time(stored_ms: bytes | None) -> datetime | None:
    """Formats 1 and 2 do not say when a catalogue was stored."""
    return datetime.fromtimestamp(int(stored_ms) / 1000, UTC) if stored_ms else None
