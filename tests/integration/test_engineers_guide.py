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


def typed(command, folder):
    """Gives what the command prints."""
    program, *arguments = shlex.split(command)
    assert program == "beltsizer"
    run = subprocess.run(
        [sys.executable, "-m", "service.cli", *arguments],
        cwd=folder,
        env=clean_environment() | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "COLUMNS": "80"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    # The guide's list has drives that fail, and a check then exits with 1.
    finds_failures = arguments[0] == "check" and "--preview" not in arguments
    assert run.returncode == int(finds_failures), run.stdout
    for name in re.findall(r" -o (\S+)", command):
        assert (folder / name).stat().st_size > 0
    return run.stdout


@pytest.mark.slow
def test_the_commands_in_their_order_print_what_is_quoted_and_write_their_files(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name, content in FILES:
        (tmp_path / name).write_text(content, "utf-8")
    for commands, quoted in STEPS:
        printed = "".join(typed(command, tmp_path) for command in commands.splitlines())
        assert [line for line in lines_of(quoted) if line not in lines_of(printed)] == [], printed
