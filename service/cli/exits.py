"""Turns bad input into a message and exit code 2."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from schemas.problems import Problem, ProblemError
from service.client.errors import ServiceError

BAD_INPUT = 2
_BROKEN_PIPE = 141


class CommandError(Exception):
    """The command cannot go on; the message says what would help."""


def printable(text: str) -> str:
    """Users' text without the control characters that would drive a terminal."""
    return "".join(
        char if char.isprintable() or char == "\n" else repr(char)[1:-1] for char in text
    )


def complain(text: str) -> None:
    typer.echo(printable(text), err=True)


def describe(problem: Problem) -> str:
    if not problem.errors:
        return f"{problem.title}: {problem.detail}"
    lines = [f"{problem.title}:"]
    for error in problem.errors:
        where = [error.row and f"row {error.row}", error.column or error.pointer[1:]]
        lines.append(
            "  " + ": ".join(filter(None, [", ".join(map(str, filter(None, where))), error.detail]))
        )
    return "\n".join(lines)


@contextmanager
def bad_input_exits(*, as_json: bool = False) -> Iterator[None]:
    try:
        yield
    except ProblemError as error:
        if as_json:
            typer.echo(error.problem.to_json())
        complain(describe(error.problem))
        raise typer.Exit(BAD_INPUT) from None
    except (CommandError, ServiceError) as error:
        complain(str(error))
        raise typer.Exit(BAD_INPUT) from None
    except BrokenPipeError:
        # As under `| head`. Python would otherwise fail again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit(_BROKEN_PIPE) from None
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        raise typer.Exit(BAD_INPUT) from None
