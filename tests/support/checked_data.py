"""Checks the built-in belt data, and records that it passed. Run by `make data`."""

from pathlib import Path

from worker.catalogue.builtin import CHECKED, checked_in_full
from worker.catalogue.shipped import fingerprint


def record():
    return f"{fingerprint()} {checked_in_full().id}\n"


if __name__ == "__main__":
    Path(str(CHECKED)).write_text(record())
