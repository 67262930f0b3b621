"""Mail to many voters at once. It holds no code, since the portal has forgotten them."""

from collections.abc import Container

from django.utils import timezone

from portal.elections import bulk, invitations
from portal.elections.models import Election
from portal.mail.models import Mail


def recipients(election: Election, voted: Container[int]) -> list[int]:
    """Those who hold a code, but whose pseudonym has no counted ballot in this round."""
    invited = election.voters.filter(status__in=invitations.DELIVERED)
    return [
        pk for pk, pseudonym in invited.values_list("pk", "pseudonym") if pseudonym not in voted
    ]


def send(election: Election, voters: list[int], round: int) -> None:
    kind = Mail.Kind.VOTE_AGAIN if round > election.round_announced else Mail.Kind.REMINDER
    # Nobody needs two of these in the queue.
    invitations.mail_of(election).filter(kind__in=[kind, Mail.Kind.REMINDER]).delete()
    bulk.queue_mail(kind, voters)
    election.reminded, election.round_announced = timezone.now(), round
    election.save()
