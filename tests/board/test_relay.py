"""Envelopes reach their own tallier, once, and nobody else."""

from base64 import b64encode

import pytest
from msgspec.structs import replace

from ace import api
from ace.entries import Remove
from ace.envelopes import largest_envelope
from bulletin import limits, models
from tests.board.support import (
    ASH,
    answer,
    contents,
    fetching,
    get,
    post,
    problem,
    rows,
    submission,
)

pytestmark = pytest.mark.stack


def inbox(election, j, start=0):
    fetched = answer(post(election, "/fetch", fetching(election, j, start)), api.Fetched)
    return [delivery.data for delivery in fetched.envelopes]


def waiting_for(election):
    return sorted(rows(election, models.Envelope).values_list("recipient", flat=True))


def test_the_first_envelopes_win_and_a_repeat_gets_the_same_answer(new_election):
    election = new_election()
    draft = election.voter(1).draft(ASH)
    first, again = (submission(election, 1, draft) for _ in range(2))
    assert first.envelopes != again.envelopes
    reply = post(election, "/entries", first)
    for repeat in (first, again, replace(again, envelopes=(), signature=bytes(64))):
        assert post(election, "/entries", repeat).content == reply.content
    for envelope in first.envelopes:
        assert inbox(election, envelope.to) == [envelope.data]


def test_no_public_route_shows_an_envelope_or_the_requests_signature(new_election):
    election = new_election()
    request = submission(election, 1)
    position = election.board.post(request)
    paths = "", "/log", f"/log/{position}", "/record", "/voters/1", "/voters/1/attempts/1"
    public = b"".join(get(election, path).raise_for_status().content for path in paths)
    for private in (request.signature, *(envelope.data for envelope in request.envelopes)):
        assert b64encode(private[:24]) not in public


def test_only_its_tallier_can_fetch_or_confirm_an_envelope(new_election):
    election = new_election()
    end = election.board.post(submission(election, 1)) + 1
    skew, own = 2 * limits.CLOCK_SKEW_SECONDS, fetching(election, 1, 0)
    for request, expected in (
        (fetching(election, 1, end, election.talliers[2].keyring.signer), (403, "signature")),
        (replace(own, start=end), (403, "signature")),
        (replace(own, tallier=2), (403, "signature")),
        (replace(own, tallier=4), (409, "tallier")),
        (fetching(election, 1, end, skew=-skew), (409, "clock")),
        (fetching(election, 1, end, skew=skew), (409, "clock")),
    ):
        assert problem(post(election, "/fetch", request)) == expected
    assert waiting_for(election) == [1, 2, 3]


def test_an_envelope_is_kept_until_its_tallier_confirms_it(new_election):
    election = new_election()
    first, second = (election.board.post(submission(election, i)) for i in (1, 2))
    both = inbox(election, 1, first)
    assert len(both) == 2
    assert inbox(election, 1, first) == both
    assert inbox(election, 1, second) == inbox(election, 1, 0) == both[1:]
    assert waiting_for(election) == [1, 2, 2, 3, 3]


def test_no_envelope_outlives_its_tallier_or_the_election(new_election):
    election = new_election(threshold=2)
    election.board.post(submission(election, 1))
    election.act(Remove, 3)
    assert waiting_for(election) == [1, 2]
    election.act(Remove, 2)
    assert (election.state.phase, waiting_for(election)) == ("abandoned", [])


def test_an_entry_is_taken_only_with_exactly_its_envelopes_as_its_author_signed_them(new_election):
    election = new_election()
    request, signer = submission(election, 1), election.voter(1).signer
    first, *others = request.envelopes

    def carrying(*envelopes):
        return api.sign_post(signer, election.fingerprint, request.entry.encode(), envelopes)

    before, overlong = contents(election), bytes(largest_envelope(election.charter) + 1)
    for changed, expected in (
        (replace(request, envelopes=(replace(first, data=b""), *others)), (403, "signature")),
        (carrying(*others), (409, "envelopes")),
        (carrying(first, *others, replace(first, to=4)), (409, "envelopes")),
        (carrying(first, *others, replace(first, data=b"")), (409, "envelopes")),
        (carrying(replace(first, voter=2), *others), (409, "envelopes")),
        (carrying(replace(first, data=overlong), *others), (413, "limit")),
    ):
        assert problem(post(election, "/entries", changed)) == expected
    assert contents(election) == before
    assert election.board.post(request) == election.state.size - 1


def test_a_seal_needs_a_true_share_from_every_tallier(new_election):
    election = new_election()
    proposal = election.board.status().proposal
    message = proposal.message(election.fingerprint)
    shares = {
        j: api.SealShare(j, proposal.size, tallier.keyring.seal_share(message))
        for j, tallier in election.talliers.items()
    }
    for share, expected in (
        (replace(shares[1], tallier=2), (403, "signature")),
        (replace(shares[1], tallier=4), (409, "inactive")),
        (replace(shares[1], size=1), (409, "stale")),
    ):
        assert problem(post(election, "/seal-shares", share)) == expected
    sealed = [post(election, "/seal-shares", shares[j]).json()["sealed"] for j in (1, 1, 2, 3)]
    assert sealed == [0, 0, 0, proposal.size]
    assert election.report().seal.size == proposal.size
