"""Long polls: a voter's request is held until there is news for that voter."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from ace import api
from ace.codes import ballot_code
from ace.entries import Rekey, Remove
from ace.inspection import check_counted
from ace.signatures import Signer
from bulletin import limits, watch
from tests.board.support import ASH, answer, get, post, problem
from tests.support.fixtures import wait_until

pytestmark = pytest.mark.stack

# Longer than the client waits, so that a request which is never woken fails its test.
FOR_EVER = 3600


@pytest.fixture
def hold(monkeypatch):
    """Starts a long poll, and returns its future once the board holds it."""
    monkeypatch.setattr(limits, "WAIT_SECONDS", FOR_EVER)

    def start(election, i, query=""):
        future = pool.submit(poll, election, i, query)
        wait_until(lambda: i in waiting_voters(election))
        return future

    with ThreadPoolExecutor(2) as pool:
        yield start


def waiting_voters(election):
    """Requests that other tests have left behind wait on other boards."""
    watches = [w for w in list(watch._watches.values()) if w.fingerprint == election.fingerprint]
    return [pseudonym for each in watches for pseudonym in list(each._waiters)]


def poll(election, i, query=""):
    return answer(get(election, f"/voters/{i}?wait={FOR_EVER}{query}"), api.VoterView)


def test_a_poll_returns_when_every_tallier_has_done_its_part(new_election, hold):
    election = new_election()
    voter = election.voter(1)
    assert poll(election, 1).latest is None
    draft = voter.submit(ASH)
    held = hold(election, 1)
    election.turn()
    assert held.result().latest.stage == "ready"

    prepared = voter.await_blinds(draft, ASH)
    voter.cast(prepared)
    held = hold(election, 1)
    election.settle()
    assert ballot_code(check_counted(election.charter, held.result().latest)) == prepared.code
    assert answer(get(election, f"/ballots/{prepared.code.lower()}"), api.AttemptView).voter == 1


def test_a_poll_for_a_change_returns_on_its_own_voters_next_step(new_election, hold):
    election = new_election()
    held = hold(election, 1, f"&until=changed&version={poll(election, 1).version}")
    election.voter(2).submit(ASH)
    election.voter(1).submit(ASH)
    assert held.result().latest.blinded == ()
    held = hold(election, 1, f"&until=changed&version={held.result().version}")
    election.turn(2)
    assert held.result().latest.blinded == (2,)


def test_a_poll_returns_when_a_talliers_removal_voids_the_attempt(new_election, hold):
    election = new_election(threshold=2)
    election.voter(1).submit(ASH)
    held = hold(election, 1)
    election.act(Remove, 3)
    assert (held.result().latest.stage, held.result().active) == ("void", (1, 2))


def test_a_poll_is_held_no_longer_than_the_board_allows(new_election, monkeypatch):
    election = new_election()
    election.voter(1).submit(ASH)
    monkeypatch.setattr(limits, "WAIT_SECONDS", 1)
    assert poll(election, 1).latest.stage == "blinding"
    assert problem(get(election, "/voters/4?wait=1")) == (404, "unknown-voter")


def test_polls_beyond_the_limit_are_answered_at_once(new_election, hold, monkeypatch):
    election = new_election()
    for i in (1, 2):
        election.voter(i).submit(ASH)
    monkeypatch.setattr(limits, "WAITING_REQUESTS", 1)
    held = hold(election, 1)
    assert poll(election, 2).latest.stage == "blinding"
    election.turn()
    assert held.result().latest.stage == "ready"


def test_a_replaced_code_is_told_from_a_wrong_one(new_election):
    election = new_election()
    old, new = election.voter(2).signer.public, Signer().public
    assert problem(post(election, "/voters/lookup", api.Lookup(new))) == (404, "unknown-voter")
    election.act(Rekey, 2, new)
    for key in (old, new):
        view = election.board.lookup(key)
        assert (view.voter, view.key) == (2, new)
