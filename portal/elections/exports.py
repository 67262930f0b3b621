"""Spreadsheets of the voters and of the result."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from ace.errors import require
from bulletin.pages.results import Answer, ending_of
from bulletin.storage import Head, head_of
from portal.elections.models import Election, Voter

Row = Sequence[str | int | None]
# Spreadsheets also take the full-width forms for the start of a formula.
_FORMULA = tuple("=+-@＝＋－＠")


def finished_board(election: Election) -> Head:
    require(election.fingerprint, "phase", "there is no result")
    head = head_of(election.board)
    require(head.election.outcomes is not None, "phase", "there is no result")
    return head


def result_rows(election: Election) -> Iterator[Row]:
    yield "Question", "Option", "Outcome", "Place", "Count", "Election fingerprint"
    for answer in ending_of(finished_board(election)).answers:
        for row in rows_of(answer):
            yield answer.question.title, *row, election.fingerprint


def rows_of(answer: Answer) -> Iterator[Row]:
    motion = {True: "Motion passed", False: "Motion failed", None: None}[answer.passed]
    for line in answer.lines:
        verdict = motion or ("Elected" if line.elected else "Tied" if line.tied else "Not elected")
        yield line.name, verdict, line.place, line.count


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
