"""Secrets by caller: `name:secret` entries, separated by commas or lines."""

import hashlib
import logging
import re
import time
from pathlib import Path

from worker.jobs.settings import Settings

ANONYMOUS = "anonymous"
LEAST_SECRET_LENGTH = 16

_ENTRY = re.compile(rf"(?:([\w.-]{{1,64}}):)?([!-9;-~]{{{LEAST_SECRET_LENGTH},}})", re.ASCII)
_FILE_HOLDS_FOR_S = 1.0

log = logging.getLogger(__name__)


def parse_secrets(text: str, setting: str) -> list[tuple[str | None, str]]:
    """
    >>> parse_secrets("# ours\\nplm:0123456789abcdef, fedcba9876543210", "KEYS")
    [('plm', '0123456789abcdef'), (None, 'fedcba9876543210')]
    """
    lines = (line for line in text.splitlines() if not line.lstrip().startswith("#"))
    entries = []
    for number, entry in enumerate(",".join(lines).replace(",", " ").split(), 1):
        found = _ENTRY.fullmatch(entry)
        if found is None:
            raise ValueError(
                f"Entry {number} of {setting} must be name:secret, with a secret of at least "
                f"{LEAST_SECRET_LENGTH} characters and no colon."
            )
        entries.append((found[1], found[2]))
    return entries


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def _callers(text: str, setting: str) -> dict[str, str]:
    """By the hash of their keys, so that a look-up's time tells nothing about a key."""
    callers: dict[str, str] = {}
    for name, key in parse_secrets(text, setting):
        caller = name or f"key-{_digest(key)[:12]}"
        if callers.setdefault(_digest(key), caller) != caller:
            raise ValueError(f"Two callers in {setting} have the same key.")
    return callers


class ApiKeys:
    """A caller may have several keys, which is how one is rotated. The file is watched."""

    def __init__(self, settings: Settings) -> None:
        self._file = settings.api_keys_file
        self.required = bool(settings.api_keys or self._file)
        listed = settings.api_keys.get_secret_value() if settings.api_keys else ""
        self._fixed = _callers(listed, "BELTSIZER_API_KEYS")
        self._from_file = _read(self._file) if self._file else {}
        self._read_at = time.monotonic()

    def caller_with(self, key: str) -> str | None:
        if self._file and time.monotonic() > self._read_at + _FILE_HOLDS_FOR_S:
            self._read_at = time.monotonic()
            try:
                self._from_file = _read(self._file)
            except ValueError as error:
                log.error("Keeping the last good keys: %s", error)
        return self._fixed.get(_digest(key)) or self._from_file.get(_digest(key))


def _read(file: Path) -> dict[str, str]:
    try:
        return _callers(file.read_text("utf-8-sig", "replace"), "BELTSIZER_API_KEYS_FILE")
    except OSError as error:
        raise ValueError(f"BELTSIZER_API_KEYS_FILE cannot be read: {error.strerror}.") from None
