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
from worker.batch.entries import STORED_FORMAT, Entry, Members, entry_of, members_of
from worker.batch.footprint import chunk_bytes, recalculation_bytes
from worker.batch.lines import TAGS, Lines, ListingName
from worker.batch.outcomes import Outcome
from worker.batch.packing import (
    pack,
    pack_in_format_1,
    pack_inputs,
    unpack,
    unpack_inputs,
)
from worker.batch.recalculation import Plan, recalculate
from worker.batch.rows import size_row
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
    for group in _groups(rows):
        for row in group:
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
        packed = pack_inputs(group)
        result_bytes = chunk_bytes((row.fields for row in group), packed)
        yield Chunk(len(group), _payload(header, packed), tuple(found.values()), result_bytes)
        first += len(group)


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


def _groups(rows: Iterable[InputRow]) -> Iterator[list[InputRow]]:
    group, work = [], 0
    for row in rows:
        if _is_deeper(row.fields, _MOST_LEVELS):
            row = row._replace(fields=None, problem=_TOO_DEEP.model_dump())
        group.append(row)
        work += _work(row)
        if work >= CHUNK_WORK:
            yield group
            group, work = [], 0
    if group:
        yield group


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
    is_new = "mode" not in header
    # During an upgrade, the gateway of release 1.0 that took the job may still have to read it.
    packed_up = pack if "format" in header else pack_in_format_1
    items: Sequence[InputRow | Entry] = unpack_inputs(packed) if is_new else unpack(packed)

    outcomes, rows, kinds, changes = _resumed(pace.part) if pace and pace.part else ([], [], [], [])
    first = len(rows)
    for position, item in enumerate(items[first:], first):
        if pace and position > first and pace.is_time_up():
            return SizedChunk({}, {}, packed_up([entry_of([outcomes, kinds]), *rows, *changes]))
        instead = None
        if watch and position in watch.condemned:
            instead = _CRASHED
        elif watch:
            watch.begin_row(position)
        try:
            row, outcome, change = _run_row(item, position, header, catalogues, instead)
        except Exception:
            # Sizing catches its own errors, so this one lies in what the row holds.
            log.exception("A row could not be stored")
            row, outcome, change = _bare_row(item, position, header), "problem", None
        if change:
            kinds.append(TAGS["changes"][change["change"]])
            changes.append(entry_of(change))
        outcomes.append(outcome)
        rows.append(row)

    sized = SizedChunk(Counter(outcomes), {})
    sized.listings["rows"] = Lines(bytes(map(OUTCOMES.index, outcomes)), packed_up(rows))
    if not is_new:
        sized.listings["changes"] = Lines(bytes(kinds), packed_up(changes))
    return sized


def _run_row(
    item: InputRow | Entry,
    position: int,
    header: dict[str, Any],
    catalogues: Mapping[str, Catalogue],
    instead: Problem | None,
) -> tuple[bytes, str, dict[str, Any] | None]:
    """The row's entry, its outcome and any change."""
    name = header["default"]
    if isinstance(item, InputRow):
        index = header["first"] + position
        head, outcome = size_row(index, item, header["columns"], name, catalogues, instead)
        return entry_of(head | outcome.as_member()), outcome.name, None
    difference = Difference(*header["difference"]) if header.get("difference") else None
    plan = Plan(header["mode"], name, catalogues[name], difference, header.get("format", 1))
    row, verdict, change = recalculate(Members.of(item), plan, instead)
    return entry_of(row), verdict, change


def _bare_row(item: InputRow | Entry, position: int, header: dict[str, Any]) -> bytes:
    if isinstance(item, InputRow):
        head = {"index": header["first"] + position, "row": item.row, "reference": None}
    else:
        head = {name: Members.of(item)[name] for name in ("index", "row", "reference")}
    return entry_of(head | Outcome(_UNSTORABLE).as_member())


def _resumed(part: bytes) -> tuple[list[str], list[Entry], list[int], list[Entry]]:
    head, *rest = unpack(part)
    outcomes, kinds = members_of(head)
    return outcomes, rest[: len(outcomes)], kinds, rest[len(outcomes) :]
