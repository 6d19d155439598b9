import pytest

from worker.batch.entries import entry_of, members_of
from worker.batch.lines import TAGS, Listing
from worker.batch.packing import pack

CHUNKS = [range(10), range(10, 11), range(11, 18)]
TAG_OF = (TAGS["rows"]["pass"], TAGS["rows"]["fail"])


@pytest.mark.parametrize(
    ("kinds", "expected"),
    [
        (None, [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11, 12, 13, 14], [15, 16, 17]]),
        (["fail"], [[1, 3, 5, 7], [9, 11, 13, 15, 17]]),
    ],
)
def test_portions_cut_long_chunks_and_join_short_ones_in_order(kinds, expected):
    tags = [bytes(TAG_OF[row % 2] for row in rows) for rows in CHUNKS]
    listing = Listing("rows", tags, lambda number: pack(list(map(entry_of, CHUNKS[number]))))
    assert [list(map(members_of, each)) for each in listing.portions(kinds, 4)] == expected
