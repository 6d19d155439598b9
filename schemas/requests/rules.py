"""Rules between a request's fields."""

from pydantic_core import PydanticCustomError

from schemas.fields import Input, conflict


def at_most_one(model: Input, *fields: str) -> str | None:
    """The one of `fields` that is given, if any."""
    found = None
    for field in fields:
        if getattr(model, field) is not None:
            if found:
                raise conflict(field, f"Give {found} or {field}, not both.")
            found = field
    return found


def exactly_one(model: Input, *fields: str) -> str:
    found = at_most_one(model, *fields)
    if found is None:
        raise conflict(fields[0], f"Give one of {', '.join(fields)}.")
    return found


def needs(model: Input, needed: str, *fields: str) -> None:
    """Refuse a field that would be ignored without `needed`."""
    if getattr(model, needed) is None:
        for field in fields:
            if getattr(model, field) is not None:
                raise conflict(needed, f"{field} has no effect without {needed}. Give both.")


def no_load(field: str, what: str) -> PydanticCustomError:
    return conflict(
        field, f"Give {what}. For lengths and distances without a load, set geometry_only."
    )
