"""Observers on a board's feed until its result, beside one that never reads."""

import asyncio
import sys
import time
from functools import lru_cache

import uvloop
from websockets.asyncio.client import connect

from ace import wire
from ace.api import Update

LONGEST_RUN_SECONDS = 7200


@lru_cache(16)
def summary(message):
    """Observers mostly get the same message, and this process must not be the bottleneck."""
    update = wire.decode(message, Update)
    return [entry.position for entry in update.entries], update.status.election


async def observe(feed):
    """The number of entries read, if they came in order with no gap or repeat."""
    expected = 0
    while True:
        positions, election = summary(await feed.recv(decode=False))
        if positions != list(range(expected, expected + len(positions))):
            return None
        expected += len(positions)
        if election.is_over and expected == election.size:
            return expected


async def main(api, count):
    url = f"ws{api.removeprefix('http')}/feed?start=0"
    options = {"max_size": None, "compression": None, "ping_interval": None}
    stalled = await connect(url, **options)
    stalled.transport.pause_reading()
    readers = [asyncio.create_task(observe(await connect(url, **options))) for _ in range(count)]
    print("connected", flush=True)
    read = await asyncio.wait_for(asyncio.gather(*readers), LONGEST_RUN_SECONDS)
    whole = [entries for entries in read if entries]
    print(
        f"observers that missed nothing: {len(whole)} of {count}, {max(whole, default=0)} entries"
    )
    print(f"  their own CPU: {time.process_time():.0f} s")


if __name__ == "__main__":
    uvloop.run(main(sys.argv[1], int(sys.argv[2])))
