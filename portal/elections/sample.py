"""The election of `ace demo`."""

import secrets
import time

from django.conf import settings
from django.db import transaction

from ace.questions import Choose, Motion, Option, Question
from portal.accounts.models import Administrator
from portal.elections import drafts, opening, vault
from portal.elections.models import Election

ADMINISTRATOR = "demo@example.org"
VOTERS = 20
LINKS = 5
QUESTIONS = (
    Question(
        title="Which tree should we plant by the gate?",
        options=(
            Option("Apple", "Blossom in spring, and fruit for everyone."),
            Option("Lime", "Shade in summer, and food for the bees."),
            Option("Rowan", "Stays small, and keeps its berries into winter."),
        ),
        method=Choose(1, 1),
        blank=True,
    ),
    Question(
        title="Should we build a pond?",
        description="This needs at least two thirds of the yes and no votes.",
        options=tuple(map(Option, drafts.MOTION_ANSWERS)),
        method=Motion(2, 3, at_least=True),
        reveal="passed",
    ),
)


def introduce() -> list[str]:
    """Open a fresh sample election, and say how to take part. Needs a running portal."""
    password = secrets.token_urlsafe(12)
    election = _begin(password)
    while election.stage == Election.Stage.OPENING:
        time.sleep(0.1)
        election.refresh_from_db()
    links = [f"  {vault.voting_link(voter)}" for voter in election.voters.order_by("pk")[:LINKS]]
    return [
        f"“{election.title}” is open.",
        "",
        "Vote; each link is one voter, and the administrator can print letters for more:",
        *links,
        "",
        "Watch the board:",
        f"  {election.board_url}",
        "",
        "Close the election and see the result, as its administrator:",
        f"  {settings.PUBLIC_URL}{election.get_absolute_url()}",
        f"  E-mail address: {ADMINISTRATOR}",
        f"  Password: {password}",
    ]


@transaction.atomic
def _begin(password: str) -> Election:
    account = Administrator.objects.with_address(ADMINISTRATOR)
    account.set_password(password)
    account.save()
    election = account.elections.create(
        title="Community garden ballot",
        description="A sample election. The result will show what won, but not the counts.",
        listed=True,
        least_ballots=1,
        # Letters keep their codes at hand until they are printed.
        delivery=Election.Delivery.LETTERS,
    )
    for question in QUESTIONS:
        drafts.add_question(election, question)
    plots = ((f"plot{n:02}@example.org", f"Plot {n:02}", 1) for n in range(1, VOTERS + 1))
    drafts.list_voters(election, "Sample list", plots)
    drafts.host_talliers(election)
    opening.begin(election)
    return election
