import gc
import tracemalloc
import weakref

import pytest

from schemas.catalogue import CatalogueDocument
from tests.support.designs import lowered_rating
from tests.support.fake_service import FakeService
from worker.catalogue import builtin_catalogue
from worker.jobs.catalogue_cache import CatalogueCache

LIMIT_BYTES = 4_000_000


def extension(own_rows):
    """The built-in catalogue and a table of its own, as it comes out of the store."""
    document = builtin_catalogue().document.model_dump(exclude_none=True)
    document["tooth_force"] += [
        {"table": "own", "speed_rpm": speed, "force_n_per_cm": 50} for speed in range(own_rows)
    ]
    return CatalogueDocument.model_validate(document)


@pytest.mark.slow
def test_opened_catalogues_stay_within_the_limit_in_bytes():
    cache = CatalogueCache(LIMIT_BYTES)
    cache.open("warm", extension(0))
    tracemalloc.start()
    try:
        for number in range(5):
            cache.open(str(number), extension(2000))
        gc.collect()
        held_bytes = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert held_bytes < LIMIT_BYTES
    assert (cache.get("0"), cache.get("4").id) == (None, "4")


@pytest.mark.slow
def test_an_extension_holds_no_copy_of_the_built_in_rows():
    opened = CatalogueCache(LIMIT_BYTES).open("own", extension(1)).document
    assert opened == extension(1)
    assert opened.lengths[0] is builtin_catalogue().document.lengths[0]


@pytest.mark.slow
def test_a_catalogue_that_was_dropped_from_memory_is_opened_again():
    service = FakeService(catalogue_cache_bytes=1)
    first, second = (
        service.http.post("/v1/catalogues", json={"extends": "builtin", "name": name}).json["id"]
        for name in "ab"
    )
    find = service.gateway.catalogues.find
    opened = weakref.ref(find("anonymous", first))
    find("anonymous", second)
    gc.collect()
    assert (opened(), find("anonymous", first).document.name) == (None, "a")


@pytest.mark.slow
def test_listing_catalogues_opens_none(monkeypatch):
    http = FakeService().http
    uploaded = http.post("/v1/catalogues", json=lowered_rating() | {"name": "ours"}).json
    monkeypatch.delattr(CatalogueCache, "get")
    builtin, listed = http.get("/v1/catalogues").json["catalogues"]
    assert listed == uploaded
    assert (listed["name"], listed["belts"]) == ("ours", len(builtin_catalogue().belts))
    assert (builtin["stored"], bool(listed["stored"])) == (None, True)
