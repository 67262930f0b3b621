"""Keeps a voting code between the roll and its delivery, encrypted under the portal's secret.

The database alone, or a backup of it, therefore holds no code.
"""

import secrets
from functools import cache

from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from django.conf import settings
from django.utils.crypto import salted_hmac

from ace.codes import new_voting_code, voting_key
from ace.links import VotingLink
from portal.elections.models import Voter

_NONCE_BYTES = 12


def new_code(fingerprint: bytes) -> tuple[bytes, bytes]:
    """A fresh code's public key, and the code encrypted."""
    code = new_voting_code(fingerprint)
    key, nonce = voting_key(fingerprint, code).public, secrets.token_bytes(_NONCE_BYTES)
    return key, nonce + _cipher().encrypt(nonce, code.encode(), key)


def give_code(voter: Voter, fingerprint: bytes) -> bytes:
    """Set a fresh code on the voter, who is not saved, and return its key."""
    key, code = new_code(fingerprint)
    voter.key, voter.code = key, code
    return key


def voting_link(voter: Voter) -> VotingLink:
    assert voter.code and voter.key and voter.pseudonym
    nonce, sealed = voter.code[:_NONCE_BYTES], voter.code[_NONCE_BYTES:]
    code = _cipher().decrypt(nonce, sealed, voter.key).decode()
    return VotingLink(settings.PUBLIC_URL, voter.election.board, voter.pseudonym, code)


@cache
def _cipher() -> AESGCM:
    return AESGCM(salted_hmac("voting codes", b"", algorithm="sha256").digest())
