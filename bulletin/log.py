"""Appends to the log what the judge accepts."""

import time
from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction

from ace import entries, signatures, wire
from ace.api import post_bytes
from ace.charter import read_charter
from ace.claims import Examiner
from ace.envelopes import Envelope
from ace.errors import Refusal, require
from ace.judge import Verdict, first_state, judge, voters_named
from ace.merkle import Frontier, leaf_hash
from ace.state import Voter
from bulletin import limits, relay, sealing, storage
from bulletin.keys import board_signer
from bulletin.models import Board, Seat
from bulletin.notify import announce
from bulletin.storage import Head, pack, query

_ONLY_BEFORE_CLOSING = (
    entries.Submit | entries.Decision | entries.Extend | entries.Add | entries.Rekey
)


@transaction.atomic
def create_board(manifest_line: bytes, *, listed: bool = True) -> bytes:
    """Start a log with its manifest, and return the election's fingerprint."""
    charter = read_charter(manifest_line)
    manifest, election = charter.manifest, first_state(charter)
    require(manifest.board == board_signer().public, "manifest", "it names another board's key")
    # PostgreSQL's text cannot hold a null character.
    title = manifest.title.replace("\0", "\ufffd")
    board = Board.objects.create(
        fingerprint=charter.fingerprint.hex(), title=title, listed=listed, size=0
    )
    Seat.objects.bulk_create(
        Seat(board=board, number=j, key=tallier.keys.signing.hex())
        for j, tallier in enumerate(manifest.talliers, 1)
    )
    head = Head(board.pk, charter, election, b"", None, None)
    _write(head, Frontier(), wire.parse(manifest_line), Verdict(election))
    return charter.fingerprint


def append(
    fingerprint: bytes,
    line: bytes,
    envelopes: Sequence[Envelope] = (),
    post_signature: bytes | None = None,
) -> tuple[int, Head]:
    """Return the entry's position, which for a repeat is its first, and the head after it.

    Only the portal's own entries come without the signature on their request.
    """
    entry, examiner = wire.parse(line), Examiner()
    named = voters_named(entry.body)
    head, voters = storage.snapshot(fingerprint, named)
    if (first := _position_of(head, line)) is not None:
        return first, head
    verdict = judge(head.charter, head.election, voters, entry, examiner)
    if post_signature is not None:
        signatures.verify(verdict.author, post_bytes(fingerprint, line, envelopes), post_signature)

    with transaction.atomic():
        moved = storage.lock(head.id) != head.size
        head, voters = storage.snapshot(fingerprint, named)
        if moved:
            if (first := _position_of(head, line)) is not None:
                return first, head
            # The examiner remembers the proofs, so this costs only the rules of state.
            verdict = judge(head.charter, head.election, voters, entry, examiner)
        _check_clock(head, entry.body)
        relay.store(head, entry.body, verdict, envelopes)
        return head.size, _write(head, head.frontier(), entry, verdict, voters)


def _position_of(head: Head, line: bytes) -> int | None:
    sql = "SELECT position FROM bulletin_entry WHERE board_id = %s AND leaf = %s"
    rows = query(sql, head.id, leaf_hash(line))
    return int(rows[0][0]) if rows else None


def _check_clock(head: Head, body: entries.Body) -> None:
    """The rules that need the time, which the judge does not have."""
    now, closes = time.time(), head.election.closes
    if isinstance(body, _ONLY_BEFORE_CLOSING) and closes is not None and now >= closes:
        raise Refusal("phase", "voting has closed")
    if isinstance(body, entries.Submit) and body.attempt > limits.ATTEMPTS_PER_MINUTE:
        [(began,)] = query(
            "SELECT began FROM bulletin_attempt WHERE board_id = %s AND voter = %s AND number = %s",
            *(head.id, body.voter, body.attempt - limits.ATTEMPTS_PER_MINUTE),
        )
        detail = f"a voter may start {limits.ATTEMPTS_PER_MINUTE} attempts a minute; wait a little"
        require(now - began >= 60, "rate", detail)


def _write(
    head: Head,
    frontier: Frontier,
    entry: wire.UnverifiedEntry,
    verdict: Verdict,
    voters: dict[int, Voter] | None = None,
) -> Head:
    now, election, position = int(time.time()), verdict.election, frontier.size
    subtrees = frontier.append(leaf_hash(entry.line))
    query(
        "INSERT INTO bulletin_entry"
        " (board_id, position, kind, line, leaf, subtrees, time, ruling, counted)"
        " VALUES (%s, %s, %s, %s, %s, %s, %s, %s, %s)",
        *(head.id, position, entries.kind_of(entry.body), entry.line.decode()),
        *(subtrees[0], b"".join(subtrees), now, verdict.ruling and pack(verdict.ruling)),
        election.counted,
    )
    storage.project(head.id, voters or {}, verdict, now)
    head = replace(head, election=election, peaks=frontier.encode())
    head = replace(head, proposal=sealing.proposal_for(head))
    query(
        "UPDATE bulletin_board SET size = %s, frontier = %s, state = %s, phase = %s, proposal = %s"
        " WHERE id = %s",
        *(head.size, head.peaks, pack(election), election.phase),
        *(head.proposal and pack(head.proposal), head.id),
    )
    announce(head.charter.fingerprint)
    return head
