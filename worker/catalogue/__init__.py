"""The built-in belt data, and the loading and checking of any catalogue."""

from worker.catalogue.assembly import load_catalogue, open_catalogue
from worker.catalogue.builtin import builtin_catalogue

__all__ = ["builtin_catalogue", "load_catalogue", "open_catalogue"]
