"""Ed25519, on raw bytes."""

import secrets

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from ace.errors import Refusal

SIGNATURE_BYTES = 64


class Signer:
    def __init__(self, seed: bytes | None = None) -> None:
        seed = secrets.token_bytes(32) if seed is None else seed
        self._key = Ed25519PrivateKey.from_private_bytes(seed)
        self.public = self._key.public_key().public_bytes_raw()

    def sign(self, message: bytes) -> bytes:
        return self._key.sign(message)


def verify(key: bytes, message: bytes, signature: bytes) -> None:
    try:
        Ed25519PublicKey.from_public_bytes(key).verify(signature, message)
    except (InvalidSignature, ValueError):
        raise Refusal("signature", "the signature is not its author's") from None
