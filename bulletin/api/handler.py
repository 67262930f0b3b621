"""Serves the API without the pages' middleware."""

import asyncio
from typing import Any

from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler
from django.core.handlers.exception import convert_exception_to_response
from django.http import HttpResponseBase

from ace.errors import Refusal
from bulletin.api.http import refuse


class ApiHandler(ASGIHandler):
    """The API has no session, language or thread of its own, which cost 2 ms a request."""

    def load_middleware(self, is_async: bool = False) -> None:
        handler: Any = self
        handler._view_middleware = handler._template_response_middleware = []
        handler._exception_middleware = []
        handler._middleware_chain = convert_exception_to_response(handler._get_response_async)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            body = await self.read_body(receive)
        except RequestAborted:
            return
        # The API reads no header, and Django raises on some malformed ones and on stray bytes.
        plain = {**scope, "headers": [], "query_string": scope["query_string"].decode("latin-1")}
        with body:
            response = await self._respond(self.request_class(plain, body))
        if response.streaming:
            await self._stream(response, receive, send)
        else:
            await self.send_response(response, send)

    async def _stream(self, response: HttpResponseBase, receive: Any, send: Any) -> None:
        """A long download stops when its reader leaves."""
        async with asyncio.TaskGroup() as tasks:
            sending = tasks.create_task(self.send_response(response, send))
            leaving = tasks.create_task(receive())
            sending.add_done_callback(lambda _: leaving.cancel())
            leaving.add_done_callback(lambda _: sending.cancel())

    async def _respond(self, request: Any) -> HttpResponseBase:
        """Django's own version hands each 4xx to a thread, only to log it."""
        request.urlconf = "bulletin.api.urls"
        try:
            response: HttpResponseBase = await self._middleware_chain(request)  # type: ignore[attr-defined]
        except asyncio.CancelledError:
            # The server is stopping, and does not sit out the requests that wait for news.
            return refuse(Refusal("unavailable", "the portal is stopping"))
        return response
