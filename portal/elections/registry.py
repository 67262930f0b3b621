"""Changes to the roll while voting is open.

Each one puts its entry on the board, stores the code and queues the mail in one transaction, so
no crash can leave a key without its code, or a code without its key.
"""

import secrets
from collections.abc import Sequence

from django.db import transaction

from ace.entries import Add, Credential, Rekey
from ace.errors import require
from ace.links import VotingLink
from bulletin import reading
from portal import authority
from portal.accounts.throttle import HOUR, Throttle
from portal.elections import bulk, invitations, progress, vault
from portal.elections.models import Election, Upload, Voter
from portal.mail.models import Mail

LOST_CODES = Throttle("lost code", 3, HOUR)


def require_own_codes(election: Election) -> None:
    detail = "the registrar holds this election's codes, and does this with `ace registrar`"
    require(not election.has_registrar, "registrar", detail)
    require(progress.is_voting(election), "phase", "voting has closed")


@transaction.atomic
def add_late(upload: Upload, rows: Sequence[tuple[str, str, int]]) -> None:
    """Rows are (address, name, weight). An address that is already listed stays as it is."""
    election = upload.election
    bulk.insert_voters(upload, rows)
    voters = list(upload.voters.filter(pseudonym=None))
    if not voters:
        return
    secrets.SystemRandom().shuffle(voters)
    keys = [Credential(vault.give_code(each, election.board), each.weight) for each in voters]
    authority.act(election.board, Add, tuple(keys))
    first = reading.status(election.board).election.voters - len(voters) + 1
    for pseudonym, voter in enumerate(voters, first):
        voter.pseudonym, voter.status = pseudonym, invitations.first_status(election)
        voter.save()
    if election.delivery == Election.Delivery.MAIL:
        bulk.queue_mail(Mail.Kind.INVITATION, (voter.pk for voter in voters))


@transaction.atomic
def replace_code(voter: Voter, *, by_letter: bool = False) -> None:
    board = voter.election.board
    authority.act(board, Rekey, voter.pseudonym, vault.give_code(voter, board))
    voter.replaced = True
    invitations.deliver(voter, by_letter=by_letter)


def send_again(voter: Voter, *, email: str, by_letter: bool) -> None:
    """A code that never left is sent as it is. One that may have left gives way to a new one."""
    never_left = voter.status == Voter.Status.FAILED
    unchanged = voter.status == Voter.Status.QUEUED and voter.email == email and not by_letter
    voter.email = email
    if never_left or unchanged:
        invitations.deliver(voter, by_letter=by_letter)
    else:
        replace_code(voter, by_letter=by_letter)


@transaction.atomic
def strike_off(voter: Voter) -> None:
    authority.act(voter.election.board, Rekey, voter.pseudonym, None)
    invitations.void(voter)


@transaction.atomic
def report_lost(election: Election, email: str) -> None:
    """Anyone can ask this for any address, so it changes no key and tells the caller nothing."""
    if not LOST_CODES.allows(election.pk, email):
        return
    for voter in election.voters.filter(email=email).exclude(key=None):
        if voter.status == Voter.Status.QUEUED:
            voter.mail_set.update(urgent=True)
        else:
            Mail.objects.create(kind=Mail.Kind.LOST_CODE, voter=voter, urgent=True)


@transaction.atomic
def redeem(election: Election, token: str) -> VotingLink:
    voter = invitations.holder_of(election.locked(), token)
    require(voter, "link", "the link is incomplete, used or expired")
    assert voter is not None
    replace_code(voter)
    return vault.voting_link(voter)
