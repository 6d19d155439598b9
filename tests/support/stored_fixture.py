"""Freezes what this release stores, for later ones to open. Run once for each new format."""

import json
from base64 import b64decode, b64encode

from schemas.examples import EXAMPLES
from tests.support.batches import HEADER, varied_drives
from tests.support.designs import DATA, lowered_rating
from tests.support.fake_service import FakeService
from worker.jobs.records import QUEUES, STORED_FORMAT

DRIVES = f"{HEADER},Plant\n0042,AT10,brecoflex,25,25,625,800,10,Ulm\nbad,AT10,,25,25,625,x,10,Ulm\n"


def dump(redis):
    readers = {
        b"hash": lambda key: {
            name.decode(): b64encode(v).decode() for name, v in redis.hgetall(key).items()
        },
        b"zset": lambda key: {
            name.decode(): score for name, score in redis.zrange(key, 0, -1, withscores=True)
        },
        b"set": lambda key: sorted(member.decode() for member in redis.smembers(key)),
        b"string": lambda key: redis.get(key).decode(),
    }
    kinds = {key: redis.type(key) for key in sorted(redis.keys()) if key.decode() not in QUEUES}
    return {
        key.decode(): [kind.decode(), readers[kind](key)]
        for key, kind in kinds.items()
        if kind in readers
    }


def restore(redis, keys):
    for key, (kind, value) in keys.items():
        if kind == "hash":
            redis.hset(key, mapping={name: b64decode(each) for name, each in value.items()})
        elif kind == "set":
            redis.sadd(key, *value)
        elif kind == "zset":
            # The scores are times: long ago, whatever this machine's clock says.
            redis.zadd(key, dict.fromkeys(value, 1))
        else:
            redis.set(key, value)


def spared_rows(service):
    """These are restated as they are read, so later releases must restate them alike."""
    drives = [*varied_drives(2), *EXAMPLES.values()]
    drives += [drives[0] | {"width_mm": 50, "belt_teeth": 100, "task": "check"}]
    batch = service.ended(service.http.post("/v1/batches", json=drives))
    for mode, *scopes in (
        ("verify", "affected"),
        ("resize", "affected"),
        ("verify", "all", "affected"),
    ):
        job = batch
        for scope in scopes:
            how = {"mode": mode, "scope": scope}
            job = service.ended(service.http.post(job["links"]["recalculations"], json=how))
        yield job["links"]["results"]


def freeze():
    service = FakeService()
    http = service.http
    catalogue_id = http.post("/v1/catalogues", json=lowered_rating()).json["id"]
    design = service.ended(service.submit({"Idempotency-Key": "order 7"}))
    impossible = service.ended(service.submit(centre_distance_mm=50))
    batch = service.ended(http.post("/v1/batches", data=DRIVES))
    how = {"catalogue": catalogue_id, "mode": "verify"}
    again = service.ended(http.post(batch["links"]["recalculations"], json=how))
    addresses = [job["links"]["self"] for job in (design, impossible, batch, again)]
    addresses += [batch["links"]["results"], again["links"]["results"], again["links"]["changes"]]
    addresses += spared_rows(service)
    replies = {address: http.get(address).json for address in addresses}
    unfinished = {
        "design": service.submit(catalogue=catalogue_id).json["id"],
        "batch": http.post("/v1/batches", data=DRIVES).json["id"],
        "recalculation": http.post(batch["links"]["recalculations"], json=how).json["id"],
    }
    return {"design": design["id"], "catalogue": catalogue_id, "unfinished": unfinished} | {
        "replies": replies,
        "keys": dump(service.redis),
    }


if __name__ == "__main__":
    with (DATA / f"stored_format_{STORED_FORMAT}.json").open("x") as file:
        json.dump(freeze(), file)
