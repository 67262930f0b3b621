"""One reader per board and web process, shared by all feeds and waiting voters."""

import asyncio
import logging
from collections import deque
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import islice

from channels.layers import get_channel_layer

from ace import wire
from ace.api import Logged, Status, Update
from bulletin import limits, notify, reading, threads
from bulletin.storage import Head, head_of, query

logger = logging.getLogger(__name__)

POLL_SECONDS = 1.0
SHORTEST_GAP_SECONDS = 0.02
# Channel layers forget a group's members after a day.
RESUBSCRIBE_SECONDS = 3600


@dataclass(eq=False)
class Waiter:
    """Woken when its voter changes, with the new packed state, or when the election moves on."""

    woken: asyncio.Event = field(default_factory=asyncio.Event)
    state: bytes | None = None


@dataclass(frozen=True)
class _News:
    head: Head
    status: Status
    entries: list[Logged]
    voters: list[tuple[int, bytes]]


def _read_news(fingerprint: bytes, since: int | None) -> _News:
    head = head_of(fingerprint)
    if since is None or since == head.size:
        return _News(head, reading.status_of(head), [], [])
    sql = "SELECT pseudonym, state FROM bulletin_voter WHERE board_id = %s AND changed >= %s"
    voters = query(sql, head.id, since) if head.election.phase != "setup" else []
    return _News(head, reading.status_of(head), reading.entries(head, since), voters)


def _milestones(head: Head) -> tuple[object, ...]:
    election = head.election
    return head.sealed, election.phase, election.round, election.epoch, election.acts


class Watch:
    def __init__(self, fingerprint: bytes, first: _News) -> None:
        self.fingerprint = fingerprint
        self.head, self.status = first.head, first.status
        # Set and replaced whenever the status changes.
        self.changed = asyncio.Event()
        self.users = 0
        self._recent: deque[Logged] = deque(maxlen=limits.ENTRIES_PER_PAGE)
        self._updates: dict[int | None, tuple[str, int]] = {}
        self._waiters: dict[int, set[Waiter]] = {}
        self._noticed = asyncio.Event()
        self._tasks = [asyncio.create_task(self._listen()), asyncio.create_task(self._refresh())]

    def stop(self) -> None:
        for task in self._tasks:
            task.cancel()

    @contextmanager
    def waiter(self, pseudonym: int) -> Iterator[Waiter]:
        waiter, others = Waiter(), self._waiters.setdefault(pseudonym, set())
        others.add(waiter)
        try:
            yield waiter
        finally:
            others.remove(waiter)
            if not others:
                del self._waiters[pseudonym]

    async def update(self, start: int | None) -> tuple[str, int]:
        """The feed's message from `start` on (or without entries), and how many it holds."""
        if start in self._updates:
            return self._updates[start]
        updates, status = self._updates, self.status
        if start is None or start >= self.head.size:
            entries = []
        elif self._recent and self._recent[0].position <= start <= self._recent[-1].position:
            entries = list(islice(self._recent, start - self._recent[0].position, None))
        else:
            entries = await threads.read(reading.entries, self.head, start)
            return wire.encode(Update(entries, status)).decode(), len(entries)
        updates[start] = wire.encode(Update(entries, status)).decode(), len(entries)
        return updates[start]

    async def _listen(self) -> None:
        layer, group = get_channel_layer(), notify.group_of(self.fingerprint)
        assert layer is not None
        while True:
            try:
                channel = await layer.new_channel()
                try:
                    async with asyncio.timeout(RESUBSCRIBE_SECONDS):
                        await layer.group_add(group, channel)
                        self._noticed.set()
                        while True:
                            await layer.receive(channel)
                            self._noticed.set()
                finally:
                    await layer.group_discard(group, channel)
            except Exception as error:
                logger.info("subscribing to the channel layer again: %r", error)
                await asyncio.sleep(POLL_SECONDS)

    async def _refresh(self) -> None:
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(POLL_SECONDS):
                    await self._noticed.wait()
            self._noticed.clear()
            try:
                self._take(await threads.read(_read_news, self.fingerprint, self.head.size))
            except Exception as error:
                logger.warning("cannot read election %s: %r", self.fingerprint.hex(), error)
            await asyncio.sleep(SHORTEST_GAP_SECONDS)

    def _take(self, news: _News) -> None:
        old = self.head
        if news.head == old and news.status.presence == self.status.presence:
            return
        self.head, self.status, self._updates = news.head, news.status, {}
        if self._recent and self._recent[-1].position + 1 != old.size:
            self._recent.clear()
        self._recent.extend(news.entries)
        for pseudonym, state in news.voters:
            for waiter in self._waiters.get(pseudonym, ()):
                waiter.state = state
                waiter.woken.set()
        if _milestones(old) != _milestones(news.head):
            for waiters in self._waiters.values():
                for waiter in waiters:
                    waiter.woken.set()
        changed, self.changed = self.changed, asyncio.Event()
        changed.set()


_watches: dict[tuple[asyncio.AbstractEventLoop, bytes], Watch] = {}


@asynccontextmanager
async def watching(fingerprint: bytes) -> AsyncIterator[Watch]:
    key = asyncio.get_running_loop(), fingerprint
    if key not in _watches:
        first = await threads.read(_read_news, fingerprint, None)
        if key not in _watches:
            _watches[key] = Watch(fingerprint, first)
    watch = _watches[key]
    watch.users += 1
    try:
        yield watch
    finally:
        watch.users -= 1
        if not watch.users:
            _watches.pop(key).stop()
