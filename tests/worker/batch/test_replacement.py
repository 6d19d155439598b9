import pytest

from tests.support.every_kind import requests_of_every_kind
from worker.batch.changes import Sized
from worker.batch.outcomes import outcome_of
from worker.batch.replacement import passing, state_of_judged
from worker.catalogue import builtin_catalogue


@pytest.mark.slow
def test_a_replacement_passes_only_where_its_whole_result_does():
    catalogue, verdicts = builtin_catalogue(), set()
    for request in requests_of_every_kind(400, 2):
        state = Sized.of(outcome_of(request, catalogue)).state
        judged = passing(request, catalogue)
        assert (judged and state_of_judged(judged)) == (state if state.verdict == "pass" else None)
        verdicts.add(state.verdict)
    assert verdicts == {"pass", "incomplete", "fail", "problem"}
