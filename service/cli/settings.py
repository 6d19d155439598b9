"""The settings in the environment, with their faults named by variable."""

from pydantic import ValidationError

from service.cli.exits import CommandError
from worker.jobs.settings import Settings


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as failure:
        faults = (f"BELTSIZER_{e['loc'][0]}".upper() + f": {e['msg']}" for e in failure.errors())
        raise CommandError("\n".join(faults)) from None
