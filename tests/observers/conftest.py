from contextlib import closing

import pytest

from ace.entries import Dispute, Refuse, Rekey
from ace.fields import VOTER
from ace.questions import Motion
from tests.observers.support import ARABIC, MARKUP, Cable, cast_only, post_as_tallier
from tests.support.election import LiveElection, question

QUESTIONS = (
    question(MARKUP, ARABIC, "Cedar", title=f"Which tree? {MARKUP}"),
    question("Yes", "No", "Abstain", title="A pond?", method=Motion(2, 3, True), reveal="passed"),
    question(title="Which hedge?", reveal="counts"),
    question(title="Which fence?", reveal="ranking"),
)
FIRST, SECOND, THIRD = [1, 0, 0], [0, 1, 0], [0, 0, 1]


@pytest.fixture(scope="session")
def finished(portal_url, tmp_path_factory):
    """A tie between awkward names, after a test, a refusal, an eviction and a revoked code."""
    election = LiveElection(
        portal_url,
        tmp_path_factory.mktemp("talliers"),
        voters=7,
        threshold=2,
        title=f"{ARABIC} {MARKUP}",
        description=f"</script>{MARKUP}",
        questions=QUESTIONS,
    )
    election.audit(1, FIRST * 4)
    election.audit(7, FIRST * 4)
    election.ballot_codes = election.vote(
        {1: FIRST * 4, 2: FIRST * 3 + THIRD, 3: SECOND + FIRST * 2 + THIRD, 4: SECOND * 3 + THIRD}
    )
    post_as_tallier(election, Refuse(2, 1, cast_only(election, 5, FIRST * 4), VOTER))
    post_as_tallier(election, Dispute(3, 1, cast_only(election, 6, FIRST * 4), ()))
    election.silent.add(3)
    election.act(Rekey, 7, None)
    election.finish()
    yield election
    election.dispose()


@pytest.fixture
def cable(portal_url):
    with closing(Cable(portal_url)) as made:
        yield made
