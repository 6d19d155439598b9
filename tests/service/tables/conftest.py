import pytest

from service.tables.model import ReadOptions
from service.tables.preview import column_mapping, preview
from service.tables.reading import open_table

LIMITS = {"max_rows": 10_000, "max_unpacked_bytes": 10**7}


def saved(folder, content):
    path = folder / "drives"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.fixture
def read(tmp_path):
    """Gives the table of some content, with its rows as a list."""

    def read(content, **options):
        with open_table(saved(tmp_path, content), ReadOptions(**LIMITS | options)) as table:
            table.rows = list(table.rows)
        return table

    return read


@pytest.fixture
def show(tmp_path):
    """Gives the preview of some content."""

    def show(content, **options):
        return preview(saved(tmp_path, content), ReadOptions(**LIMITS | options))

    return show


@pytest.fixture
def confirm(read, show):
    """Gives the rows of a check whose preview was confirmed unread."""

    def confirm(content, **options):
        mapping = column_mapping(show(content, task="check", **options).mapping)
        return read(content, task="check", **options | {"columns": mapping}).rows

    return confirm
