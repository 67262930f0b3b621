"""A tallier's proof that it can open each c̃_i of a batch.

Without it, the last tallier to blind could choose a c̃ that cancels the others' commitments.
"""

from collections.abc import Iterable, Sequence

from ace import hashing
from ace.algebra import Q, combine, commit, pack, point, random_scalars, unpack
from ace.charter import Charter
from ace.claims import Claim, Equation
from ace.entries import Accept, AcceptItem
from ace.group import Group


def _powers(
    fingerprint: bytes, tallier: int, round: int, items: Sequence[AcceptItem], D: bytes
) -> list[int]:
    """y, y², … y^N"""
    batch: list[hashing.Part] = []
    for item in items:
        batch += [item.voter, item.attempt, item.nonce, item.blinded]
    y = hashing.challenge("accept", fingerprint, round, tallier, *batch, D)
    powers = [y]
    for _ in items[1:]:
        powers.append(powers[-1] * y % Q)
    return powers


def prove_acceptance(
    group: Group,
    charter: Charter,
    tallier: int,
    round: int,
    items: Sequence[AcceptItem],
    openings: Sequence[Sequence[int]],
) -> Accept:
    """Opening i is (v_i, r_i + r̃_i). The mask (d, r_D) is drawn here, for this batch alone."""
    answers = random_scalars(charter.options + 1)
    D = group.encode(commit(answers[:-1], answers[-1]))
    powers = _powers(charter.fingerprint, tallier, round, items, D)
    for y_i, opening in zip(powers, openings, strict=True):
        answers = [answer + y_i * value for answer, value in zip(answers, opening, strict=True)]
    return Accept(tallier, round, tuple(items), D, pack(answers))


class Acceptance(Claim, frozen=True):
    charter: Charter
    entry: Accept

    def equations(self) -> Iterable[Equation]:
        entry, D = self.entry, self.entry.announcement
        *v, r = unpack(entry.response, self.charter.options + 1)
        powers = _powers(self.charter.fingerprint, entry.tallier, entry.round, entry.items, D)
        blinded = [item.blinded for item in entry.items]
        return [Equation("acceptance", point(D) + combine(powers, blinded), commit(v, r))]


class Opens(Claim, frozen=True):
    """The packed vector (v, r) opens the commitment: a voter's share, or a tallier's aggregate."""

    commitment: bytes
    opening: bytes
    options: int

    def equations(self) -> Iterable[Equation]:
        *v, r = unpack(self.opening, self.options + 1)
        return [Equation("share", point(self.commitment), commit(v, r))]
