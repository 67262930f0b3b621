"""The links that voters hold. All that is private stands in the fragment, which no server sees."""

import re
from dataclasses import dataclass, field

from ace.algebra import pack
from ace.errors import Refusal

_PORTAL = r"(?P<portal>https?://[^#?\s]+?)"
_ELECTION = r"(?P<election>[0-9a-f]{64})"
_VOTER = r"(?P<voter>[1-9][0-9]{0,6})"
_VOTING = re.compile(rf"{_PORTAL}/vote/#{_ELECTION}\.{_VOTER}\.(?P<code>[0-9A-Za-z-]+)")
_CHECK = re.compile(
    rf"{_PORTAL}/check/#{_ELECTION}\.{_VOTER}"
    r"(?:\.(?P<attempt>[1-9][0-9]{0,14})\.(?P<votes>[0-9]{1,3}(?:-[0-9]{1,3})*)"
    r"\.(?P<randomness>[0-9a-f]{64}))?"
)
_BOARD = re.compile(rf"{_PORTAL}(?:/api/v1)?/elections/{_ELECTION}(?:[/#?]\S*)?")


@dataclass(frozen=True)
class BoardLink:
    portal: str
    fingerprint: bytes

    def __str__(self) -> str:
        return f"{self.portal}/elections/{self.fingerprint.hex()}/"

    @property
    def api(self) -> str:
        return f"{self.portal}/api/v1/elections/{self.fingerprint.hex()}"


@dataclass(frozen=True)
class CheckLink(BoardLink):
    """Asks whether a voter's ballot is counted, and under which code."""

    voter: int

    def __str__(self) -> str:
        return f"{self.portal}/check/#{self.fingerprint.hex()}.{self.voter}"


@dataclass(frozen=True)
class AuditLink(CheckLink):
    """Opens an audited attempt."""

    attempt: int
    votes: tuple[int, ...] = field(repr=False)
    randomness: int = field(repr=False)

    def __str__(self) -> str:
        votes = "-".join(map(str, self.votes))
        return f"{super().__str__()}.{self.attempt}.{votes}.{pack([self.randomness]).hex()}"


@dataclass(frozen=True)
class VotingLink(CheckLink):
    code: str = field(repr=False)

    def __str__(self) -> str:
        return f"{self.portal}/vote/#{self.fingerprint.hex()}.{self.voter}.{self.code}"


def read_link(text: str) -> BoardLink:
    text = text.strip()
    found = _VOTING.fullmatch(text) or _CHECK.fullmatch(text) or _BOARD.fullmatch(text)
    if found is None:
        raise Refusal("link", "this is not a whole link to an ACE election")
    part = found.groupdict()
    board = part["portal"], bytes.fromhex(part["election"])
    if part.get("code"):
        return VotingLink(*board, int(part["voter"]), part["code"])
    if part.get("attempt"):
        votes = tuple(map(int, part["votes"].split("-")))
        randomness = int(part["randomness"], 16)
        return AuditLink(*board, int(part["voter"]), int(part["attempt"]), votes, randomness)
    return CheckLink(*board, int(part["voter"])) if part.get("voter") else BoardLink(*board)
