"""Voting codes and ballot codes, in Crockford's base 32."""

import secrets
import unicodedata

from ace.errors import require
from ace.hashing import digest
from ace.signatures import Signer

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
SECRET_CHARACTERS = 26
CHECK_CHARACTERS = 4
BALLOT_CODE_BYTES = 16
_LOOK_ALIKES = str.maketrans("OILU", "011V")


def new_voting_code(fingerprint: bytes) -> str:
    """130 random bits and 20 check bits."""
    secret = _spell(secrets.randbits(5 * SECRET_CHARACTERS), SECRET_CHARACTERS)
    return _grouped(secret + _check(fingerprint, secret))


def voting_key(fingerprint: bytes, typed: str) -> Signer:
    code = _normalise(typed)
    length = SECRET_CHARACTERS + CHECK_CHARACTERS
    require(len(code) == length, "code", f"a voting code has {length} letters and digits")
    secret, check = code[:SECRET_CHARACTERS], code[SECRET_CHARACTERS:]
    detail = "the voting code has a typo, or belongs to another election"
    require(check == _check(fingerprint, secret), "code", detail)
    return Signer(digest("voting key", fingerprint, secret))


def ballot_code(ballot: bytes) -> str:
    """The first 128 bits of a ballot's hash."""
    return _grouped(_spell(int.from_bytes(ballot[:BALLOT_CODE_BYTES]), 26))


def read_ballot_code(typed: str) -> bytes:
    code = _normalise(typed)
    well_formed = len(code) == 26 and set(code) <= set(ALPHABET) and code[0] <= "7"
    require(well_formed, "code", "a ballot code has 26 letters and digits, and starts with 0 to 7")
    value = sum(ALPHABET.index(letter) << 5 * place for place, letter in enumerate(code[::-1]))
    return value.to_bytes(BALLOT_CODE_BYTES)


def _normalise(typed: str) -> str:
    letters = filter(str.isalnum, unicodedata.normalize("NFKC", typed).upper())
    return "".join(letters).translate(_LOOK_ALIKES)


def _check(fingerprint: bytes, secret: str) -> str:
    return _spell(int.from_bytes(digest("code check", fingerprint, secret)), CHECK_CHARACTERS)


def _spell(value: int, length: int) -> str:
    """The lowest 5·length bits, highest first."""
    return "".join(ALPHABET[value >> 5 * place & 31] for place in reversed(range(length)))


def _grouped(code: str) -> str:
    return "-".join(code[at : at + 5] for at in range(0, len(code), 5))
