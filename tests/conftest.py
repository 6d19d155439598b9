import gc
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

# A killed Redis loses no write either way, and a busy disk would outlast the service's timeouts.
Stack.appendfsync = "no"

# These count as slow, like the tests that are marked so and those that use the browser.
SLOW_ELSEWHERE = (
    "tests/test_extending.py",
    "tests/service/tables/test_overloads.py",
    "tests/service/tables/test_writers.py::test_a_half_added_format",
    "tests/service/tables/test_writers.py::test_an_added_format",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()) or item.nodeid.startswith(SLOW_ELSEWHERE):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    # Modules and tests live to the end, so the collector need not walk them again and again.
    gc.collect()
    gc.freeze()
    # A catalogue is tens of thousands of objects, and the default would collect at every 700.
    gc.set_threshold(50_000)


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
