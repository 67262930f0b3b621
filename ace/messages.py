"""The private messages of an attempt. Each is signed for that attempt and its recipient alone."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from ace import signatures
from ace.algebra import POINT_BYTES, SCALAR_BYTES, h, pack, point, split_points, unpack
from ace.charter import Charter
from ace.claims import Claim, Equation, Points, Signature
from ace.entries import Exhibit, MessageKind
from ace.errors import require
from ace.fields import VOTER
from ace.hashing import frame
from ace.proof import Announcement, Response
from ace.signatures import SIGNATURE_BYTES, Signer
from ace.state import Attempt, Context
from ace.statement import Statement


class Offer(NamedTuple):
    """The `announcement` message: the proof's announcement and, per bit, P_k and Q_k."""

    announcement: Announcement
    P: list[bytes]
    Q: list[bytes]

    def encode(self) -> bytes:
        return b"".join([*self.P, *self.Q, self.announcement.encode()])

    @classmethod
    def decode(cls, data: bytes, statement: Statement) -> Self:
        P, rest = split_points(data, statement.bits)
        Q, rest = split_points(rest, statement.bits)
        return cls(Announcement.decode(rest, statement), P, Q)


class Answer(NamedTuple):
    """The `response` message: the proof's response and, per bit, z_k."""

    response: Response
    z_k: list[int]

    def encode(self) -> bytes:
        return pack(self.z_k) + self.response.encode()

    @classmethod
    def decode(cls, data: bytes, statement: Statement) -> Self:
        split = statement.bits * SCALAR_BYTES
        return cls(Response.decode(data[split:], statement), unpack(data[:split], statement.bits))


class Link(NamedTuple):
    """What links c_j to c̃_j: the content of an `opening` and of a `handover`."""

    commitment: bytes
    blinding: int
    voter_signature: bytes

    def encode(self) -> bytes:
        return self.commitment + pack([self.blinding]) + self.voter_signature

    @classmethod
    def decode(cls, data: bytes) -> Self:
        (commitment,), rest = split_points(data, 1)
        (blinding,) = unpack(rest[:-SIGNATURE_BYTES], 1)
        return cls(commitment, blinding, rest[-SIGNATURE_BYTES:])


def signed_bytes(
    fingerprint: bytes, context: Context, kind: str, sender: int, recipient: int, payload: bytes
) -> bytes:
    return frame(kind, fingerprint, *context.parts(), sender, recipient, payload)


def sign_message(
    signer: Signer,
    fingerprint: bytes,
    context: Context,
    kind: MessageKind,
    sender: int,
    recipient: int,
    payload: bytes,
) -> Exhibit:
    message = signed_bytes(fingerprint, context, kind, sender, recipient, payload)
    return Exhibit(kind, sender, payload, signer.sign(message))


def authorship(charter: Charter, attempt: Attempt, recipient: int, shown: Exhibit) -> Signature:
    """The claim that the sender signed this message, for this attempt and recipient."""
    kind, sender = shown.kind, shown.sender
    key = attempt.key if sender == VOTER else charter.keys(sender).signing
    message = signed_bytes(
        charter.fingerprint, attempt.context, kind, sender, recipient, shown.payload
    )
    return Signature(key, message, shown.signature)


class WellFormed(Claim, frozen=True):
    """A message's payload decodes."""

    charter: Charter
    kind: MessageKind
    payload: bytes

    def equations(self) -> Iterable[Equation]:
        payload, statement = self.payload, self.charter.statement
        points: list[bytes] = []
        match self.kind:
            case "commitment":
                require(len(payload) == POINT_BYTES, "length", "a point has the wrong length")
                points = [payload]
            case "announcement":
                (B, A, S, _), P, Q = Offer.decode(payload, statement)
                points = [B, A, S, *P, *Q]
            case "share":
                unpack(payload, self.charter.options + 1)
            case "response":
                Answer.decode(payload, statement)
            case "handover":
                points = [Link.decode(payload).commitment]
        return Points(tuple(points)).equations()


class Linked(Claim, frozen=True):
    """c̃_j = c_j + r̃_j·h, for a c_j that the voter signed."""

    fingerprint: bytes
    context: Context
    voter_key: bytes
    tallier: int
    blinded: bytes
    link: bytes

    def equations(self) -> Iterable[Equation]:
        c, r, signature = Link.decode(self.link)
        message = signed_bytes(self.fingerprint, self.context, "commitment", VOTER, self.tallier, c)
        signatures.verify(self.voter_key, message, signature)
        return [Equation("opening", point(self.blinded), point(c) + r * h)]


def linked(charter: Charter, attempt: Attempt, tallier: int, link: bytes) -> Linked:
    blinded = attempt.blinded[tallier]
    return Linked(charter.fingerprint, attempt.context, attempt.key, tallier, blinded, link)
