"""A format is added to a copy of the source, as a maintainer would add it."""

import json
import pickle
import shutil
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from service.cli.main import app
from service.tables.output.layouts import CHANGES, DRIVES
from service.tables.output.writing import WRITERS, Streamed
from tests.support.batches import csv_of
from tests.support.designs import ROOT

NAME = ("schemas/batches.py", "TableFormat = Literal[", 'TableFormat = Literal["txt", "bin", ')
ROWS = (
    "service/tables/output/writing.py",
    "WRITERS: dict[TableFormat, Streamed | Built] = {",
    """
def _references(export):
    return "".join(f"{row.reference}\\n" for rows in _decoded(export) for row in rows).encode()

def _count(export, on_progress):
    file = tempfile.TemporaryFile()
    file.write(b"%d drives" % len(list(export.entries)))
    return file

WRITERS = {
    "txt": Streamed("text/plain", lambda export: b"reference\\n", _references),
    "bin": Built("application/x-count", _count),""",
)
USE = """
import json, pathlib
from typer.testing import CliRunner
from service.cli.main import app
from tests.support.fake_service import FakeService

service, seen = FakeService(), {}
job = service.ended(service.http.post("/v1/batches", data=pathlib.Path("in.csv").read_bytes()))
for name in ("txt", "bin"):
    CliRunner().invoke(app, ["batch", "in.csv", "-o", f"out.{name}"])
    reply = service.http.get(f"{job['links']['results']}?format={name}")
    seen[name] = [pathlib.Path(f"out.{name}").read_text(), reply.text, reply.mimetype]
seen["help"] = CliRunner().invoke(app, ["batch", "--help"]).output
seen["route"] = service.http.get("/openapi.json").json["paths"]["/v1/jobs/{job_id}/results"]["get"]
print(json.dumps(seen))
"""


def used_after(folder, *edits):
    for package in ("schemas", "service"):
        shutil.copytree(ROOT / package, folder / package)
    for name, old, new in edits:
        source = (folder / name).read_text("utf-8")
        assert source.count(old) == 1
        (folder / name).write_text(source.replace(old, new), "utf-8")
    (folder / "in.csv").write_bytes(csv_of(2))
    script = f"import sys; sys.path.append({str(ROOT)!r})\n{USE}"
    return subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True)


def test_an_added_format_is_written_by_the_command_and_the_route_and_is_described(tmp_path):
    done = used_after(tmp_path, NAME, ROWS)
    assert done.returncode == 0, done.stderr
    seen, text = json.loads(done.stdout), "reference\nD-0000000\nD-0000001\n"
    assert seen["txt"] == [text, text, "text/plain"]
    assert seen["bin"] == ["2 drives", "2 drives", "application/x-count"]
    assert ".txt," in seen["help"]
    (option,) = (each for each in seen["route"]["parameters"] if each["name"] == "format")
    assert {"txt", "bin"} < set(option["schema"]["enum"])
    assert {"text/plain", "application/x-count"} < set(seen["route"]["responses"]["200"]["content"])


@pytest.mark.parametrize("half", [NAME, ROWS], ids=["name", "rows"])
def test_a_half_added_format_is_refused_at_once(tmp_path, half):
    done = used_after(tmp_path, half)
    refusal = done.stderr.splitlines()[-1]
    assert b"must be both in TableFormat and in WRITERS" in refusal
    assert b"'txt'" in refusal
    assert not (tmp_path / "out.txt").exists()


@pytest.mark.parametrize("name", ["out.ods", "out"])
@pytest.mark.parametrize(
    "command",
    [
        "batch absent.csv -o",
        "batch absent.csv --preview -o",
        "recalculate absent.csv --catalogue absent.json -o",
        "recalculate absent.csv --catalogue absent.json --results",
        "size absent.json -o",
        "template",
        "catalogue absent.json -o",
        "catalogue --template -o",
    ],
)
def test_an_unknown_extension_is_refused_before_any_input_is_read(
    tmp_path, monkeypatch, command, name
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text("mine")
    done = CliRunner().invoke(app, [*command.split(), name])
    assert (done.exit_code, done.output.startswith(f"{name} must end in .")) == (2, True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(name, "mine")]


@pytest.mark.parametrize(("name", "start"), [("A.CSV", "\ufeffrow,"), ("a.ndjson", '{"index":0')])
def test_an_extension_may_be_in_upper_case_or_ndjson(tmp_path, monkeypatch, name, start):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_bytes(csv_of(1))
    assert CliRunner().invoke(app, ["batch", "in.csv", "-o", name]).exit_code == 0
    assert (tmp_path / name).read_text("utf-8").startswith(start)


def test_what_a_gateway_hands_to_its_download_processes_can_be_pickled():
    handed = [DRIVES, CHANGES, *(w.lines for w in WRITERS.values() if isinstance(w, Streamed))]
    assert pickle.loads(pickle.dumps(handed)) == handed


def test_the_route_refuses_an_unknown_format(service):
    job = service.ended(service.http.post("/v1/batches", data=csv_of(1)))
    reply = service.http.get(f"{job['links']['results']}?format=ods")
    assert (reply.status_code, reply.json["errors"][0]["pointer"]) == (422, "/format")
