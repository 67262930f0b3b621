"""What the vectors ask of the Python. Each function's annotations say how to read its input."""

import json
from functools import cache
from typing import get_type_hints

import msgspec
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey

from ace import algebra, codes, hashing, inspection, links, signatures, wire
from ace.api import AttemptView
from ace.ballot import Ballot, BallotProof, lead_of
from ace.charter import check_ballot, read_charter
from ace.checkpoints import Seal, open_checkpoint, verify_seal
from ace.claims import Examiner
from ace.envelopes import Address, Occasion, unwrap
from ace.errors import Refusal
from ace.fields import VOTER
from ace.group import ARKWORKS
from ace.methods import ballot_bits, count_options
from ace.outcomes import Outcome, describe
from ace.proof import Masks
from ace.questions import Question
from ace.results import build_result
from ace.state import Context
from ace.voting import Draft

NO_ELECTION = bytes(32)


def frames(label: str, fingerprint: bytes, parts: list[int | str | tuple[bytes]]):
    framed = label, fingerprint, *(part[0] if isinstance(part, tuple) else part for part in parts)
    x = hashing.challenge(*framed)
    return [hashing.frame(*framed), hashing.digest(*framed), algebra.pack([x])]


def generators(label: str):
    return ARKWORKS.encode(algebra.combine([1], [label]))


def points(encoding: bytes):
    return ARKWORKS.encode(-2 * algebra.point(encoding))


def scalars(packed: bytes, count: int):
    return list(map(str, algebra.unpack(packed, count)))


def ed25519(key: bytes, message: bytes, signature: bytes):
    signatures.verify(key, message, signature)


def ballots(questions: tuple[Question, ...], votes: list[int]):
    digest = check_ballot(questions).digest(NO_ELECTION)
    return [digest, "".join(map(str, ballot_bits(questions, votes)))]


def results(question: Question, outcome: Outcome, weight: int):
    build = build_result([question], [outcome], weight, [0] * count_options([question]))
    return [build.statement().digest(NO_ELECTION), describe(question, outcome)]


def voting_codes(fingerprint: bytes, typed: str):
    return codes.voting_key(fingerprint, typed).public


def ballot_codes(typed: str):
    ballot = codes.read_ballot_code(typed)
    return [ballot, codes.ballot_code(ballot)]


def urls(text: str):
    link = links.read_link(text)
    return [type(link).__name__.removesuffix("Link").lower(), str(link)]


def entries(line: str | tuple[bytes]):
    entry = wire.parse(line[0] if isinstance(line, tuple) else line.encode())
    return hashing.digest("vector", NO_ELECTION, entry.message(NO_ELECTION), entry.signature)


@cache
def _charter(manifest):
    return read_charter(manifest.encode())


def manifests(manifest: str):
    return [_charter(manifest).fingerprint, _charter(manifest).statement_digest]


def checkpoints(manifest: str, note: str):
    return open_checkpoint(_charter(manifest), note)


def seals(manifest: str, seal: Seal):
    verify_seal(_charter(manifest), seal)


def proofs(
    manifest: str,
    context: Context,
    active: tuple[int, ...],
    blinded: tuple[bytes, ...],
    announcement: bytes,
    response: bytes,
    offsets: bytes,
):
    ballot = Ballot(_charter(manifest), context, active, blinded, announcement)
    Examiner().examine([BallotProof(ballot, response, offsets)])
    lead = lead_of(ballot.charter.fingerprint, context.round, context.voter, active)
    return [lead, ballot.digest()]


def drafts(manifest: str, saved: str, challenges: list[bytes]):
    """`saved` is in the booth's own format, which the Python voter does not need."""
    charter, draft = _charter(manifest), json.loads(saved)

    def read(text):
        packed = msgspec.convert(text, bytes)
        return algebra.unpack(packed, len(packed) // algebra.SCALAR_BYTES)

    *a, r_B, r_A, r_S = read(draft["masks"])
    restored = Draft(
        charter,
        msgspec.convert(draft["context"], Context),
        tuple(draft["active"]),
        read(draft["bits"]),
        *read(draft["randomness"]),
        dict(zip(draft["active"], map(read, draft["shares"]), strict=True)),
        Masks(a, r_B, r_A, r_S),
        read(draft["rho"]),
        read(draft["s"]),
    )
    answers = [restored.answer(int.from_bytes(x)).encode() for x in challenges]
    return [list(restored.to_submit().items()), answers]


def envelopes(
    manifest: str, context: Context, occasion: Occasion, to: int, key: bytes, data: bytes
):
    address, private = (
        Address(context, occasion, VOTER, to),
        X25519PrivateKey.from_private_bytes(key),
    )
    return unwrap(_charter(manifest), address, private, data, 1)


def audits(manifest: str, view: AttemptView, votes: list[int], randomness: bytes):
    return inspection.check_audit(_charter(manifest), view, votes, int.from_bytes(randomness))


def counted(manifest: str, view: AttemptView):
    return inspection.check_counted(_charter(manifest), view)


def run(name, arguments):
    """{"output": …} or {"rule": …}, from and to plain JSON."""
    operation = globals()[name]
    kinds = get_type_hints(operation)
    typed = {key: msgspec.convert(value, kinds[key]) for key, value in arguments.items()}
    try:
        return {"output": json.loads(wire.encode(operation(**typed)))}
    except Refusal as refusal:
        return {"rule": refusal.rule}
