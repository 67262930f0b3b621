"""Tells every web process, through the channel layer, that a board has changed.

A notice only names the board, and may be lost: listeners read the database, and also poll it.
"""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from asgiref.sync import async_to_sync
from channels.layers import InMemoryChannelLayer, get_channel_layer
from django.db import transaction

logger = logging.getLogger(__name__)

GROUP = "boards"
SEND_SECONDS = 2
RETRY_SECONDS = 1
# Channel layers forget a group's members after a day.
RESUBSCRIBE_SECONDS = 3600

# The layer's queues and connections belong to the web server's loop, where there is one.
_server_loop: asyncio.AbstractEventLoop | None = None
_unsent: set[bytes] = set()


def use_running_loop() -> None:
    global _server_loop
    _server_loop = asyncio.get_running_loop()


def announce(fingerprint: bytes) -> None:
    """Nobody hears of a change before it is committed."""
    transaction.on_commit(partial(_dispatch, fingerprint))


async def listen(on_notice: Callable[[bytes], object]) -> None:
    """Hear of every board, for as long as the process lasts.

    Redis's layer leaks a subscription that is cancelled half made, so requests make none.
    """
    layer = get_channel_layer()
    assert layer is not None
    while True:
        try:
            channel = await layer.new_channel()
            try:
                async with asyncio.timeout(RESUBSCRIBE_SECONDS):
                    await layer.group_add(GROUP, channel)
                    while True:
                        on_notice((await layer.receive(channel))["board"])
            finally:
                # An error here must not take the place of a cancellation.
                with suppress(Exception):
                    await layer.group_discard(GROUP, channel)
        except Exception as error:
            logger.info("subscribing to the channel layer again: %r", error)
            await asyncio.sleep(RETRY_SECONDS)


def _dispatch(fingerprint: bytes) -> None:
    if _server_loop is not None and _server_loop.is_running():
        if fingerprint not in _unsent:
            _unsent.add(fingerprint)
            asyncio.run_coroutine_threadsafe(_send(fingerprint), _server_loop)
    elif not isinstance(get_channel_layer(), InMemoryChannelLayer):
        async_to_sync(_send)(fingerprint)


async def _send(fingerprint: bytes) -> None:
    _unsent.discard(fingerprint)
    layer = get_channel_layer()
    assert layer is not None
    try:
        async with asyncio.timeout(SEND_SECONDS):
            await layer.group_send(GROUP, {"type": "board.changed", "board": fingerprint})
    except Exception as error:
        logger.info("the channel layer lost a notice: %r", error)
