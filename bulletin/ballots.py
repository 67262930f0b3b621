"""The board's view of one voter and of their attempts."""

import msgspec

from ace.api import AttemptView, VoterView
from ace.errors import Refusal
from ace.state import Attempt, Voter, stage_of
from bulletin import reading
from bulletin.storage import Head, head_of, query, snapshot


def find_voter(fingerprint: bytes, pseudonym: int) -> tuple[Head, Voter]:
    head, voters = snapshot(fingerprint, [pseudonym])
    if pseudonym not in voters:
        raise Refusal("unknown-voter", "there is no such voter on the roll")
    return head, voters[pseudonym]


def voter_with_key(fingerprint: bytes, key: bytes) -> VoterView:
    """The voter who holds this key, or once did."""
    sql = "SELECT pseudonym FROM bulletin_voterkey WHERE board_id = %s AND key = %s"
    rows = query(sql, head_of(fingerprint).id, key)
    if not rows:
        raise Refusal("unknown-voter", "this voting code is not on the roll")
    return voter_view(rows[0][0], *find_voter(fingerprint, rows[0][0]))


def voter_view(pseudonym: int, head: Head, voter: Voter) -> VoterView:
    election = head.election
    return VoterView(
        voter=pseudonym,
        key=voter.key,
        weight=voter.weight,
        phase=election.phase,
        round=election.round,
        active=election.active,
        closes=election.closes,
        latest=attempt_view(head, voter.latest) if voter.latest else None,
        version=version(head, voter),
    )


def version(head: Head, voter: Voter) -> str:
    election, latest = head.election, voter.latest
    step = latest.trail[-1] if latest else 0
    sealed = bool(latest and _is_sealed(head, latest))
    return f"{election.phase}.{election.round}.{election.epoch}.{election.acts}.{step}.{sealed:d}"


def is_settled(head: Head, voter: Voter) -> bool:
    """No tallier owes the voter's latest attempt a step."""
    if (attempt := voter.latest) is None:
        return True
    match stage_of(head.election, attempt):
        case "blinding" | "cast":
            return False
        case "counted":
            return _is_sealed(head, attempt) or head.election.phase == "abandoned"
        case "audited":
            return not set(head.election.active) & set(attempt.active) - set(attempt.answered)
    return True


def attempt_numbered(fingerprint: bytes, voter: int, number: int) -> AttemptView:
    return _find_attempt(fingerprint, "voter = %s AND number = %s", voter, number)


def attempt_with_code(fingerprint: bytes, code: bytes) -> AttemptView:
    return _find_attempt(fingerprint, "code = %s", code)


def _find_attempt(fingerprint: bytes, condition: str, *values: int | bytes) -> AttemptView:
    sql = f"SELECT state FROM bulletin_attempt WHERE board_id = %s AND {condition}"
    rows = query(sql, head_of(fingerprint).id, *values)
    if not rows:
        raise Refusal("unknown-ballot", "the board has no such ballot")
    # The head is read after the attempt, so that it covers all of the attempt's entries.
    return attempt_view(head_of(fingerprint), msgspec.msgpack.decode(rows[0][0], type=Attempt))


def attempt_view(head: Head, attempt: Attempt) -> AttemptView:
    stage, trail = stage_of(head.election, attempt), attempt.trail
    blinds, decision = trail[1 : 1 + len(attempt.active)], 1 + len(attempt.active)
    entries, checkpoint, seal = [], None, None
    if stage == "ready":
        entries = reading.included(head, blinds, None)
    elif stage == "audited":
        entries, checkpoint = reading.included(head, trail, head.size), head.note()
    elif stage == "counted" and _is_sealed(head, attempt):
        entries, seal = reading.included(head, (trail[decision], trail[-1]), head.sealed), head.seal
    return AttemptView(
        *attempt.context.parts(),
        key=attempt.key,
        active=attempt.active,
        lead=attempt.lead,
        stage=stage,
        blinded=attempt.active if attempt.ballot else tuple(sorted(attempt.blinded)),
        answered=attempt.answered,
        ballot=attempt.ballot,
        entries=entries,
        checkpoint=checkpoint,
        seal=seal,
    )


def _is_sealed(head: Head, attempt: Attempt) -> bool:
    return attempt.stage == "counted" and head.sealed > attempt.trail[-1]
