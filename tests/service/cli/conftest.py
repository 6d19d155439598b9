from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from service.cli.main import app


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command in this process, which saves the seconds that a new one takes to start."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0):
        done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == code, done.stderr
        return SimpleNamespace(stdout=done.stdout_bytes, stderr=done.stderr_bytes)

    return run
