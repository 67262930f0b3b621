"""How an election ended, as the result pages and the export tell it."""

from dataclasses import dataclass
from typing import Any

from ace.fields import VOTER
from ace.outcomes import Outcome, describe
from ace.questions import Question
from bulletin.pages import wording
from bulletin.storage import Head


@dataclass(frozen=True)
class Line:
    """One option. Its place and its count are None unless the question reveals them."""

    name: str
    elected: bool
    tied: bool
    place: int | None
    count: int | None


@dataclass(frozen=True)
class Answer:
    question: Question
    lines: list[Line]
    passed: bool | None
    # What the tied options contend for.
    open_seats: int

    @property
    def rule(self) -> str:
        return wording.rule_of(self.question)

    @property
    def reveals(self) -> str:
        return str(wording.REVEALS[self.question.reveal])

    @property
    def highest_count(self) -> int:
        return max(1, *(line.count or 0 for line in self.lines))


@dataclass(frozen=True)
class Leaver:
    name: str
    evicted: bool
    why: str
    position: int


@dataclass(frozen=True)
class Ending:
    answers: list[Answer]
    failure: str
    leavers: list[Leaver]
    # How many cast but were not counted, by the tallier's name, or None for their own device.
    uncounted: list[tuple[str | None, int]]

    @property
    def uncounted_total(self) -> int:
        return sum(count for _, count in self.uncounted)

    @property
    def hides_counts(self) -> bool:
        return any(answer.question.reveal != "counts" for answer in self.answers)


def ending_of(head: Head) -> Ending:
    election, manifest = head.election, head.charter.manifest
    names = {j: tallier.name for j, tallier in enumerate(manifest.talliers, 1)}
    return Ending(
        answers=list(map(answer_to, manifest.questions, election.outcomes or ())),
        failure=str(wording.FAILURES[election.failure]) if election.failure else "",
        leavers=[
            Leaver(
                names[d.tallier], d.ground != "removed", str(wording.GROUNDS[d.ground]), d.position
            )
            for d in election.departures
        ],
        uncounted=[
            (None if party == VOTER else names[party], count)
            for party, count in sorted(election.uncounted.items())
        ],
    )


def script_data(head: Head) -> dict[str, Any]:
    """What the page claims, for the browser to hold against what it finds in the record."""
    election, questions = head.election, head.charter.manifest.questions
    described = list(map(describe, questions, election.outcomes or ()))
    return {
        "fingerprint": head.charter.fingerprint.hex(),
        "entries": election.size,
        "titles": [question.title for question in questions],
        "failures": wording.FAILURES,
        "finished": election.is_over,
        "claim": [election.counted, election.failure, described],
    }


def answer_to(question: Question, outcome: Outcome) -> Answer:
    told = describe(question, outcome)
    elected, tied, counts = told["elected"], told["tied"], told.get("counts", {})
    place_of: dict[str, int] = {}
    for tier in told.get("ranking", ()):
        place_of.update(dict.fromkeys(tier, 1 + len(place_of)))
    lines = [
        Line(name, name in elected, name in tied, place_of.get(name), counts.get(name))
        for name in (option.name for option in question.options)
    ]
    if "passed" in told:
        return Answer(question, lines, told["passed"], 0)
    lines.sort(
        key=lambda line: (not line.elected, not line.tied, line.place or 0, -(line.count or 0))
    )
    return Answer(question, lines, None, question.seats - len(elected))
