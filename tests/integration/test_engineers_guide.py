"""Follows docs/guide.md as a reader would: saves its files and types its commands."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support.designs import ROOT
from tests.support.stack import clean_environment

GUIDE = (ROOT / "docs" / "guide.md").read_text("utf-8")
FILES = re.findall(r"as\s`([\w.]+)`:\n\n```json\n(.*?)```", GUIDE, re.DOTALL)
# Each command, with the output that is quoted beneath it, if any.
STEPS = re.findall(r"```sh\n(.*?)\n```(?:\n\n```text\n(.*?)```)?", GUIDE, re.DOTALL)


def lines_of(text):
    """Without the padding of columns, which the guide narrows."""
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def test_no_block_of_the_guide_goes_unchecked():
    outputs = [quoted for _, quoted in STEPS if quoted]
    assert outputs
    assert GUIDE.count("```") == 2 * (len(FILES) + len(STEPS) + len(outputs))


@pytest.mark.slow
@pytest.mark.parametrize(("command", "quoted"), STEPS, ids=[command for command, _ in STEPS])
def test_a_command_succeeds_prints_what_is_quoted_and_writes_its_files(command, quoted, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name, content in FILES:
        (tmp_path / name).write_text(content, "utf-8")
    program, *arguments = shlex.split(command)
    assert program == "beltsizer"

    run = subprocess.run(
        [sys.executable, "-m", "service.cli", *arguments],
        cwd=tmp_path,
        env=clean_environment() | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "COLUMNS": "80"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )

    assert run.returncode == 0, run.stdout
    printed = lines_of(run.stdout)
    assert [line for line in lines_of(quoted) if line not in printed] == [], run.stdout
    for name in re.findall(r" -o (\S+)", command):
        assert (tmp_path / name).stat().st_size > 0
