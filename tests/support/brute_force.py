"""Choosing a drive by sizing every candidate."""

from contextlib import suppress

from schemas import ProblemError, parse_request
from worker.catalogue import builtin_catalogue
from worker.sizing.choice.eligible import eligible_belts
from worker.sizing.choice.ranking import rank
from worker.sizing.choice.space import Space
from worker.sizing.choice.width import build


def every_drive(fields):
    """All that can be built, the best first."""
    request, found = parse_request(fields), []
    space = Space(request)
    for belt in eligible_belts(request, builtin_catalogue()):
        for candidate in space.candidates(belt):
            with suppress(ProblemError):
                found.append(rank(build(request, candidate)))
    return sorted(found, key=lambda ranked: ranked.key)
