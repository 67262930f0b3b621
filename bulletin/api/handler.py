"""Serves the API's short requests without the pages' middleware."""

from typing import Any

from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler
from django.core.handlers.exception import convert_exception_to_response
from django.http import HttpResponseBase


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
        with body:
            request, refusal = self.create_request(scope, body)
            response = await self._respond(request) if request else refusal
            assert response is not None
            await self.send_response(response, send)

    async def _respond(self, request: Any) -> HttpResponseBase:
        """Django's own version hands each 4xx to a thread, only to log it."""
        request.urlconf = "bulletin.api.urls"
        response: HttpResponseBase = await self._middleware_chain(request)  # type: ignore[attr-defined]
        return response
