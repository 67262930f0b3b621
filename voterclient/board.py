"""One election's board as a voter or an observer reaches it, over the public API."""

import time
from collections.abc import Iterator
from functools import cached_property
from typing import TypeVar

from ace import api, wire
from ace.charter import Charter, read_charter
from ace.errors import Unreachable
from ace.links import BoardLink
from voterclient.line import Line, WebLine, download

T = TypeVar("T")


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
