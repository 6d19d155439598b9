"""Cuts a batch into chunks of about equal work, and runs one.

A chunk is a line of JSON that says what to do, then its compressed rows.
"""

import json
import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from schemas.batches import InputRow, Mode
from schemas.jobs import OUTCOMES
from schemas.problems import Problem, ProblemError
from worker.batch.affected import Difference
from worker.batch.changes import Sized
from worker.batch.chunk_work import ChunkWork, Done, NewRows, Recalculating
from worker.batch.entries import STORED_FORMAT, Entry
from worker.batch.footprint import chunk_bytes, recalculation_bytes
from worker.batch.groups import Row
from worker.batch.lines import Lines, ListingName
from worker.batch.outcomes import Outcome
from worker.batch.packing import pack, pack_frames, pack_in_format_1, pack_inputs
from worker.sizing import Catalogue

# In plain drives; about a tenth of a second, which is the most that a single design waits.
CHUNK_WORK = 500
MOST_CATALOGUES = 16

_CRASHED = Problem.of(
    "sizing-crashed", "Sizing this row crashed or overran its time limit each time."
)
_UNSTORABLE = Problem.of("internal-error", "This row raised an error.")
_TOO_DEEP = Problem.of("invalid-request", "This row is nested more deeply than any request is.")
# A request has three levels. Far more would overflow the stack of whatever walks the row.
_MOST_LEVELS = 20
_NESTING = frozenset((dict, list))

log = logging.getLogger(__name__)


class Chunk(NamedTuple):
    drives: int
    payload: bytes
    catalogues: tuple[Catalogue, ...]
    # The most that its results are expected to take.
    result_bytes: int = 0


class Watch(NamedTuple):
    """For a chunk that has died before: finds the row to blame, and leaves such rows out."""

    condemned: frozenset[int]
    begin_row: Callable[[int], None]


class Pace(NamedTuple):
    """Lets a slow chunk be sized over several turns."""

    # The `part` of the turn before, or nothing.
    part: bytes
    is_time_up: Callable[[], bool]


class SizedChunk(NamedTuple):
    counts: dict[str, int]
    listings: dict[ListingName, Lines]
    # If time was up before the last row: the rows so far, in place of counts and listings.
    part: bytes = b""


def new_chunks(
    rows: Iterable[InputRow],
    columns: Mapping[str, str],
    default_catalogue: str,
    find_catalogue: Callable[[str], Catalogue | None],
) -> Iterator[Chunk]:
    """`columns` gives the header under which each field stood, for error messages."""
    catalogues: dict[str, Catalogue | None] = {default_catalogue: find_catalogue(default_catalogue)}
    first = 0
    for taken in _cut(rows):
        for row in taken:
            name = row.fields.get("catalogue") if isinstance(row.fields, dict) else None
            if isinstance(name, str) and name not in catalogues:
                if len(catalogues) == MOST_CATALOGUES:
                    detail = (
                        f"A batch may name {MOST_CATALOGUES} catalogues; row {row.row} adds one."
                    )
                    raise ProblemError.of("too-large", detail)
                catalogues[name] = find_catalogue(name)
        found = {name: catalogue for name, catalogue in catalogues.items() if catalogue}
        header = {
            "first": first,
            "columns": columns,
            "default": default_catalogue,
            "catalogues": {name: catalogue.id for name, catalogue in found.items()},
        }
        packed = pack_inputs(taken)
        result_bytes = chunk_bytes([row.fields for row in taken], packed)
        yield Chunk(len(taken), _payload(header, packed), tuple(found.values()), result_bytes)
        first += len(taken)


def recalculation_chunk(
    sized: Lines, mode: Mode, name: str, catalogue: Catalogue, difference: Difference | None = None
) -> Chunk:
    """Holds a copy of the earlier rows, so that the earlier job may expire meanwhile."""
    header = {
        "mode": mode,
        "default": name,
        "catalogues": {name: catalogue.id},
        "difference": difference,
    }
    result_bytes = recalculation_bytes(len(sized.tags), sized.packed)
    return Chunk(len(sized.tags), _payload(header, sized.packed), (catalogue,), result_bytes)


def _payload(header: dict[str, Any], packed: bytes) -> bytes:
    return json.dumps({"format": STORED_FORMAT} | header).encode() + b"\n" + packed


def _cut(rows: Iterable[InputRow]) -> Iterator[list[InputRow]]:
    taken, work = [], 0
    for row in rows:
        if _is_deeper(row.fields, _MOST_LEVELS):
            row = row._replace(fields=None, problem=_TOO_DEEP.model_dump())
        taken.append(row)
        work += _work(row)
        if work >= CHUNK_WORK:
            yield taken
            taken, work = [], 0
    if taken:
        yield taken


def _is_deeper(value: Any, levels: int) -> bool:
    within = value.values() if type(value) is dict else value if type(value) is list else ()
    if _NESTING.isdisjoint(map(type, within)):
        return False
    return levels == 1 or any(_is_deeper(each, levels - 1) for each in within)


def _work(row: InputRow) -> int:
    """A rough cost, in plain drives. Long texts count too, which bounds a chunk's memory."""
    fields = row.fields
    if not isinstance(fields, dict):
        return 1
    belts = 20 if not fields.get("profile") else 1 if fields.get("family") else 2
    text = sum(map(len, row.extra.values())) // 4096 if row.extra else 0
    if isinstance(fields.get("pulleys"), list):
        return text + belts * (10 + len(fields["pulleys"]) ** 2 // 4)
    return text + (belts if fields.get("driver_teeth") or fields.get("driven_teeth") else 50)


def run_chunk(
    payload: bytes,
    catalogue_by_id: Callable[[str], Catalogue],
    watch: Watch | None = None,
    pace: Pace | None = None,
) -> SizedChunk:
    header_json, packed = payload.split(b"\n", 1)
    header = json.loads(header_json)
    catalogues = {name: catalogue_by_id(each) for name, each in header["catalogues"].items()}
    kind: type[ChunkWork[Any]] = Recalculating if "mode" in header else NewRows
    work = kind(header, packed, catalogues)
    done = Done.resumed(pace.part) if pace and pace.part else Done(work.spared())

    places: list[int] = []
    first = len(done.rows)
    for number, (place, item) in enumerate(work.items(done.spared)):
        places.append(place)
        if number < first:
            continue
        if pace and number > first and pace.is_time_up():
            part = done.as_entries(work.stored_format)
            return SizedChunk({}, {}, _packed(part, work.stored_format))
        instead = None
        if watch and place in watch.condemned:
            instead = _CRASHED
        elif watch:
            watch.begin_row(place)
        try:
            done.add(place, *work.run(item, place, instead))
        except Exception:
            # Sizing catches its own errors, so this one lies in what the row holds.
            log.exception("A row could not be stored")
            done.add(place, work.bare_head(item, place), Sized.of(Outcome(_UNSTORABLE)))
    return _finished(work, done, dict(sorted(zip(places, done.rows, strict=True))))


def _finished(work: ChunkWork[Any], done: Done, rows: dict[int, Row]) -> SizedChunk:
    if work.stored_format >= 3:
        frames = work.frames(done.spared, rows)
        outcomes = [outcome for _, outcome in sorted(frames.outcomes().items())]
        packed = pack_frames(frames)
    else:
        outcomes = [row.outcome for row in rows.values()]
        packed = _packed([row.whole() for row in rows.values()], work.stored_format)
    sized = SizedChunk(Counter(outcomes), {})
    sized.listings["rows"] = Lines(bytes(map(OUTCOMES.index, outcomes)), packed)
    if isinstance(work, Recalculating):
        listed = sorted(done.changes, key=lambda change: change.place)
        changes = _packed([change.entry for change in listed], work.stored_format)
        sized.listings["changes"] = Lines(bytes(change.tag for change in listed), changes)
    return sized


def _packed(entries: Sequence[Entry], stored_format: int) -> bytes:
    """During an upgrade, the earlier release's gateway that took the job may have to read it."""
    return pack(entries) if stored_format > 1 else pack_in_format_1(entries)
