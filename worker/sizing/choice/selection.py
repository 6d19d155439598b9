"""The drive to recommend, and a few that really differ from it."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple, get_args

from schemas.requests import DesignRequest, LayoutRequest, Objective
from schemas.results import Selection
from worker.sizing.belts.belt_type import BeltType
from worker.sizing.belts.catalogue import Catalogue
from worker.sizing.checks import Judged, judge
from worker.sizing.choice.binding import binding_limit
from worker.sizing.choice.eligible import eligible_belts
from worker.sizing.choice.ranking import Ranked, rank
from worker.sizing.choice.search import Search
from worker.sizing.choice.width import build
from worker.sizing.drive import Drive
from worker.sizing.loads.start import with_room_for_a_start
from worker.sizing.path.belt_path import Candidate

MOST_ALTERNATIVES = 4
# Two drives on the same belt differ "really" in width, or by this factor in diameter.
_OTHER_DIAMETER = 1.25

_CUT_SHORT = " Not every candidate was tried: name a profile, or narrow the ratio's tolerance."
_BEST_IS = {
    "compact": "the smallest pulleys",
    "narrow": "the narrowest belt",
    "light": "the lightest belt",
    "low_shaft_load": "the lowest shaft load",
    "margin": "the most reserve",
}


class Choice(NamedTuple):
    judged: Judged
    selection: Selection | None
    # Each with the reason for showing it.
    alternatives: list[tuple[str, Judged]]


def choose(request: DesignRequest, catalogue: Catalogue) -> Choice:
    belts = eligible_belts(request, catalogue)
    teeth = (0, 0) if isinstance(request, LayoutRequest) else request.given_teeth()
    if teeth and len(belts) == 1:
        drive = build(request, Candidate(belts[0], *teeth))
        return Choice(judge(drive), None, [])

    if with_start := with_room_for_a_start(request):
        roomy = _best(with_start, belts)
        if roomy.judged.verdict == "pass":
            return roomy
    return _best(request, belts)


def _best(request: DesignRequest, belts: Sequence[BeltType]) -> Choice:
    teeth = (0, 0) if isinstance(request, LayoutRequest) else request.given_teeth()
    one_shape = len({belt.tooth_shape for belt in belts}) == 1
    search = Search(request, belts)
    found = search.best_of_each(lambda belt: belt.name if one_shape else belt.tooth_shape)
    best = next(found)
    remark = _CUT_SHORT if search.cut_short else ""
    if best.verdict == "fail":
        selection = binding_limit(request, belts, best)
        selection.message += remark
        return Choice(best.judged, selection, [])

    alternatives = [("other_belt", other) for other in islice(found, MOST_ALTERNATIVES)]
    if teeth is None and not search.cut_short:
        _add_other_objectives(request, belts, best, alternatives)
    selection = Selection(
        request.objective, None, f"Chosen for {_BEST_IS[request.objective]}.{remark}"
    )
    return Choice(
        best.judged, selection, [(reason, other.judged) for reason, other in alternatives]
    )


def _add_other_objectives(
    request: DesignRequest,
    belts: Sequence[BeltType],
    best: Ranked,
    alternatives: list[tuple[str, Ranked]],
) -> None:
    """Where there are few belts to choose from, other pulleys fill the list."""
    for objective in get_args(Objective):
        if objective == request.objective or len(alternatives) >= MOST_ALTERNATIVES:
            continue
        winner = Search(
            request.model_copy(update={"objective": objective}), belts
        ).best_that_does_not_fail()
        shown = [best, *(other for _, other in alternatives)]
        if (
            winner
            and winner.verdict == best.verdict
            and all(_differ(winner.drive, other.drive) for other in shown)
        ):
            winner.drive.request = request
            alternatives.append((objective, rank(winner.drive)))


def _differ(one: Drive, other: Drive) -> bool:
    if one.belt is not other.belt or one.width.width_mm != other.width.width_mm:
        return True
    factor = one.largest_pulley_mm / other.largest_pulley_mm
    return max(factor, 1 / factor) >= _OTHER_DIAMETER
