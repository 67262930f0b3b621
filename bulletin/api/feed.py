"""The websocket feed. Each connection has its own cursor, so a stalled one holds up nobody."""

import asyncio
import time
from typing import Any
from urllib.parse import parse_qsl

from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import DatabaseError, InterfaceError

from ace import wire
from ace.api import Problem
from ace.errors import Refusal, require
from bulletin import limits
from bulletin.api.http import STATUSES, whole_number
from bulletin.watch import Watch, watching

# Observers are served on a common beat, so that they share one encoded message.
BEAT_SECONDS = 0.5
STALLED_SECONDS = 60
TRY_AGAIN_LATER = 1013


class Feed(AsyncWebsocketConsumer):
    # The shared watch listens to the channel layer for all connections.
    channel_layer_alias = "unused"
    connections = 0
    _sender: asyncio.Task[None] | None = None

    async def dispatch(self, message: Any) -> None:
        """As in Channels, less the thread that it starts per message to tidy database handles."""
        await getattr(self, message["type"].replace(".", "_"))(message)

    async def connect(self) -> None:
        await self.accept()
        self._sender = asyncio.create_task(self._serve())

    async def websocket_disconnect(self, message: Any) -> None:
        if self._sender:
            self._sender.cancel()
        await super().websocket_disconnect(message)

    async def _serve(self) -> None:
        Feed.connections += 1
        try:
            require(Feed.connections <= limits.FEED_CONNECTIONS, "rate", "the feed is full")
            route: Any = self.scope
            query = route["query_string"].decode("latin-1")
            options = dict(parse_qsl(query, keep_blank_values=True))
            start = whole_number("start", options["start"], 0) if "start" in options else None
            fingerprint = bytes.fromhex(route["url_route"]["kwargs"]["fingerprint"])
            async with watching(fingerprint) as watch:
                await (self._send_status(watch) if start is None else self._send_log(watch, start))
        except Refusal as refusal:
            await self.send(wire.encode(Problem(refusal.rule, refusal.detail)).decode())
            await self.close(4000 + STATUSES.get(refusal.rule, 409))
        except (DatabaseError, InterfaceError):
            await self.close(TRY_AGAIN_LATER)
        except (OSError, RuntimeError):
            # The other side has gone, or has stalled; the server's pings end the connection.
            return
        finally:
            Feed.connections -= 1

    async def _send_log(self, watch: Watch, cursor: int) -> None:
        while True:
            changed = watch.changed
            text, count = await watch.update(cursor)
            await self._deliver(text)
            cursor += count
            if count < limits.ENTRIES_PER_PAGE and cursor >= watch.head.size:
                await changed.wait()
                await asyncio.sleep(-time.monotonic() % BEAT_SECONDS)

    async def _send_status(self, watch: Watch) -> None:
        """Without entries and without the beat: talliers use this to learn that there is work."""
        sent = None
        while True:
            changed, progress = watch.changed, (watch.head.size, watch.head.sealed)
            if progress != sent or watch.withdrawn:
                await self._deliver((await watch.update(None))[0])
                sent = progress
            await changed.wait()

    async def _deliver(self, text: str) -> None:
        async with asyncio.timeout(STALLED_SECONDS):
            await self.send(text)
