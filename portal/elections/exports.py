"""Spreadsheets of the voters and of the result."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ace.errors import Refusal
from ace.outcomes import Outcome, describe
from ace.questions import Question
from bulletin import reading
from portal.elections.models import Election, Voter
from portal.elections.wording import REVEALS, rule_of

Row = Sequence[str | int | None]
# Spreadsheets also take the full-width forms for the start of a formula.
_FORMULA = tuple("=+-@＝＋－＠")


@dataclass(frozen=True)
class Standing:
    option: str
    verdict: str
    place: int | None
    count: int | None


@dataclass(frozen=True)
class Result:
    """One question's outcome, with only what its rule reveals."""

    question: Question
    standings: list[Standing]
    passed: bool | None
    rule: str
    reveals: str

    @property
    def is_tied(self) -> bool:
        return any(standing.verdict == "Tied" for standing in self.standings)


def results_of(election: Election) -> list[Result]:
    outcomes = reading.status(election.board).election.outcomes if election.fingerprint else None
    if outcomes is None:
        raise Refusal("phase", "there is no result")
    return list(map(result_of, reading.charter(election.board).manifest.questions, outcomes))


def result_of(question: Question, outcome: Outcome) -> Result:
    told = describe(question, outcome)
    verdicts = dict.fromkeys(told["elected"], "Elected") | dict.fromkeys(told["tied"], "Tied")
    counts, places = told.get("counts", {}), dict[str, int]()
    for tier in told.get("ranking", []):
        places |= dict.fromkeys(tier, len(places) + 1)
    standings = [
        Standing(name, verdicts.get(name, "Not elected"), places.get(name), counts.get(name))
        for name in (option.name for option in question.options)
    ]
    if "passed" not in told:
        order = ["Elected", "Tied", "Not elected"]
        standings.sort(key=lambda s: (order.index(s.verdict), s.place or 0, -(s.count or 0)))
    return Result(
        question, standings, told.get("passed"), rule_of(question), REVEALS[question.reveal]
    )


def result_rows(election: Election) -> Iterator[Row]:
    yield "Question", "Option", "Outcome", "Place", "Count", "Election fingerprint"
    for result in results_of(election):
        motion = {True: "Motion passed", False: "Motion failed", None: None}[result.passed]
        for each in result.standings:
            outcome = motion or each.verdict
            yield (
                result.question.title,
                each.option,
                outcome,
                each.place,
                each.count,
                election.fingerprint,
            )


def voter_rows(election: Election) -> Iterator[Row]:
    """Without pseudonyms, which would tie names to the public record."""
    yield "Email", "Name", "Weight", "Invitation"
    labels = dict(Voter.Status.choices)
    listed = election.voters.order_by("email").values_list("email", "name", "weight", "status")
    for email, name, weight, status in listed.iterator():
        yield (
            email,
            name,
            weight,
            "With the registrar" if election.has_registrar else str(labels[status]),
        )


def as_csv(rows: Iterable[Row]) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. Quoted, whatever separator it assumes."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: str | int | None) -> str | int | None:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA) else cell
