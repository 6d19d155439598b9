"""The gateway and a worker in one process, on fakeredis. The test decides when work is done."""

import json

import fakeredis

from service.api.app import create_app
from service.api.context import Gateway
from tests.support.designs import ROLLER_TABLE, changed
from worker.jobs.records import QUEUES
from worker.jobs.settings import Settings
from worker.jobs.tasks import Work


class FakeService:
    def __init__(self, redis=None, **settings):
        """`redis` is a client of a real server, to use instead."""
        self.server = fakeredis.FakeServer()
        self.redis = redis or fakeredis.FakeRedis(server=self.server)
        self.settings = Settings(**settings)
        self.gateway = Gateway(self.settings, self.redis, self.publish)
        self.store = self.gateway.store
        self.work = Work(self.store, self.gateway.catalogues, self.settings, self.enqueue)
        self.app = create_app(self.gateway)
        self.http = self.app.test_client()
        self.eager = False

    def enqueue(self, unit):
        self.redis.lpush(unit.queue, json.dumps(unit[:2]))

    def publish(self, unit):
        self.enqueue(unit)
        if self.eager:
            self.drain()

    def take_message(self):
        for queue in QUEUES:
            if message := self.redis.rpop(queue):
                return json.loads(message)
        return None

    def drain(self):
        while message := self.take_message():
            self.work(*message)

    def submit(self, headers=None, **changes):
        return self.http.post("/v1/designs", json=changed(ROLLER_TABLE, **changes), headers=headers)

    def ended(self, response):
        """The job of a 202, after the worker has emptied the queues."""
        assert response.status_code == 202, response.text
        self.drain()
        return self.http.get(response.headers["Location"]).json

    def stored_keys(self):
        """All but the counters, which stay."""
        return {key.decode() for key in self.redis.scan_iter()} - {"beltsizer:metrics"}
