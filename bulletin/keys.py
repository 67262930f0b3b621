"""The portal's signing keys, one per role, derived from its secret."""

from functools import cache

from django.conf import settings

from ace.hashing import digest
from ace.signatures import Signer


@cache
def portal_signer(role: str) -> Signer:
    return Signer(digest("portal key", b"", settings.SECRET_KEY, role))


def board_signer() -> Signer:
    return portal_signer("board")
