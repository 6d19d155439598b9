import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support.fake_service import FakeService
from tests.support.stack import Stack

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("PROPERTY_EXAMPLES", 100)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_outside_settings(monkeypatch):
    for name in [name for name in os.environ if name.startswith("BELTSIZER_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def service():
    return FakeService()


@pytest.fixture(scope="session")
def live(tmp_path_factory):
    """One real service, for the tests that do it no harm."""
    with Stack(tmp_path_factory.mktemp("live")) as stack:
        yield stack.start()
