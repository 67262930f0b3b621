"""Delivers Celery's tasks twice."""

import json
import threading
from contextlib import contextmanager

import redis

ECHO = "echo"


@contextmanager
def echoing(queues):
    """Compete with the workers of {broker's URL: queue}, and put back twice whatever is won.

    Yields the names of the tasks doubled so far, by their ids.
    """
    doubled, stop = {}, threading.Event()

    def echo(url, queue):
        with redis.Redis.from_url(url, client_name=ECHO) as broker:
            while not stop.wait(0.02):
                try:
                    if not (won := broker.brpop(queue, timeout=1)):
                        continue
                    task = json.loads(won[1])["headers"]
                    broker.lpush(queue, *[won[1]] * (1 if task["id"] in doubled else 2))
                    doubled[task["id"]] = task["task"]
                except redis.RedisError:
                    stop.wait(0.2)

    threads = [threading.Thread(target=echo, args=each, daemon=True) for each in queues.items()]
    for thread in threads:
        thread.start()
    try:
        yield doubled
    finally:
        stop.set()
        for thread in threads:
            thread.join()
