"""Shows several tables, such as the sheets of a workbook, to the caller as one."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from schemas.problems import FieldError, ProblemError
from service.tables.model import Column, ReadOptions, Table


def gather(whole: Table, parts: Mapping[str, Table]) -> None:
    """Brings `whole` up to date, in place. A part's key goes before what is said only of it."""
    columns: dict[str, Column] = {}
    headers: dict[str, dict[str, None]] = {}
    for part in parts.values():
        for column in part.read_as:
            # A mapping holds for every part, so it must not make null of one part's input.
            columns[column.header] = max(columns.get(column.header, column), column, key=_weight)
        for field, header in part.columns.items():
            headers.setdefault(field, {})[header] = None
    whole.read_as[:] = columns.values()
    whole.columns.update({field: " or ".join(each) for field, each in headers.items()})
    whole.extra_columns[:] = _once(p.extra_columns for p in parts.values())
    whole.unused_columns[:] = _once(p.unused_columns for p in parts.values())
    whole.faults[:] = [_placed(e, where) for where, part in parts.items() for e in part.faults]
    whole.warnings[:] = _once(
        (w if all(w in p.warnings for p in parts.values()) else where + w for w in part.warnings)
        for where, part in parts.items()
    )


def _weight(column: Column) -> tuple[bool, bool, bool]:
    return bool(column.fault), bool(column.field), bool(column.values)


def _once(lists: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(item for items in lists for item in items))


def _placed(error: FieldError, where: str) -> FieldError:
    return error.model_copy(update={"detail": where + error.detail})


def placed(error: ProblemError, where: str) -> ProblemError:
    """The same problem, beginning with the part in which it lies."""
    problem = error.problem
    errors = [_placed(each, where) for each in problem.errors]
    return ProblemError(
        problem.model_copy(update={"detail": where + problem.detail, "errors": errors})
    )


def for_part(options: ReadOptions, own: Iterable[str], elsewhere: Iterable[str]) -> ReadOptions:
    """Leaves out of the mapping what only other parts have, so that this one does not miss it."""
    if options.columns is None:
        return options
    foreign = set(elsewhere).difference(own)
    mapping = {header: to for header, to in options.columns.items() if header not in foreign}
    return replace(options, columns=mapping)
