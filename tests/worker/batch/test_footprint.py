import json
import random

import pytest
import zstandard

from schemas.batches import InputRow
from schemas.examples import EXAMPLES
from tests.support.batches import varied_drives
from tests.support.designs import ROLLER_TABLE, extended, lowered_rating
from worker.batch import chunk_work
from worker.batch.affected import difference_of
from worker.batch.chunks import Pace, new_chunks, recalculation_chunk, run_chunk
from worker.batch.entries import as_json
from worker.batch.footprint import design_bytes
from worker.batch.outcomes import outcome_of
from worker.batch.packing import unpack
from worker.catalogue import builtin_catalogue

ROWS = 120
VARIED = ("_kw", "_rpm", "_kg", "_nm", "_m_s", "_s2", "distance_mm", "x_mm", "y_mm")
WIDE = {"centre_distance_mm": None, "centre_distance_min_mm": 150, "centre_distance_max_mm": 9000}
WINDOWS = {
    "geometry": {"geometry_only": True},
    "geometry in a wide window": WIDE | {"geometry_only": True},
    "geometry from a least distance": WIDE
    | {"geometry_only": True, "centre_distance_max_mm": None},
    "a wide window": WIDE,
}


def varied(value, draw, name=""):
    if isinstance(value, dict):
        return {key: varied(each, draw, key) for key, each in value.items()}
    if isinstance(value, list):
        return [varied(each, draw) for each in value]
    return value * draw.uniform(0.95, 1.05) if value and name.endswith(VARIED) else value


def without(*names):
    return [{k: v for k, v in drive.items() if k not in names} for drive in varied_drives(ROWS)]


def rows_of(kind):
    draw = random.Random(1)
    drives = {
        "no family": without("family"),
        "no profile": without("family", "profile"),
        "no teeth": without("driver_teeth", "driven_teeth"),
        "faulty": without("speed_rpm"),
    }.get(kind, without())
    if kind in EXAMPLES:
        drives = [varied(EXAMPLES[kind], draw) for _ in range(ROWS)]
    if kind in WINDOWS:
        drives = [varied(drive | WINDOWS[kind], draw) for drive in without("family")]
    if kind == "many belts":
        belts = [b for b in builtin_catalogue().belts.values() if b.spec.construction != "open"]
        drives = [
            drive
            | {"family": belt.spec.family, "profile": belt.spec.profile}
            | {"centre_distance_mm": draw.uniform(60, 90) * belt.pitch_mm}
            for drive, belt in zip(drives, belts, strict=False)
        ]
    if kind == "load cases":
        for drive in drives:
            case = {name: drive[name] for name in ("power_kw", "speed_rpm")}
            drive["load_cases"] = [varied(case, draw) | {"name": f"case {n}"} for n in range(8)]
    for number, drive in enumerate(drives, 1):
        extra = {"Remark": draw.randbytes(1000).hex()} if kind == "long texts" else None
        yield InputRow(number, drive, extra)


def first_chunk(kind):
    return next(new_chunks(rows_of(kind), {}, "builtin", lambda _: builtin_catalogue()))


@pytest.fixture(scope="module")
def lowered():
    return extended(**lowered_rating())


def run(chunk, pace=None):
    return run_chunk(chunk.payload, lambda _: chunk.catalogues[0], None, pace)


def stored_bytes(sized):
    return sum(len(tags) + len(packed) for tags, packed in sized.listings.values())


KINDS = ["given", "no family", "no profile", "no teeth", "faulty", "load cases", "long texts"]
KINDS += ["many belts"]


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*KINDS, *WINDOWS, *EXAMPLES])
def test_real_results_stay_under_their_estimate(kind, lowered):
    chunk = first_chunk(kind)
    sized = run(chunk)
    assert sized.counts["problem"] == (chunk.drives if kind == "faulty" else 0)
    again = recalculation_chunk(sized.listings["rows"], "verify", "other", lowered)
    request = next(rows_of(kind)).fields
    result = zstandard.compress(outcome_of(request, builtin_catalogue()).to_json(), 1)
    # A fifth is left for the allocator.
    assert stored_bytes(sized) < 0.8 * chunk.result_bytes
    assert stored_bytes(run(again)) < 0.8 * again.result_bytes
    assert len(result) < 0.8 * design_bytes(json.dumps(request).encode())


@pytest.mark.slow
def test_a_chunk_sized_over_many_turns_equals_one_sized_at_once(lowered):
    chunk = first_chunk("given")
    rows, difference = run(chunk).listings["rows"], difference_of(builtin_catalogue(), lowered)
    again = recalculation_chunk(rows, "verify", "other", lowered)
    affected = recalculation_chunk(rows, "verify", "other", lowered, difference)
    touched = sum(row.fields["profile"] == "AT10" for row in rows_of("given"))
    assert run(again).listings["changes"].tags
    for each, to_size in ((chunk, ROWS), (again, ROWS), (affected, touched)):
        sized, turns = run(each, Pace(b"", lambda: True)), 1
        while sized.part:
            sized, turns = run(each, Pace(sized.part, lambda: True)), turns + 1
        assert (contents(sized), turns) == (contents(run(each)), to_size)


def contents(sized):
    listings = sized.listings.values()
    return sized.counts, [(tags, list(map(as_json, unpack(packed)))) for tags, packed in listings]


@pytest.mark.slow
def test_a_drive_takes_under_500_bytes_also_when_it_is_verified(lowered):
    rows = (InputRow(number, drive) for number, drive in enumerate(varied_drives(500), 1))
    (chunk,) = new_chunks(rows, {}, "builtin", lambda _: builtin_catalogue())
    first = run(chunk)
    verified = run(recalculation_chunk(first.listings["rows"], "verify", lowered.id, lowered))
    assert max(stored_bytes(first), stored_bytes(verified)) < 500 * chunk.drives


def test_a_row_that_cannot_be_stored_fails_alone(monkeypatch):
    size_row = chunk_work.size_row

    def unstorable(index, *more):
        head, outcome = size_row(index, *more)
        return head | {"extra": object()} if index == 1 else head, outcome

    monkeypatch.setattr(chunk_work, "size_row", unstorable)
    rows = [InputRow(row, dict(ROLLER_TABLE)) for row in (1, 2, 3)]
    (chunk,) = new_chunks(rows, {}, "builtin", lambda _: builtin_catalogue())
    assert run_chunk(chunk.payload, lambda _: builtin_catalogue()).counts == {
        "pass": 2,
        "problem": 1,
    }
