"""A tallier's three key pairs: to sign entries, to read envelopes and to seal checkpoints."""

import secrets
from typing import Self

from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey
from py_arkworks_bls12381 import G1Point, G2Point

from ace.algebra import Q
from ace.fields import Bytes32, Bytes48, Bytes96, Data
from ace.group import POSSESSION_TAG, SIGNATURE_TAG, to_scalar
from ace.hashing import digest
from ace.signatures import Signer


class PublicKeys(Data, frozen=True):
    signing: Bytes32
    envelope: Bytes32
    seal: Bytes48
    possession: Bytes96

    def fingerprint(self) -> str:
        """What a tallier's owner and the administrator compare, before there is an election."""
        text = digest("tallier keys", b"", self.signing, self.envelope, self.seal)[:16].hex()
        return " ".join(text[at : at + 4] for at in range(0, len(text), 4))


def takes_envelopes(key: bytes) -> bool:
    """A key of low order agrees on zero with every secret, and HPKE refuses to encrypt to it."""
    any_secret = X25519PrivateKey.from_private_bytes(bytes(32))
    try:
        any_secret.exchange(X25519PublicKey.from_public_bytes(key))
    except ValueError:
        return False
    return True


class SecretKeys(Data, frozen=True):
    signing: Bytes32
    envelope: Bytes32
    seal: Bytes32

    def __repr__(self) -> str:
        return "SecretKeys(…)"

    @classmethod
    def generate(cls) -> Self:
        seal = 1 + secrets.randbelow(Q - 1)
        return cls(secrets.token_bytes(32), secrets.token_bytes(32), seal.to_bytes(32))


class Keyring:
    """Secret keys, ready for use."""

    def __init__(self, secret: SecretKeys) -> None:
        self.signer = Signer(secret.signing)
        self.envelope_key = X25519PrivateKey.from_private_bytes(secret.envelope)
        self._seal_key = to_scalar(int.from_bytes(secret.seal))
        seal_public = (G1Point() * self._seal_key).to_compressed_bytes()
        self.public = PublicKeys(
            signing=self.signer.public,
            envelope=self.envelope_key.public_key().public_bytes_raw(),
            seal=seal_public,
            possession=self._bls_sign(seal_public, POSSESSION_TAG),
        )

    def seal_share(self, message: bytes) -> bytes:
        return self._bls_sign(message, SIGNATURE_TAG)

    def _bls_sign(self, message: bytes, tag: bytes) -> bytes:
        return (G2Point.hash_to_curve(message, tag) * self._seal_key).to_compressed_bytes()
