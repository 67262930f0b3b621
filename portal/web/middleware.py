"""What browsers may do with our pages."""

from collections.abc import Callable
from typing import Any

from asgiref.sync import iscoroutinefunction
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils.decorators import sync_and_async_middleware

CONTENT_SECURITY_POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self' 'wasm-unsafe-eval'",
        # A worker's URL can carry no integrity hash, so workers start only from checked bytes.
        "worker-src blob:",
        "style-src 'self'",
        "img-src 'self' data:",
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    ]
)
HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Referrer-Policy": "no-referrer",
}


@sync_and_async_middleware
def browser_policy(get_response: Callable[[HttpRequest], Any]) -> Callable[[HttpRequest], Any]:
    """Written for both modes, since MiddlewareMixin costs every request two changes of thread."""

    def handle(request: HttpRequest) -> HttpResponseBase:
        return _with_headers(get_response(_with_origin(request)))

    async def handle_async(request: HttpRequest) -> HttpResponseBase:
        return _with_headers(await get_response(_with_origin(request)))

    return handle_async if iscoroutinefunction(get_response) else handle


def _with_headers(response: HttpResponseBase) -> HttpResponseBase:
    for name, value in HEADERS.items():
        response[name] = value
    return response


def _with_origin(request: HttpRequest) -> HttpRequest:
    """Under no-referrer our own forms say `Origin: null`, which Django's CSRF check refuses.

    Sec-Fetch-Site, which no page can set, tells them from another site's. Browsers omit it over
    plain http, where Django does not ask for an origin either. The token is checked in any case.
    """
    if request.META.get("HTTP_ORIGIN") == "null":
        site = request.META.get("HTTP_SEC_FETCH_SITE")
        is_plain_http = not request.is_secure() and settings.PUBLIC_URL.startswith("http://")
        if site == "same-origin" or (site is None and is_plain_http):
            request.META["HTTP_ORIGIN"] = settings.PUBLIC_URL
    return request
