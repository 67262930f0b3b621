"""One election's board as a voter or an observer reaches it, over the public API."""

import ssl
import time
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Protocol, TypeVar

import httpx

from ace import api, wire
from ace.charter import Charter, read_charter
from ace.errors import Unreachable
from ace.links import BoardLink

T = TypeVar("T")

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


@cache
def _tls() -> ssl.SSLContext:
    return httpx.create_ssl_context()


class Board:
    """Every request is safe to repeat, and is repeated for up to `patience` seconds."""

    def __init__(self, link: BoardLink, patience: float = 20, line: Line | None = None) -> None:
        self.link = BoardLink(link.portal, link.fingerprint)
        self._patience = patience
        self.line = line or WebLine()

    def close(self) -> None:
        self.line.close()

    @cached_property
    def charter(self) -> Charter:
        line = self._call("/manifest", api.Logged).line
        return read_charter(line.encode(), self.link.fingerprint)

    def status(self) -> api.Status:
        return self._call("", api.Status)

    def page(self, start: int) -> api.Page:
        return self._call(f"/log?start={start}", api.Page)

    def post(self, post: api.Post) -> int:
        return self._call("/entries", api.Posted, post).position

    def lookup(self, key: bytes) -> api.VoterView:
        return self._call("/voters/lookup", api.VoterView, api.Lookup(key))

    def voter(self, pseudonym: int, wait: int = 0) -> api.VoterView:
        """With `wait`, the answer comes once the talliers have done their part, or time is up."""
        return self._call(f"/voters/{pseudonym}?wait={wait}", api.VoterView)

    def attempt(self, pseudonym: int, number: int) -> api.AttemptView:
        return self._call(f"/voters/{pseudonym}/attempts/{number}", api.AttemptView)

    def record(self) -> Iterator[bytes]:
        return download(f"{self.link.api}/record")

    def _call(self, path: str, kind: type[T], body: object = None) -> T:
        deadline, pause = time.monotonic() + self._patience, 0.1
        url, content = self.link.api + path, None if body is None else wire.encode(body)
        while True:
            try:
                return api.read_reply(*self.line.exchange(url, content), kind)
            except Unreachable:
                if time.monotonic() + pause > deadline:
                    raise
            self.line.pause(pause)
            pause = min(2 * pause, 2)


def download(url: str) -> Iterator[bytes]:
    try:
        with httpx.stream("GET", url, verify=_tls(), timeout=60, follow_redirects=True) as response:
            if not response.is_success:
                raise Unreachable(f"{url} answered {response.status_code}")
            yield from response.iter_bytes()
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise Unreachable(f"cannot download {url}: {error}") from None
