"""What still blocks a draft from opening, and what its administrator should know first."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db.models import Count, Max, Min, Sum
from django.template.defaultfilters import pluralize
from django.utils import timezone

from ace import limits
from ace.charter import check_ballot
from ace.errors import Refusal
from portal.elections import drafts
from portal.elections.models import Election, Upload
from portal.elections.wording import sentence

SENSIBLE_LEAST_BALLOTS = 5


@dataclass(frozen=True)
class Item:
    name: str
    page: str
    done: bool
    hint: str


@dataclass(frozen=True)
class Checklist:
    items: list[Item]
    warnings: list[str]

    @property
    def blockers(self) -> list[Item]:
        return [item for item in self.items if not item.done]


def check(election: Election) -> Checklist:
    roll = roll_figures(election)
    items = [
        Item("Questions", "questions", *_questions(election)),
        Item("Voters", "voters", *_voters(election, roll)),
        Item("Talliers", "talliers", *_talliers(election)),
        Item("Voting codes", "delivery", *_delivery(election)),
        Item("Opening and closing", "edit", *_schedule(election)),
        Item("Least number of ballots", "edit", *_least_ballots(election, roll["voters"])),
    ]
    return Checklist(items, list(_warnings(election, roll)))


def roll_figures(election: Election) -> dict[str, Any]:
    return election.voters.aggregate(
        voters=Count("pk"),
        total=Sum("weight", default=0),
        lightest=Min("weight"),
        heaviest=Max("weight"),
    )


def _questions(election: Election) -> tuple[bool, str]:
    questions = drafts.ballot(election)
    if not questions:
        return False, "Add at least one question."
    try:
        check_ballot(questions)
    except Refusal as refusal:
        return False, sentence(refusal.detail)
    return True, f"{len(questions)} question{pluralize(questions)}"


def _voters(election: Election, roll: dict[str, Any]) -> tuple[bool, str]:
    if election.uploads.exclude(state=Upload.State.IMPORTED).exists():
        return False, "A list is not imported yet. Finish or discard it."
    if not roll["voters"]:
        return False, "Upload or paste the list of voters."
    if roll["voters"] > limits.VOTERS or roll["total"] > limits.TOTAL_WEIGHT:
        most = f"{limits.VOTERS:,} voters and a total weight of {limits.TOTAL_WEIGHT:,}"
        return False, f"An election holds at most {most}."
    return True, f"{roll['voters']:,} voter{pluralize(roll['voters'])}"


def _talliers(election: Election) -> tuple[bool, str]:
    talliers = list(election.talliers.all())
    active = sum(not tallier.standby for tallier in talliers)
    if active < election.threshold:
        return False, f"At least {election.threshold} are needed. We recommend three."
    if absent := sum(not (tallier.hosted or tallier.keys) for tallier in talliers):
        return False, f"{absent} of {len(talliers)} {pluralize(absent, 'has,have')} not joined yet."
    return True, f"Any {election.threshold} of {active} can produce the result."


def _delivery(election: Election) -> tuple[bool, str]:
    if election.has_registrar and election.registrar_key is None:
        return False, "The registrar has not joined yet."
    return True, f"{election.get_delivery_display()}."


def _schedule(election: Election) -> tuple[bool, str]:
    if election.closes and election.closes <= timezone.now():
        return False, "The closing time has passed."
    opens = f"on {election.opens_text}" if election.opens else "when you open it"
    closes = f"on {election.closes_text}" if election.closes else "when you close it"
    return True, f"Opens {opens}, and closes {closes}."


def _least_ballots(election: Election, voters: int) -> tuple[bool, str]:
    least = election.least_ballots
    if 0 < voters < least:
        return False, f"A result needs {least:,} ballots, but the list holds only {voters:,}."
    return True, f"A result needs at least {least:,} ballot{pluralize(least)}."


def _warnings(election: Election, roll: dict[str, Any]) -> Iterator[str]:
    if roll["lightest"] != roll["heaviest"]:
        yield (
            "Unequal weights can give votes away. Weights are public, so the result or the counts "
            "may show how somebody with an unusual weight voted."
        )
    if election.talliers.filter(hosted=True).count() >= election.threshold:
        yield (
            "This portal hosts enough of the talliers that its operator could read the votes. "
            "The public page will say so."
        )
    if election.talliers.filter(standby=False).count() == election.threshold:
        yield "Every tallier is needed. If one fails for good, there may be no result."
    if election.least_ballots < min(SENSIBLE_LEAST_BALLOTS, roll["voters"]):
        yield (
            "A result from only a few ballots can show how each person voted. "
            f"We recommend a least number of {SENSIBLE_LEAST_BALLOTS}."
        )
    if 0 < roll["voters"] < 2 * election.least_ballots:
        yield (
            "The least number of ballots is more than half the list. If turnout is lower, or "
            "many codes are replaced, there will be no result."
        )
    if election.delivery == Election.Delivery.MAIL:
        if not settings.EMAIL_HOST:
            yield (
                f"No mail server is set up, so mail is saved in {settings.MAIL_FOLDER} "
                "instead of being sent."
            )
        elif (minutes := roll["voters"] // settings.MAIL_PER_MINUTE) >= 30:
            yield f"At this portal's rate, the invitations take about {minutes:,} minutes to send."
    if urlsplit(settings.PUBLIC_URL).hostname in ("127.0.0.1", "::1", "localhost"):
        yield (
            f"Links will point to {settings.PUBLIC_URL}, which works only on the portal's own "
            "computer. Its operator can change that with --url."
        )
