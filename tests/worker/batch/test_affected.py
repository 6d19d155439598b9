"""The scope `affected` gives the bytes of `all`, and sizes only what a change can touch."""

import json
import math
import os
import random
from itertools import product
from unittest import mock

import pytest

from schemas.batches import InputRow
from schemas.catalogue import TABLES
from schemas.problems import ProblemError
from tests.support.batches import varied_drives
from tests.support.designs import extended, lowered_rating
from tests.support.every_kind import requests_of_every_kind
from worker.batch import recalculation
from worker.batch.affected import difference_of
from worker.batch.chunks import Watch, new_chunks, recalculation_chunk, run_chunk
from worker.batch.entries import STORED_FORMAT, as_json, entry_of, members_of
from worker.batch.lines import Lines
from worker.batch.packing import pack, unpack
from worker.catalogue import builtin_catalogue, load_catalogue
from worker.sizing import Catalogue

BUILTIN = builtin_catalogue()
SEEDS = range(int(os.environ.get("PROPERTY_EXAMPLES", 100)) // 8)
FITTED = {"driver_teeth": 30, "driven_teeth": 60, "speed_rpm": 1450, "power_kw": 4}
CODES = ("1200 8M HP 30", "8M-1200-30", "8MGT-1280-36", "2400-8MGT-50", "25 AT10/1500", "480H100")
# A listed width, one between two, and one beyond all; also with a mass that no list gives.
ODD_WIDTHS = [
    FITTED | {"family": "brecoflex", "belt": f"{width} T10/1500"} | mass
    for width in (32, 40, 400)
    for mass in ({}, {"belt_mass_kg_per_m": width / 200})
]


def batch_of(requests):
    """The listings of one chunk, so that unlike drives may meet in a group."""
    rows = [InputRow(number, dict(each)) for number, each in enumerate(requests, 1)]
    with mock.patch("worker.batch.chunks.CHUNK_WORK", math.inf):
        (chunk,) = new_chunks(rows, {}, "old", lambda _: BUILTIN)
    return run_chunk(chunk.payload, lambda _: BUILTIN).listings


def recalculated(listings, mode, catalogue, earlier=None, watch=None):
    difference = earlier and difference_of(earlier, catalogue)
    chunk = recalculation_chunk(listings["rows"], mode, catalogue.id, catalogue, difference)
    return run_chunk(chunk.payload, lambda _: catalogue, watch).listings


def lines_of(listings):
    return [[tags, *map(as_json, unpack(packed))] for tags, packed in listings.values()]


def edit(tables, table, draw):
    """Drops, scales or rewords some rows of one belt, profile, table or maker."""
    if table == "derate":
        profile = draw.choice(tables["belts"])["profile"]
        return [{"profile": profile, "factor": draw.uniform(0.3, 1)}]
    rows, model = tables[table], draw.choice(tables[table])
    group = {name: model[name] for name in ("family", "profile", "table", "maker") if name in model}
    column = draw.choice(
        [name for name, cell in model.items() if type(cell) is float] + ["source", None]
    )

    def edited(row):
        if not (group.items() <= row.items() and (column is None or column in row)):
            return [row]
        if column is None:
            return [row] * (draw.random() < 0.5)
        return [row | {column: "ours" if column == "source" else 0.9 * row[column]}]

    if table == "sources":
        return [row | {"document": "reprinted"} if row is model else row for row in rows]
    return [each for row in rows for each in edited(row)]


def without_a_family(tables, draw):
    family = draw.choice(tables["belts"])["family"]
    rest = {
        name: [row for row in rows if row.get("family") != family] for name, rows in tables.items()
    }
    used = {belt.get("tooth_force_table") for belt in rest["belts"]}
    return rest | {"tooth_force": [row for row in rest["tooth_force"] if row["table"] in used]}


def another_catalogue(draw, table):
    whole = BUILTIN.document.model_dump(exclude_none=True, include=set(TABLES))
    while True:
        tables = without_a_family(whole, draw) if draw.random() < 0.3 else dict(whole)
        for each in (table, draw.choice(TABLES)):
            tables[each] = edit(tables, each, draw)
        try:
            return load_catalogue(tables)
        except ProblemError:
            table = draw.choice((table, table, table, "derate"))


def drives_near(catalogue, seed):
    """Of every kind; and as many again that name a changed belt, so that a miss would show."""
    yield from requests_of_every_kind(40, seed)
    yield from (
        FITTED | {"belt": code, "task": task} for code in CODES for task in ("design", "check")
    )
    touched = difference_of(BUILTIN, catalogue).families
    near = [belt for belt in BUILTIN.belts.values() if belt.tooth_shape in touched]
    for belt in random.Random(seed).sample(near, min(len(near), 12)):
        drive = FITTED | {"profile": belt.spec.profile, "centre_distance_mm": 50 * belt.pitch_mm}
        drive["power_kw"] = belt.pitch_mm**2 / 50
        yield from (drive, drive | {"family": belt.spec.family})
    yield from ODD_WIDTHS


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_affected_equals_all_through_a_chain_of_catalogues(seed, monkeypatch):
    monkeypatch.setattr("worker.batch.frames._LEAST_ROWS_ALONE", 1 + seed % 4)
    draw = random.Random(seed)
    chain = [another_catalogue(draw, TABLES[(2 * seed + step) % len(TABLES)]) for step in (0, 1)]
    first = batch_of(list(drives_near(chain[0], seed)))
    for modes in product(("verify", "resize"), repeat=2):
        whole = affected = first
        # The last step changes nothing, and so spares all that can be spared.
        steps = zip((*modes, modes[1]), (BUILTIN, *chain), (*chain, chain[1]), strict=True)
        for mode, earlier, catalogue in steps:
            whole = recalculated(whole, mode, catalogue)
            affected = recalculated(affected, mode, catalogue, earlier)
            assert lines_of(affected) == lines_of(whole)


@pytest.fixture
def sized(monkeypatch):
    requests, size = [], recalculation.outcome_of
    monkeypatch.setattr(
        recalculation, "outcome_of", lambda *given: requests.append(given[0]) or size(*given)
    )
    return requests


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["verify", "resize"])
@pytest.mark.parametrize("count", [40, 300], ids=["one frame", "several frames"])
def test_only_drives_with_a_changed_belt_are_sized_at_each_step(sized, mode, count):
    drives = list(varied_drives(count))
    whole = affected = batch_of(drives)
    at10, t5 = extended(**lowered_rating("AT10")), extended(**lowered_rating("T5"))
    for earlier, catalogue, profiles in ((BUILTIN, at10, {"AT10"}), (at10, t5, {"AT10", "T5"})):
        sized.clear()
        affected = recalculated(affected, mode, catalogue, earlier)
        assert {each["reference"] for each in sized} == {
            each["reference"] for each in drives if each["profile"] in profiles
        }
        whole = recalculated(whole, mode, catalogue)
        assert lines_of(affected) == lines_of(whole)


def test_a_result_of_another_engine_is_sized(sized):
    first = batch_of(varied_drives(1))
    recalculated(first, "verify", BUILTIN, BUILTIN)
    assert not sized
    with mock.patch("worker.batch.affected.VERSION", "9.0.0"):
        recalculated(first, "verify", BUILTIN, BUILTIN)
    assert len(sized) == 1


def test_a_result_of_another_catalogue_is_sized(sized):
    other = Catalogue("another", BUILTIN.document)
    recalculated(batch_of(varied_drives(1)), "verify", other, other)
    assert len(sized) == 1


def test_a_row_of_an_earlier_format_is_sized(sized):
    tags, packed = batch_of(varied_drives(1))["rows"]
    recalculated({"rows": Lines(tags, pack(unpack(packed)))}, "verify", BUILTIN, BUILTIN)
    assert len(sized) == 1


def test_a_row_is_blamed_by_its_place_among_spared_ones():
    checked = FITTED | {"family": "brecoflex", "task": "check"}
    drives = [checked | {"belt": code} for code in 2 * ("32 T10/1500", "32 AT10/1500")]
    begun, lowered = [], extended(**lowered_rating("AT10"))
    watch = Watch(frozenset([3]), begun.append)
    _, *lines = lines_of(recalculated(batch_of(drives), "verify", lowered, BUILTIN, watch))[0]
    assert ["problem" in json.loads(line) for line in lines] == [False, False, False, True]
    assert begun == [1]


@pytest.mark.slow
def test_a_verified_row_reads_as_it_was_before_it_was_abridged():
    first, lowered = batch_of(requests_of_every_kind(150, 1)), extended(**lowered_rating("AT10"))
    plan = recalculation.Plan("verify", lowered.id, lowered, STORED_FORMAT)
    fresh = (recalculation.recalculate(members_of(e), plan, None) for e in unpack(first["rows"][1]))
    expected = [members_of(entry_of(head | new.outcome.as_member())) for head, new, _ in fresh]
    assert sum("as_built" in row for row in expected) > 50
    read = unpack(recalculated(first, "verify", lowered)["rows"].packed)
    assert list(map(members_of, read)) == expected
