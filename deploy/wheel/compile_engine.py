"""Compiles the engine with mypyc, in place. `hook.py` runs this in a copy of the source."""

import sys
from pathlib import Path

from mypyc.build import mypycify
from setuptools import setup

ENGINE = Path("worker/sizing")
LEFT_PLAIN = (
    # Callers hold a Catalogue, and a compiled class can be neither subclassed nor pickled.
    "belts/catalogue",
    # mypyc lays out a subclass of a plain class wrongly, and the collector then crashes on it.
    "path/no_mesh",
    # These would lengthen the build, and gain little.
    *("belts/order_code", "belts/section", "belts/unlisted"),
    *("allowed/designated", "allowed/missing_belt", "choice/binding", "choice/geometry_only"),
    *("allowed/pulleys", "belts/pulley_fit", "result/unknown"),
    *("loads/split", "path/clearance", "path/layout", "path/loop", "path/slide"),
    *("rating/power_working", "result/geometry_only"),
    *("__init__", "belts/__init__", "choice/__init__", "loads/__init__", "path/__init__"),
    *("allowed/__init__", "result/__init__"),
)
FLAGS = (
    # A fused multiply-add rounds once where Python rounds twice.
    "-ffp-contract=off",
    # Lets the engine's functions call each other directly.
    "-fvisibility=hidden",
)


def compile_engine() -> None:
    modules = sorted(set(ENGINE.rglob("*.py")) - {ENGINE / f"{name}.py" for name in LEFT_PLAIN})
    extensions = mypycify(
        list(map(str, modules)), opt_level="2", debug_level="0", group_name="beltsizer_engine"
    )
    if sys.platform != "win32":
        for extension in extensions:
            extension.extra_compile_args += FLAGS
    setup(packages=[], ext_modules=extensions, script_args=["--quiet", "build_ext", "--inplace"])


if __name__ == "__main__":
    compile_engine()
