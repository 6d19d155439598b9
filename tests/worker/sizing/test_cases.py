"""Requests with printed or independently calculated answers."""

import json

import pytest

from schemas.examples import EXAMPLES
from tests.support.designs import DATA, ROOT, problem_of, sized

CASES = json.loads((DATA / "designs.json").read_text())


def at(document, path):
    for step in path.split("."):
        if not isinstance(document, list):
            document = document[step]
        elif step.isdigit():
            document = document[int(step)]
        else:
            (document,) = [item for item in document if item["name"] == step]
    return document


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(case):
    if "problem" in case:
        assert problem_of(case["request"]).type == case["problem"]
        return
    document = json.loads(sized(case["request"]).to_json())
    found = {path: at(document, path) for path in case["expect"]}
    assert found == {
        path: value if isinstance(value, str) else pytest.approx(value, case.get("tolerance", 1e-4))
        for path, value in case["expect"].items()
    }


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_on_file_and_passes(name):
    assert json.loads((ROOT / "examples" / f"{name}.json").read_text()) == EXAMPLES[name]
    assert sized(EXAMPLES[name]).verdict == "pass"
