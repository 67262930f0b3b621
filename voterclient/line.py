"""HTTP between a voter or an observer and a portal."""

import ssl
import time
from collections.abc import Iterator
from functools import cache
from typing import Protocol

import httpx

from ace.errors import Unreachable

LONGEST_WAIT_SECONDS = 20
ANSWER_SECONDS = LONGEST_WAIT_SECONDS + 40


class Line(Protocol):
    """A connection to a portal. A voter waits only on its line."""

    def exchange(self, url: str, content: bytes | None) -> tuple[int, bytes]:
        """GET, or POST the content. Return the status and the body, or raise `Unreachable`."""

    def pause(self, seconds: float) -> None: ...

    def close(self) -> None: ...


class WebLine:
    def __init__(self) -> None:
        self._http = httpx.Client(verify=_tls(), timeout=ANSWER_SECONDS)

    def exchange(self, url: str, content: bytes | None) -> tuple[int, bytes]:
        try:
            response = self._http.request("POST" if content else "GET", url, content=content)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            portal, _, _ = url.partition("/api/")
            raise Unreachable(f"no answer from {portal}: {error}") from None
        return response.status_code, response.content

    def pause(self, seconds: float) -> None:
        time.sleep(seconds)

    def close(self) -> None:
        self._http.close()


def download(url: str) -> Iterator[bytes]:
    try:
        with httpx.stream("GET", url, verify=_tls(), timeout=60, follow_redirects=True) as response:
            if not response.is_success:
                raise Unreachable(f"{url} answered {response.status_code}")
            yield from response.iter_bytes()
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise Unreachable(f"cannot download {url}: {error}") from None


@cache
def _tls() -> ssl.SSLContext:
    return httpx.create_ssl_context()
