"""Making, copying and arranging drafts."""

from collections.abc import Iterable

import msgspec
from django.db import transaction
from django.db.models import Max
from django.utils import translation
from django.utils.translation import gettext, gettext_noop

from ace import limits, questions
from ace.errors import require
from portal.accounts.models import Administrator
from portal.elections import bulk
from portal.elections.models import Election, Question, Tallier, Upload, Voter
from portal.mail.models import Mail

MOTION_ANSWERS = (gettext_noop("Yes"), gettext_noop("No"), gettext_noop("Abstain"))
RECOMMENDED_TALLIERS = 3
_COPIED = (
    "description", "contact", "language", "listed", "time_zone",
    "threshold", "least_ballots", "delivery",
)  # fmt: skip


def ballot(election: Election) -> tuple[questions.Question, ...]:
    """The questions as they go into the manifest, with a motion's answers in its language."""
    with translation.override(election.language):
        answers = tuple(questions.Option(gettext(answer)) for answer in MOTION_ANSWERS)
    return tuple(
        msgspec.structs.replace(each, options=answers)
        if isinstance(each.method, questions.Motion)
        else each
        for each in (question.content for question in election.questions.all())
    )


def add_question(election: Election, content: questions.Question) -> None:
    last = election.questions.aggregate(last=Max("position", default=0))["last"]
    election.questions.create(position=last + 1, data=msgspec.to_builtins(content))


def move_up(question: Question) -> None:
    above = question.election.questions.filter(position__lt=question.position).last()
    if above:
        above.position, question.position = question.position, above.position
        Question.objects.bulk_update([above, question], ["position"])


def talliers_to_host(election: Election) -> int:
    """As many as make up the recommended number, or one beyond it."""
    return max(1, RECOMMENDED_TALLIERS - election.talliers.filter(standby=False).count())


def host_talliers(election: Election) -> None:
    names = {tallier.name for tallier in election.talliers.all()}
    wanted = talliers_to_host(election)
    detail = f"an election has at most {limits.TALLIERS} talliers"
    require(len(names) + wanted <= limits.TALLIERS, "limit", detail)
    candidates = (f"Hosted tallier {number}" for number in range(1, limits.TALLIERS + 1))
    for name in [name for name in candidates if name not in names][:wanted]:
        election.talliers.create(name=name, hosted=True)


def designated(election: Election) -> int:
    """The row of the tallier who will see the counts: as chosen, else the first one not hosted."""
    active = election.talliers.filter(standby=False).order_by("-designated", "hosted", "pk")
    return active.values_list("pk", flat=True).first() or 0


def appoint(election: Election, email: str) -> None:
    account = Administrator.objects.with_address(email)
    if not election.administrators.contains(account):
        election.administrators.add(account)
        Mail.objects.create(kind=Mail.Kind.APPOINTMENT, account=account, urgent=True)


@transaction.atomic
def copy(source: Election, title: str, *, with_voters: bool) -> Election:
    """Times, keys and codes are never copied: talliers and the registrar are invited afresh."""
    settings = {field: getattr(source, field) for field in _COPIED}
    election = Election.objects.create(title=title[: limits.NAME_CHARACTERS], **settings)
    election.administrators.set(source.administrators.all())
    for question in source.questions.all():
        add_question(election, question.content)
    for tallier in source.talliers.values("name", "hosted", "standby", "designated"):
        Tallier.objects.create(election=election, **tallier)
    if with_voters:
        kept = source.voters.exclude(status=Voter.Status.REVOKED).order_by("pk")
        list_voters(
            election, "Copied from another election", kept.values_list("email", "name", "weight")
        )
    return election


def list_voters(election: Election, origin: str, rows: Iterable[tuple[str, str, int]]) -> None:
    """Add (address, name, weight) rows that are known to be good, as one import."""
    upload = election.uploads.create(state=Upload.State.IMPORTED, file_name=origin)
    bulk.insert_voters(upload, rows)
