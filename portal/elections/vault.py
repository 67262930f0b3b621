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


def give_code(voter: Voter, fingerprint: bytes) -> bytes:
    """Sets a fresh code and its key on the unsaved voter, and returns the key."""
    code = new_voting_code(fingerprint)
    key, nonce = voting_key(fingerprint, code).public, secrets.token_bytes(_NONCE_BYTES)
    voter.key = key
    voter.code = nonce + _cipher().encrypt(nonce, code.encode(), key)
    return key


def voting_link(voter: Voter) -> VotingLink:
    assert voter.code and voter.key and voter.pseudonym
    nonce, sealed = voter.code[:_NONCE_BYTES], voter.code[_NONCE_BYTES:]
    code = _cipher().decrypt(nonce, sealed, voter.key).decode()
    return VotingLink(settings.PUBLIC_URL, voter.election.board, voter.pseudonym, code)


@cache
def _cipher() -> AESGCM:
    return AESGCM(salted_hmac("voting codes", b"", algorithm="sha256").digest())
