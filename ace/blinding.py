"""How talliers re-randomise a ballot, so that nothing public depends on what the voter knows.

Each tallier adds r̃_j·h to its c_j. The lead also shifts the voter's proof by masks (δ, β, α, σ).
"""

from collections.abc import Mapping

from ace.algebra import Q, combine, commit, commit_bits, h, pack, point
from ace.ballot import Ballot, BallotProof
from ace.group import Group
from ace.messages import Answer, Offer
from ace.proof import Announcement, Masks, Response
from ace.sharing import interpolate
from ace.statement import Statement, apply


def blind(group: Group, commitment: bytes, blinding: int) -> bytes:
    return group.encode(point(commitment) + blinding * h)


def blind_announcement(
    group: Group, statement: Statement, offer: Offer, masks: Masks
) -> Announcement:
    B, A, S, m = offer.announcement
    δ, β, α, σ = masks
    minus_2δ = [-2 * δ_k for δ_k in δ]
    B_shift = commit_bits([0] * len(δ), δ, β) + combine(minus_2δ, offer.P)
    A_shift = commit_bits(δ, [-δ_k * δ_k for δ_k in δ], α) + combine(minus_2δ, offer.Q)
    return Announcement(
        B=group.encode(point(B) + B_shift),
        A=group.encode(point(A) + A_shift),
        S=group.encode(point(S) + commit(apply(statement.L, δ), σ)),
        m=[(m_i + shift) % Q for m_i, shift in zip(m, apply(statement.M, δ), strict=True)],
    )


def finish_proof(
    ballot: Ballot, answer: Answer, masks: Masks, blindings: Mapping[int, int]
) -> BallotProof:
    """The public proof, which holds if the voter's own does and every r̃_j is right."""
    (f, z, z_V), z_k = answer
    δ, β, α, σ = masks
    x = ballot.challenge()
    response = Response(
        f=[f_k + δ_k for f_k, δ_k in zip(f, δ, strict=True)],
        z=z + x * β + α - 2 * sum(δ_k * each for δ_k, each in zip(δ, z_k, strict=True)),
        z_V=z_V + σ + x * interpolate(blindings, ballot.F),
    )
    e = [blindings[j] - interpolate(blindings, ballot.F, j) for j in ballot.beyond_F]
    return BallotProof(ballot, response.encode(), pack(e))
