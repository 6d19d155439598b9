"""What the compiled engine needs of the source. CI also runs these tests on that engine."""

import gc
import inspect
import pkgutil
from abc import ABC
from contextlib import suppress
from importlib import import_module
from typing import Generic

import worker.sizing
from schemas import ProblemError
from tests.support.designs import sized


def test_only_the_one_error_derives_from_a_class_outside_the_engine():
    modules = pkgutil.walk_packages(worker.sizing.__path__, "worker.sizing.")
    classes = {
        each
        for module in modules
        for _, each in inspect.getmembers(import_module(module.name), inspect.isclass)
        if each.__module__ == module.name
    }
    allowed = classes | {object, tuple, ABC, Generic}
    assert {each.__name__ for each in classes if {*each.__bases__} - allowed} == {"NoMeshError"}


def test_an_error_in_a_reference_cycle_is_collected():
    no_mesh = {"profile": "AT10", "driver_teeth": 12, "driven_teeth": 2, "centre_distance_mm": 465}
    gc.collect()
    with suppress(ProblemError):
        sized(no_mesh, geometry_only=True)
    assert gc.collect() > 0
