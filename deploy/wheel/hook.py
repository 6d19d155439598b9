"""Adds a compiled engine to the wheel on request, if it gives the plain one's results."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_REQUESTS_COMPARED = 1000


class NotCompiledError(Exception):
    pass


class CompiledEngine(BuildHookInterface[Any]):
    """BELTSIZER_COMPILE=yes insists on a compiled engine, and auto falls back on the plain one."""

    def dependencies(self) -> list[str]:
        return self.config["compile-with"] if _wish() != "no" and _has_a_compiler() else []

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        if version == "editable" or _wish() == "no":
            return
        try:
            build_data["force_include"] |= _compiled(Path(self.root), Path(self._scratch.name))
        except NotCompiledError as error:
            if _wish() == "yes":
                raise
            self.app.display_warning(f"The engine stays plain Python, which is slower. {error}")
        else:
            build_data["pure_python"], build_data["infer_tag"] = False, True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def _wish() -> str:
    wish = os.environ.get("BELTSIZER_COMPILE") or "no"
    if wish not in ("auto", "yes", "no"):
        raise ValueError(f"BELTSIZER_COMPILE must be auto, yes or no, not {wish!r}.")
    return wish


def _has_a_compiler() -> bool:
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cl")
    has_headers = Path(sysconfig.get_path("include"), "Python.h").exists()
    return sys.implementation.name == "cpython" and has_headers and bool(shutil.which(command[0]))


def _compiled(root: Path, copy: Path) -> dict[str, str]:
    """Each compiled file, and its place in the wheel."""
    if not _has_a_compiler():
        raise NotCompiledError("There is no C compiler, or Python has no headers.")
    for package in ("schemas", "worker"):
        shutil.copytree(root / package, copy / package)
    sizing = (root / "tests/support/every_kind.py", str(_REQUESTS_COMPARED))
    plain = _output_in(copy, *sizing)
    _output_in(copy, root / "deploy/wheel/compile_engine.py")
    _output_in(copy, "-c", "import worker.sizing; assert worker.sizing.IS_COMPILED")
    if _output_in(copy, *sizing) != plain:
        raise NotCompiledError("The compiled engine gives other results.")
    pattern = f"*{EXTENSION_SUFFIXES[0]}"
    files = [*copy.glob(pattern), *(copy / "worker").rglob(pattern)]
    return {str(file): file.relative_to(copy).as_posix() for file in files}


def _output_in(folder: Path, *arguments: Path | str) -> bytes:
    # pip hands over the build's own packages in PYTHONPATH.
    path = os.pathsep.join(filter(None, (str(folder), os.environ.get("PYTHONPATH"))))
    run = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
    )
    if run.returncode:
        said = (run.stdout[-1000:] + run.stderr[-2000:]).decode(errors="replace")
        raise NotCompiledError(f"python {arguments[0]} failed:\n{said}")
    return run.stdout
