"""Many voters at once, each going through the API as a booth would."""

import sys
import threading
from collections.abc import Iterator, Sequence
from queue import Empty, SimpleQueue
from typing import TypeVar

from ace.links import VotingLink
from voterclient.board import Board
from voterclient.voter import Voter

T = TypeVar("T")

AT_ONCE = 400
AUDIT_EVERY = 20
PATIENCE_SECONDS = 600


class _BoardInTurns(Board):
    """Its voter computes only in its turn, and gives that up while it waits for the portal.

    Otherwise hundreds of threads hand the interpreter round at every random number they draw.
    """

    def __init__(self, link: VotingLink, turn: threading.Lock) -> None:
        super().__init__(link, PATIENCE_SECONDS)
        self._turn = turn

    def _call(self, path: str, kind: type[T], body: object = None) -> T:
        self._turn.release()
        try:
            return super()._call(path, kind, body)
        finally:
            self._turn.acquire()


def cast_all(
    links: Sequence[VotingLink], ballots: Sequence[Sequence[int]], at_once: int = AT_ONCE
) -> Iterator[str]:
    """Yield each ballot's code as its voter finds it counted. Every twentieth audits first."""
    charter, turn = Board(links[0], PATIENCE_SECONDS).charter, threading.Lock()
    waiting: SimpleQueue[tuple[VotingLink, Sequence[int]]] = SimpleQueue()
    counted: SimpleQueue[str | Exception] = SimpleQueue()
    for pair in zip(links, ballots, strict=True):
        waiting.put(pair)

    def booth() -> None:
        board = _BoardInTurns(links[0], turn)
        board.charter = charter
        try:
            while True:
                with turn:
                    counted.put(_vote(board, *waiting.get_nowait()))
        except Empty:
            board.close()
        except Exception as error:
            counted.put(error)

    # A thread that waits for the interpreter wakes this often, and hundreds of them are waiting.
    sys.setswitchinterval(1.0)
    # Daemon threads, so that Ctrl-C need not wait for voters who are waiting for talliers.
    for _ in range(min(at_once, len(links))):
        threading.Thread(target=booth, daemon=True).start()
    for _ in links:
        if isinstance(result := counted.get(), Exception):
            raise result
        yield result


def _vote(board: Board, link: VotingLink, votes: Sequence[int]) -> str:
    decisions = iter([link.voter % AUDIT_EVERY == 1])
    voter = Voter(board, link.code, link.voter, PATIENCE_SECONDS)
    return voter.vote(votes, wants_audit=lambda prepared: next(decisions, False))
