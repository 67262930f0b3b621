"""Requests that are served together get what they would have got one after the other."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from django.core.management import call_command
from django.db import OperationalError

from ace import wire
from ace.entries import Remove
from ace.errors import Refusal
from ace.voting import draft_ballot
from bulletin import ballots, clerk, limits, log, models
from bulletin.api.batching import LARGEST_BATCH, Batcher
from bulletin.draft import Draft, Posting
from portal.authority import administrator_signer
from tests.board.support import ASH, BIRCH, contents, rows, signed, submission

pytestmark = pytest.mark.stack


def posting(request):
    return Posting(wire.parse(request.entry.encode()), request.envelopes, request.signature)


def append(election, postings):
    """Each posting's position, or the rule that refuses it."""
    outcomes = clerk.post_all(election.fingerprint, postings)
    return [each.rule if isinstance(each, Refusal) else each for each in outcomes]


def test_a_refusal_or_a_repeat_leaves_the_rest_of_its_batch_alone(new_election):
    election = new_election()
    first, rival, second = (posting(submission(election, i)) for i in (1, 1, 2))
    forged = replace(second, signature=first.signature)
    size = election.state.size
    batch = [first, rival, forged, replace(first, envelopes=()), second]
    assert append(election, batch) == [size, "stale", "signature", size, size + 1]

    before = contents(election)
    call_command("rebuild", election.fingerprint.hex())
    assert contents(election) == before
    election.turn()
    assert [election.board.voter(i).latest.stage for i in (1, 2)] == ["ready", "ready"]


def test_a_batch_is_judged_again_when_another_process_gets_in_first(new_election, monkeypatch):
    election = new_election()
    winner, loser, twice, other = (posting(submission(election, i)) for i in (1, 1, 2, 3))
    size = election.state.size

    def overtaken(*arguments):
        monkeypatch.undo()
        draft = Draft(*arguments)
        assert append(election, [winner, twice]) == [size, size + 1]
        return draft

    monkeypatch.setattr(log, "Draft", overtaken)
    assert append(election, [loser, twice, other]) == ["stale", size + 1, size + 2]
    assert election.report().election.size == size + 3


def test_the_rate_of_attempts_holds_within_one_batch(new_election):
    election, most = new_election(), limits.ATTEMPTS_PER_MINUTE
    drafts = [draft_ballot(election.charter, 1, 1, n + 1, (1, 2, 3), ASH) for n in range(most + 1)]
    size = election.state.size
    batch = [posting(submission(election, 1, draft)) for draft in drafts]
    assert append(election, batch) == [*range(size, size + most), "rate"]


def test_a_tallier_that_departs_within_a_batch_is_left_no_envelope(new_election):
    election = new_election(threshold=2)
    removal = signed(election, administrator_signer(), Remove(1, 3))
    append(election, [posting(submission(election, 1)), posting(removal)])
    assert sorted(rows(election, models.Envelope).values_list("recipient", flat=True)) == [1, 2]


def test_voters_at_every_stage_are_shown_together_what_each_is_shown_alone(new_election):
    election = new_election(voters=6)
    election.vote({1: ASH, 2: BIRCH})
    election.audit(3, ASH)
    election.prepare(election.voter(4), ASH)
    election.voter(5).submit(ASH)
    *found, unknown = ballots.look_at(election.fingerprint, range(1, 8))
    assert found == [election.board.voter(i) for i in range(1, 7)]
    assert [len(each.latest.entries) for each in found[:5]] == [2, 2, 8, 3, 0]
    assert unknown.rule == "unknown-voter"


def test_a_crowd_is_answered_in_batches_whoever_leaves_or_fails():
    batches = []

    async def serve(board, numbers):
        batches.append((board, len(numbers)))
        if board == b"broken":
            raise OperationalError
        return [Refusal("stale", "one is refused") if n == 1 else -n for n in numbers]

    async def crowd():
        batcher = Batcher(serve)
        requests = [(b"broken", 0), *((b"sound", n) for n in range(LARGEST_BATCH + 2))]
        tasks = [asyncio.create_task(batcher(*each)) for each in requests]
        await asyncio.sleep(0)
        tasks[1].cancel()
        return await asyncio.gather(*tasks, return_exceptions=True)

    # Playwright may keep a loop running in the main thread.
    with ThreadPoolExecutor(1) as thread:
        answers = thread.submit(asyncio.run, crowd()).result()
    assert list(map(type, answers[:3])) == [OperationalError, asyncio.CancelledError, Refusal]
    assert answers[3:] == [-n for n in range(2, LARGEST_BATCH + 2)]
    assert batches == [(b"broken", 1), (b"sound", LARGEST_BATCH), (b"sound", 2)]
