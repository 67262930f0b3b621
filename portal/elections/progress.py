"""How far an election has got, as its administrators are shown it."""

import time
from dataclasses import dataclass

from django.conf import settings
from django.db.models import Count

from ace import state
from ace.api import Status
from ace.entries import Tallier
from bulletin import reading
from bulletin.pages.live import ONLINE_SECONDS
from bulletin.pages.wording import GROUNDS
from portal.elections import invitations
from portal.elections.models import Election, Voter
from portal.elections.wording import STATES


@dataclass(frozen=True)
class State:
    name: str
    label: str
    badge: str


@dataclass(frozen=True)
class Step:
    name: str
    done: int
    total: int


@dataclass(frozen=True)
class Seat:
    number: int
    tallier: Tallier
    active: bool
    designated: bool
    endorsed: bool
    online: bool
    behind: int
    standing: state.Standing
    departure: state.Departure | None

    @property
    def why_it_left(self) -> str:
        return str(GROUNDS[self.departure.ground]) if self.departure else ""


@dataclass(frozen=True)
class Post:
    """Where the invitations are. `folder` is set if mail is saved there instead of being sent."""

    delivered: int
    queued: int
    failed: int
    to_print: int
    problem: str
    folder: str

    @property
    def not_invited(self) -> int:
        return self.queued + self.failed + self.to_print


def state_of(election: Election) -> State:
    name = election.stage
    if name in (Election.Stage.OPENED, Election.Stage.OVER):
        name = reading.status(election.board).election.phase
    return State(name, *STATES[name])


def is_voting(election: Election) -> bool:
    board = reading.status(election.board).election
    return board.phase == "voting" and (board.closes is None or time.time() < board.closes)


def seats(election: Election) -> list[Seat]:
    status, manifest = reading.status(election.board), reading.charter(election.board).manifest
    return [_seat(status, number, tallier) for number, tallier in enumerate(manifest.talliers, 1)]


def _seat(status: Status, number: int, tallier: Tallier) -> Seat:
    board, presence = status.election, status.presence.get(number)
    return Seat(
        number=number,
        tallier=tallier,
        active=number in board.active,
        designated=number == board.designated,
        endorsed=number in board.endorsed,
        online=presence is not None and status.time - presence.seen <= ONLINE_SECONDS,
        behind=max(0, board.size - (presence.size if presence else 0)),
        standing=board.standing[number],
        departure=next((each for each in board.departures if each.tallier == number), None),
    )


def opening_of(election: Election) -> list[Step]:
    board, voters = reading.status(election.board).election, election.voters.count()
    talliers = election.talliers.count()
    endorsing = Step("Talliers who have endorsed the election", len(board.endorsed), talliers)
    if election.has_registrar:
        return [
            Step("Voters whom the registrar has put on the roll", board.voters, voters),
            endorsing,
        ]
    return [
        Step("Voting codes made", election.voters.exclude(pseudonym=None).count(), voters),
        Step("Voters on the public roll, without their names", board.voters, voters),
        endorsing,
    ]


def tally_of(election: Election, board: state.Election) -> list[Step]:
    released = sum(to == board.designated for _, to in board.released)
    return [
        Step("Last ballots finished", board.counted, board.counted + board.unfinished),
        Step("Talliers' sums handed in", min(released, election.threshold), election.threshold),
    ]


def outlook_without_one(election: Election, board: state.Election) -> str:
    """What removing an active tallier would lead to."""
    remaining = len(board.active) - 1
    if remaining >= election.threshold:
        return "goes-on"
    may_restart = board.phase != "frozen" and remaining + len(board.standbys) >= election.threshold
    return "new-round" if may_restart else "no-result"


def post_of(election: Election) -> Post:
    counts = dict(election.voters.values_list("status").annotate(Count("pk")).order_by())
    stuck = invitations.mail_of(election).exclude(problem="").values_list("problem", flat=True)
    return Post(
        delivered=sum(counts.get(status, 0) for status in invitations.DELIVERED),
        queued=counts.get(Voter.Status.QUEUED, 0),
        failed=counts.get(Voter.Status.FAILED, 0),
        to_print=counts.get(Voter.Status.TO_PRINT, 0),
        problem=stuck.order_by("-due").first() or "",
        folder="" if settings.EMAIL_HOST else str(settings.MAIL_FOLDER),
    )
