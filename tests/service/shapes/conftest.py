import pytest

from tests.support.checked_lists import CheckedList


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="list"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


@pytest.fixture
def check(saved):
    """Checks some content, and perhaps that of a table of loads."""

    def check(content, loads=None, **options):
        return CheckedList(saved(content), loads=loads and saved(loads, "loads"), **options)

    return check
