import pytest

from schemas import ProblemError, parse_request
from schemas.examples import EXAMPLES
from schemas.requests import REQUEST_MODELS


@pytest.mark.parametrize("name", ["conveyor", "linear", "layout"])
def test_only_python_may_leave_the_application_out(name):
    model = REQUEST_MODELS[name]
    fields = {field: value for field, value in EXAMPLES[name].items() if field != "application"}
    request = model(**fields)
    assert request == parse_request(EXAMPLES[name])
    assert request.model_dump(exclude_unset=True, exclude_defaults=True)["application"] == name
    assert "application" in model.model_json_schema()["required"]
    with pytest.raises(ProblemError, match="is for application"):
        parse_request(fields)
