"""Holds a voter's request open until there is news for that voter."""

import asyncio
from contextlib import suppress

from ace.api import VoterView
from ace.state import Voter
from bulletin import ballots, limits
from bulletin.api.batching import Batcher
from bulletin.storage import Head, unpack_voter
from bulletin.threads import read
from bulletin.watch import watching

look_at = Batcher[int, VoterView](lambda board, some: read(ballots.look_at, board, some))
_state_of = Batcher[int, tuple[Head, Voter]](
    lambda board, some: read(ballots.states_of, board, some)
)


async def wait_for_voter(
    fingerprint: bytes, pseudonym: int, seconds: int, seen_version: str | None
) -> VoterView:
    """Wait for a version other than the one seen or, given none, until the attempt is settled."""

    def is_news(head: Head, voter: Voter) -> bool:
        if seen_version is None:
            return ballots.is_settled(head, voter)
        return ballots.version(head, voter) != seen_version

    if seconds:
        async with watching(fingerprint) as watch:
            # Decided on arrival, so that a newcomer never displaces a request that already waits.
            has_room = watch.users <= limits.WAITING_REQUESTS
            with suppress(TimeoutError), watch.waiter(pseudonym) as waiter:
                async with asyncio.timeout(seconds):
                    head, voter = await _state_of(fingerprint, pseudonym)
                    while has_room and not is_news(head, voter):
                        await waiter.woken.wait()
                        waiter.woken.clear()
                        if watch.head.size >= head.size:
                            head = watch.head
                            voter = unpack_voter(waiter.state) if waiter.state else voter
    return await look_at(fingerprint, pseudonym)
