import pytest

from service.tables.model import ReadOptions
from service.tables.reading import open_table


@pytest.fixture
def read(tmp_path):
    """Gives the table of some content, with its rows as a list."""

    def read(content, **options):
        path = tmp_path / "drives"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        limits = {"max_rows": 10_000, "max_unpacked_bytes": 10**7}
        with open_table(path, ReadOptions(**limits | options)) as table:
            table.rows = list(table.rows)
        return table

    return read
