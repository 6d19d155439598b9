"""Sizes toothed belt drives: `size` in this process, and `Client` through a service."""

# An editable install copies this file, so the names themselves are listed in service.library.
from service.library import *  # noqa: F403
from service.library import __all__ as __all__
