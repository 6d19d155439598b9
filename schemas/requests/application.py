"""Lets a caller in Python leave out the `application` that a request's class implies."""

from typing import Any, get_args

from pydantic import model_validator

from schemas.fields import Input

# A default to a type checker, and none to pydantic. A real one would make the field optional in
# the OpenAPI document, and drop it from a dump without defaults, which then reads as `power`.
IMPLIED: Any = ...


class ImpliedApplication(Input):
    @model_validator(mode="before")
    @classmethod
    def _name_the_application(cls, data: Any) -> Any:
        if isinstance(data, dict) and "application" not in data:
            (name,) = get_args(cls.model_fields["application"].annotation)
            return {**data, "application": name}
        return data
