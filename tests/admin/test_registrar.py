"""Revoking a code. The office works here on the portal's own list, with the portal's key."""

import pytest

from ace.errors import Refusal, Unreachable
from portal.mail.models import Mail
from portal.registrar.office import Office
from tests.admin.support import addresses

FIRST, SECOND = addresses(2)
LATE = "late@example.org"


def test_only_a_listed_voter_who_has_not_cast_can_be_struck_off(draft):
    election = draft(voters=2).open()
    office = Office(election.row, election.board)
    election.vote_as(FIRST)
    for address, cause in ((FIRST, "has cast a ballot"), (LATE, "not on the list")):
        with pytest.raises(Refusal, match=cause):
            office.revoke(office.voter(address))
    office.revoke(office.voter(SECOND.upper()))
    assert (election.state.acts, election.state.revoked) == (1, 1)
    assert [mail.voter.email for mail in Mail.objects.all()] == [FIRST]


@pytest.mark.parametrize("arrived", [False, True])
def test_a_voter_whose_adding_broke_off_can_be_struck_off(draft, monkeypatch, arrived):
    election = draft(voters=1).open()
    office, post = Office(election.row, election.board), election.board.post

    def break_off(request):
        if arrived:
            post(request)
        raise Unreachable("no answer")

    with monkeypatch.context() as patch, pytest.raises(Unreachable):
        patch.setattr(election.board, "post", break_off)
        office.add([(LATE, "", 1)])
    office.revoke(office.voter(LATE))
    office.settle()
    assert (election.state.voters, election.state.revoked) == (2, 1)
    assert not Mail.objects.filter(voter__email=LATE).exists()
