"""Choosing a drive by sizing every candidate."""

from contextlib import suppress

from schemas import ProblemError, parse_request
from worker.catalogue import builtin_catalogue
from worker.sizing.allowed.eligible import eligible_belts
from worker.sizing.choice.ranking import rank
from worker.sizing.choice.space import Space
from worker.sizing.choice.width import build
from worker.sizing.loads.start import with_room_for_a_start


def every_drive(fields):
    """All that can be built, the best first: with room for a start, if that costs no verdict."""
    request = parse_request(fields)
    with_start = with_room_for_a_start(request)
    roomy = _every_drive(with_start) if with_start else []
    if roomy and roomy[0].verdict == "pass":
        return roomy
    plain = _every_drive(request)
    return roomy if roomy and roomy[0].verdict == plain[0].verdict == "incomplete" else plain


def _every_drive(request):
    space, found = Space(request), []
    for belt in eligible_belts(request, builtin_catalogue()):
        for candidate in space.candidates(belt):
            with suppress(ProblemError):
                found.append(rank(build(request, candidate)))
    return sorted(found, key=lambda ranked: ranked.key)
