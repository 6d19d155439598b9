"""The engine's own error, in a module that is never compiled."""

from schemas.problems import ProblemError


class NoMeshError(ProblemError):
    """A loaded pulley has less than one tooth in mesh."""
