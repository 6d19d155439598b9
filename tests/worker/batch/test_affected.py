"""The scope `affected` gives the bytes of `all`, and sizes only what a change can touch."""

import json
import os
import random

import pytest

from schemas.batches import InputRow
from schemas.catalogue import TABLES
from schemas.problems import ProblemError
from tests.support.batches import varied_drives
from tests.support.designs import extended, lowered_rating
from tests.support.every_kind import requests_of_every_kind
from worker.batch import recalculation
from worker.batch.affected import difference_of
from worker.batch.chunks import new_chunks, recalculation_chunk, run_chunk
from worker.batch.entries import as_json, entry_of, members_of
from worker.batch.lines import Lines
from worker.batch.packing import pack, unpack
from worker.catalogue import builtin_catalogue, load_catalogue

BUILTIN = builtin_catalogue()
SEEDS = range(int(os.environ.get("PROPERTY_EXAMPLES", 100)) // 8)
FITTED = {"driver_teeth": 30, "driven_teeth": 60, "speed_rpm": 1450, "power_kw": 4}
CODES = ("1200 8M HP 30", "8M-1200-30", "8MGT-1280-36", "2400-8MGT-50", "25 AT10/1500", "480H100")


def batch_of(requests):
    rows = [InputRow(number, dict(each)) for number, each in enumerate(requests, 1)]
    chunks = new_chunks(rows, {}, "old", lambda _: BUILTIN)
    sized = [run_chunk(chunk.payload, lambda _: BUILTIN).listings["rows"] for chunk in chunks]
    return Lines(bytes(len(rows)), pack([row for each in sized for row in unpack(each.packed)]))


def recalculated(rows, mode, catalogue, earlier=None):
    difference = earlier and difference_of(earlier, catalogue)
    chunk = recalculation_chunk(rows, mode, "new", catalogue, difference)
    return run_chunk(chunk.payload, lambda _: catalogue).listings


def lines_of(listings):
    return [as_json(entry) for each in listings.values() for entry in unpack(each.packed)]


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


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_affected_equals_all_through_a_chain_of_catalogues(seed):
    draw = random.Random(seed)
    chain = [another_catalogue(draw, TABLES[(2 * seed + step) % len(TABLES)]) for step in (0, 1)]
    first = batch_of(list(drives_near(chain[0], seed)))
    for modes in (("verify", "verify"), ("resize", draw.choice(["verify", "resize"]))):
        rows, earlier = first, BUILTIN
        for mode, catalogue in zip(modes, chain, strict=True):
            whole = recalculated(rows, mode, catalogue)
            assert lines_of(recalculated(rows, mode, catalogue, earlier)) == lines_of(whole)
            rows, earlier = whole["rows"], catalogue


@pytest.fixture
def sized(monkeypatch):
    requests, size = [], recalculation.outcome_of
    monkeypatch.setattr(
        recalculation, "outcome_of", lambda *given: requests.append(given[0]) or size(*given)
    )
    return requests


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["verify", "resize"])
def test_only_drives_with_a_changed_belt_are_sized(sized, mode):
    drives, lowered = list(varied_drives(40)), extended(**lowered_rating("AT10"))
    affected = recalculated(batch_of(drives), mode, lowered, BUILTIN)
    assert {each["reference"] for each in sized} == {
        each["reference"] for each in drives if each["profile"] == "AT10"
    }
    assert lines_of(affected) == lines_of(recalculated(batch_of(drives), mode, lowered))


@pytest.mark.parametrize("other", [{"engine_version": "1.1.0"}, {"catalogue": "another"}])
def test_a_result_of_another_engine_or_catalogue_is_sized(sized, other):
    (row,) = map(members_of, unpack(batch_of(list(varied_drives(1))).packed))
    row["result"] |= other | {"verdict": "incomplete"}
    listings = recalculated(Lines(b"\0", pack([entry_of(row)])), "verify", BUILTIN, BUILTIN)
    assert len(sized) == 1
    assert json.loads(lines_of(listings)[0])["result"]["verdict"] != "incomplete"
