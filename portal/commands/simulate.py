"""Rehearse an election: cast a PrefLib file's ballots on a throw-away portal, and tally them.

With DATABASE_URL and REDIS_URL set, the rehearsal runs on those servers, in databases of its own.
"""

import signal
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from tqdm import tqdm

from ace import limits, wire
from ace.charter import check_ballot
from ace.entries import CloseEarly
from ace.errors import Refusal, Unreachable
from ace.questions import Option, Question
from portal.commands.errors import CommandError
from portal.commands.verify import report_lines, verify
from portal.rehearsal.crowd import cast_all
from portal.rehearsal.preflib import METHODS, PreflibError, Profile, read_profile
from portal.rehearsal.stage import Stage, staged
from portal.terminal import say
from voterclient.board import Board
from voterclient.voter import AttemptFailed, TalliersSilent

BAD_INPUT = 2


def positive(text: str) -> int:
    if (value := int(text)) < 1:
        raise ValueError
    return value


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("ballots", type=Path, metavar="BALLOTS", help="a .soc, .soi, .toc, .toi or .cat file")
    add("--method", choices=list(METHODS), default="plurality")
    add("--reveal", choices=["winners", "ranking", "counts"], default="winners")
    add("--seats", type=positive, default=1, metavar="N")
    add("--talliers", type=positive, default=3, metavar="N")
    add("--threshold", type=positive, metavar="T", help="default: all talliers")
    add("--limit", type=positive, metavar="N", help="cast only the file's first N ballots")
    add("--record", type=Path, metavar="FILE", help="keep the record")


def run(arguments: Namespace) -> int:
    talliers, threshold = arguments.talliers, arguments.threshold or arguments.talliers
    if not 2 <= threshold <= talliers <= limits.TALLIERS:
        raise CommandError(f"2 ≤ threshold ≤ talliers ≤ {limits.TALLIERS} must hold", BAD_INPUT)
    try:
        question, ballots = _election(read_profile(arguments.ballots), arguments)
        if arguments.record:
            arguments.record.open("ab").close()
    except (PreflibError, Refusal, OSError) as error:
        raise CommandError(str(error), BAD_INPUT) from None

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    say(f"Starting a portal and {talliers} talliers, of whom {threshold} are needed to tally")
    with staged(talliers) as stage:
        record = arguments.record or stage.data / "record.jsonl"
        try:
            _rehearse(stage, question, ballots, talliers, threshold, record)
        except (Refusal, Unreachable, AttemptFailed, TalliersSilent) as error:
            raise CommandError(f"the rehearsal failed: {error}") from None
        say(*report_lines(verify(str(record))))
    return 0


def _election(profile: Profile, arguments: Namespace) -> tuple[Question, list[list[int]]]:
    method, to_votes = METHODS[arguments.method]
    count = len(profile.alternatives)
    question = Question(
        title=profile.title,
        options=tuple(map(Option, profile.alternatives)),
        method=method(count),
        blank=arguments.method == "plurality",
        seats=arguments.seats,
        reveal=arguments.reveal,
    )
    check_ballot((wire.decode(wire.encode(question), Question),))
    return question, [to_votes(each, count) for each in profile.preferences[: arguments.limit]]


def _rehearse(
    stage: Stage,
    question: Question,
    ballots: list[list[int]],
    talliers: int,
    threshold: int,
    record: Path,
) -> None:
    links = stage.open_election(
        len(ballots), talliers, title=question.title, questions=(question,), threshold=threshold
    )
    board = Board(links[0])
    say(f"Board: {board.link}")
    began = time.monotonic()
    for _ in tqdm(
        cast_all(links, ballots), "Counted", len(ballots), unit=" ballots", mininterval=1
    ):
        pass
    closed = time.monotonic()
    stage.act(board.link.fingerprint, CloseEarly)
    stage.wait(board.link.fingerprint, lambda election: election.is_over, "the result")
    say(f"Voting took {closed - began:.1f} s, and the tally {time.monotonic() - closed:.1f} s")
    with record.open("wb") as file:
        file.writelines(board.record())
