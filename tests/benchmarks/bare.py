"""The yardstick: a bare Flask route that waits on an empty Celery task."""

import os
import threading

from celery import Celery
from flask import Flask

URL = os.environ["BARE_REDIS_URL"]
celery = Celery("bare", broker=URL, backend=URL)
app = Flask(__name__)
# Celery's result consumer is not safe across threads.
lock = threading.Lock()


@celery.task(name="nothing")
def nothing():
    return None


@app.post("/")
def wait_for_nothing():
    with lock:
        return {"result": nothing.delay().get(timeout=30)}
