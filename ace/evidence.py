"""Who is at fault, given the private messages of an attempt that a tallier shows.

A tallier runs this on its own evidence before it disputes, so an honest one is never evicted.
"""

from collections.abc import Iterable, Sequence

from ace import proof
from ace.acceptance import Opens
from ace.algebra import combine, generators, h, point
from ace.ballot import Ballot
from ace.charter import Charter
from ace.claims import Claim, Equation, Examiner
from ace.entries import Exhibit
from ace.fields import VOTER
from ace.messages import Answer, Link, Offer, WellFormed, authorship, linked
from ace.sharing import interpolate_points
from ace.state import Attempt, Ruling


class VotersProof(Claim, frozen=True):
    """The ballot as the voter made it, before any blinding, is sound."""

    ballot: Ballot
    commitments: tuple[bytes, ...]
    offer: bytes
    answer: bytes

    def equations(self) -> Iterable[Equation]:
        ballot, statement = self.ballot, self.ballot.charter.statement
        c = dict(zip(ballot.active, self.commitments, strict=True))
        announcement, P, Q = Offer.decode(self.offer, statement)
        response, z = Answer.decode(self.answer, statement)
        x, f = ballot.challenge(), response.f
        for j in ballot.beyond_F:
            yield Equation("polynomial", point(c[j]), interpolate_points(c, ballot.F, j))
        V = interpolate_points(c, ballot.F)
        yield from proof.conditions(statement, V, announcement, x, response)
        for k, w_k in enumerate(generators("w", statement.bits)):
            yield Equation("bit", x * point(P[k]) + point(Q[k]), combine([f[k]], [w_k]) + z[k] * h)


def find_fault(
    examiner: Examiner,
    charter: Charter,
    attempt: Attempt,
    accuser: int,
    exhibits: Sequence[Exhibit],
) -> Ruling:
    no_fault = Ruling(accuser, "false-accusation")
    shown = {(exhibit.kind, exhibit.sender): exhibit.payload for exhibit in exhibits}
    if len(shown) < len(exhibits):
        return no_fault
    for exhibit in exhibits:
        senders = attempt.active if exhibit.kind == "handover" else (VOTER,)
        if exhibit.sender not in senders:
            return no_fault
        if not examiner.holds(authorship(charter, attempt, accuser, exhibit)):
            return no_fault

    for exhibit in exhibits:
        if not examiner.holds(WellFormed(charter, exhibit.kind, exhibit.payload)):
            return Ruling(exhibit.sender, "malformed-message")

    commitment, share = shown.get(("commitment", VOTER)), shown.get(("share", VOTER))
    if commitment and share and not examiner.holds(Opens(commitment, share, charter.options)):
        return Ruling(VOTER, "wrong-share")

    if attempt.stage != "cast":
        return no_fault
    links = {j: shown["handover", j] for j in attempt.active if ("handover", j) in shown}
    for j, link in links.items():
        if not examiner.holds(linked(charter, attempt, j, link)):
            return Ruling(j, "wrong-handover")

    offer, answer = shown.get(("announcement", VOTER)), shown.get(("response", VOTER))
    if offer and answer and len(links) == len(attempt.active):
        commitments = tuple(Link.decode(link).commitment for link in links.values())
        if not examiner.holds(VotersProof(Ballot.of(charter, attempt), commitments, offer, answer)):
            return Ruling(VOTER, "invalid-ballot")
    return no_fault
