"""Checkpoints, as C2SP signed notes, and the talliers' seal on them."""

import base64
import hashlib
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from py_arkworks_bls12381 import G2Point

from ace import signatures
from ace.charter import Charter
from ace.errors import Refusal, require
from ace.fields import Bytes32, Bytes96, Data, Ordinal, Talliers
from ace.group import ARKWORKS, Group
from ace.hashing import FORMAT, frame
from ace.signatures import Signer

_NOTE = re.compile(
    r"[!-~]+\n([1-9][0-9]{0,14})\n([A-Za-z0-9+/]{43}=)\n\n— [!-~]+ ([A-Za-z0-9+/]{91}=)\n"
)


class Checkpoint(NamedTuple):
    size: int
    root: bytes

    def text(self, fingerprint: bytes) -> str:
        return f"{origin(fingerprint)}\n{self.size}\n{base64.b64encode(self.root).decode()}\n"


def origin(fingerprint: bytes) -> str:
    return f"ace/{FORMAT}/{fingerprint.hex()}"


def sign_checkpoint(fingerprint: bytes, checkpoint: Checkpoint, signer: Signer) -> str:
    signature = signer.sign(checkpoint.text(fingerprint).encode())
    return _note(fingerprint, checkpoint, signer.public, signature)


def open_checkpoint(charter: Charter, note: str) -> Checkpoint:
    parts = _NOTE.fullmatch(note)
    if parts is None:
        raise Refusal("checkpoint", "the checkpoint is not a signed note")
    checkpoint = Checkpoint(int(parts[1]), base64.b64decode(parts[2]))
    fingerprint, key = charter.fingerprint, charter.manifest.board
    signature = base64.b64decode(parts[3])[4:]
    ours = note == _note(fingerprint, checkpoint, key, signature)
    require(ours, "checkpoint", "the checkpoint is not this board's")
    signatures.verify(key, checkpoint.text(fingerprint).encode(), signature)
    return checkpoint


def _note(fingerprint: bytes, checkpoint: Checkpoint, key: bytes, signature: bytes) -> str:
    name = origin(fingerprint)
    key_id = hashlib.sha256(name.encode() + b"\n\x01" + key).digest()[:4]
    signed = base64.b64encode(key_id + signature).decode()
    return f"{checkpoint.text(fingerprint)}\n— {name} {signed}\n"


class Proposal(Data, frozen=True):
    """A checkpoint to be sealed, with the round and the active talliers at its size."""

    size: Ordinal
    root: Bytes32
    round: Ordinal
    active: Talliers

    def message(self, fingerprint: bytes) -> bytes:
        text = Checkpoint(self.size, self.root).text(fingerprint)
        return frame("seal", fingerprint, text, self.round, bytes(self.active))


class Seal(Proposal, frozen=True):
    signature: Bytes96


def aggregate_seal(proposal: Proposal, checked_shares: Iterable[bytes]) -> Seal:
    total = sum(map(G2Point.from_compressed_bytes, checked_shares), G2Point.identity())
    signature = total.to_compressed_bytes()
    return Seal(proposal.size, proposal.root, proposal.round, proposal.active, signature)


@lru_cache(16)
def verify_seal(charter: Charter, seal: Seal, group: Group = ARKWORKS) -> None:
    """Check the signature. Whoever has the log also checks the root, round and active set."""
    charter.check_quorum(seal.active)
    keys = [charter.keys(j).seal for j in seal.active]
    holds = group.bls_holds(keys, seal.message(charter.fingerprint), seal.signature)
    require(holds, "seal", "the seal is not the talliers'")
