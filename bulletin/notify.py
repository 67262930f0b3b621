"""Tells every web process, through the channel layer, that a board has changed.

A notice carries nothing and may be lost: listeners read the database, and also poll it.
"""

import asyncio
import logging
from functools import partial

from asgiref.sync import async_to_sync
from channels.layers import InMemoryChannelLayer, get_channel_layer
from django.db import transaction

logger = logging.getLogger(__name__)

SEND_SECONDS = 2

# The layer's queues and connections belong to the web server's loop, where there is one.
_server_loop: asyncio.AbstractEventLoop | None = None
_unsent: set[bytes] = set()


def use_running_loop() -> None:
    global _server_loop
    _server_loop = asyncio.get_running_loop()


def group_of(fingerprint: bytes) -> str:
    return f"board.{fingerprint.hex()}"


def announce(fingerprint: bytes) -> None:
    """Nobody hears of a change before it is committed."""
    transaction.on_commit(partial(_dispatch, fingerprint))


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
            await layer.group_send(group_of(fingerprint), {"type": "board.changed"})
    except Exception as error:
        logger.info("the channel layer lost a notice: %r", error)
