"""The web application: pages, the API and the feed."""

import os
from typing import Any

from channels.routing import URLRouter
from django.core.asgi import get_asgi_application
from django.urls import re_path

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
pages = get_asgi_application()

from bulletin import limits, notify  # noqa: E402
from bulletin.api.feed import Feed  # noqa: E402
from bulletin.api.handler import ApiHandler  # noqa: E402
from bulletin.api.urls import ELECTION  # noqa: E402
from portal.body_limit import limit_body  # noqa: E402

# Room for the largest voter list, with the form around it.
PAGE_REQUEST_BYTES = 64 * 2**20


async def _refuse_websocket(scope: Any, receive: Any, send: Any) -> None:
    await send({"type": "websocket.close"})


_routes: Any = [
    re_path(rf"^api/v1/{ELECTION}/feed$", Feed.as_asgi()),  # type: ignore[arg-type]
    re_path(r"", _refuse_websocket),  # type: ignore[arg-type]
]
_websockets = URLRouter(_routes)
_api = limit_body(ApiHandler(), limits.REQUEST_BYTES)
_pages = limit_body(pages, PAGE_REQUEST_BYTES)


async def application(scope: Any, receive: Any, send: Any) -> None:
    notify.use_running_loop()
    if scope["type"] == "websocket":
        await _websockets(scope, receive, send)
    elif scope["type"] == "http":
        # A record is a long download, which only the full handler stops when its reader leaves.
        is_short = scope["path"].startswith("/api/v1/") and not scope["path"].endswith("/record")
        await (_api if is_short else _pages)(scope, receive, send)
