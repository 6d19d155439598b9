"""The drive to recommend, and a few that really differ from it."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple, get_args

from schemas.requests import DesignRequest, LayoutRequest, Objective
from schemas.results import Alternative, Check, Selection
from worker.sizing.belts import BeltType, Catalogue
from worker.sizing.checks import governing, run_checks, verdict_of
from worker.sizing.choice.binding import binding_limit
from worker.sizing.choice.ranking import FAIL, Ranked, rank
from worker.sizing.choice.search import Search
from worker.sizing.document import describe_belt, request_fields, static_shaft_loads_n
from worker.sizing.drive import Drive
from worker.sizing.model import Candidate
from worker.sizing.pinning import pinned_request
from worker.sizing.screening import eligible_belts
from worker.sizing.widths import build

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
    drive: Drive
    checks: list[Check]
    selection: Selection | None
    alternatives: list[Alternative]


def choose(request: DesignRequest, catalogue: Catalogue) -> Choice:
    belts = eligible_belts(request, catalogue)
    teeth = (0, 0) if isinstance(request, LayoutRequest) else request.given_teeth()
    if teeth and len(belts) == 1:
        drive = build(request, Candidate(belts[0], *teeth))
        return Choice(drive, run_checks(drive), None, [])

    one_shape = len({belt.tooth_shape for belt in belts}) == 1
    search = Search(request, belts)
    found = search.best_of_each(lambda belt: belt.name if one_shape else belt.tooth_shape)
    best = next(found)
    remark = _CUT_SHORT if search.cut_short else ""
    if best.key[0] == FAIL:
        selection = binding_limit(request, belts, best)
        selection.message += remark
        return Choice(best.drive, best.checks, selection, [])

    alternatives = [("other_belt", other) for other in islice(found, MOST_ALTERNATIVES)]
    if teeth is None and not search.cut_short:
        _add_other_objectives(request, belts, best, alternatives)
    selection = Selection(
        request.objective, None, f"Chosen for {_BEST_IS[request.objective]}.{remark}"
    )
    described = [_describe(reason, other) for reason, other in alternatives]
    return Choice(best.drive, best.checks, selection, described)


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
            and winner.key[0] == best.key[0]
            and all(_differ(winner.drive, other.drive) for other in shown)
        ):
            winner.drive.request = request
            alternatives.append((objective, rank(winner.drive)))


def _differ(one: Drive, other: Drive) -> bool:
    if one.belt is not other.belt or one.width.width_mm != other.width.width_mm:
        return True
    factor = one.largest_pulley_mm / other.largest_pulley_mm
    return max(factor, 1 / factor) >= _OTHER_DIAMETER


def _describe(reason: str, ranked: Ranked) -> Alternative:
    drive, belt = ranked.drive, describe_belt(ranked.drive)
    teeth = [wheel.teeth for wheel in drive.path.wheels]
    return Alternative(
        reason=reason,
        verdict=verdict_of(ranked.checks),
        belt=belt,
        driver_teeth=teeth[0] or 0,
        driven_teeth=teeth[1] if len(teeth) == 2 else None,
        centre_distance_mm=drive.path.centre_distance_mm,
        largest_pulley_mm=drive.largest_pulley_mm,
        shaft_load_n=max(static_shaft_loads_n(drive)),
        governing=governing(ranked.checks),
        request=pinned_request(
            request_fields(drive.request),
            family=belt.family,
            profile=belt.profile,
            width_mm=belt.width_mm,
            belt_teeth=belt.teeth,
            pulley_teeth=teeth,
        ),
    )
