"""Guesses the code page of a list that is not Unicode.

General detectors rely on running prose, and a few accented names mislead them. So the Latin code
pages are ranked here by how name-like they make the accented words, and charset-normalizer is
asked only when none of them fits.
"""

import codecs
import re
from collections.abc import Iterable
from itertools import islice, pairwise

from charset_normalizer import from_bytes

# Most common first: a tie goes to the earlier one.
_LATIN_CODE_PAGES = ("cp1252", "mac-roman", "cp1250", "cp850", "iso8859-2", "cp1254", "cp1257")
_ALPHABETS = [
    frozenset(letters + letters.upper())
    for letters in (
        "àâæçéèêëîïôœùûüÿ",  # French
        "äöüßé",  # German
        "áéíñóúüàèòïç",  # Spanish, Catalan
        "áàâãçéêíóôõú",  # Portuguese
        "àèéìòù",  # Italian
        "åäöæøé",  # Scandinavian, Finnish
        "áðéíóúýþæö",  # Icelandic
        "ąćęłńóśźż",  # Polish
        "áäčďéěíĺľňóôřšťúůýž",  # Czech, Slovak
        "áéíóöőúüű",  # Hungarian
        "čćđšž",  # Croatian, Slovene
        "ăâîşţ",  # Romanian
        "çğ\u0131İöşü",  # Turkish
        "āąčēėęģīįķļņšūųž",  # Latvian, Lithuanian
    )
]
_WORD = re.compile(rb"(?:[A-Za-z\x80-\xff]|(?<=[\x81-\xfe])[@-~]){1,40}")  # or double-byte pairs
_PUNCTUATION = "\xa0\u2013\u2014\u2018\u2019\u201c\u201d\u201e«»°ºª€£"
_ELISION = re.compile(r"\b[OoDdLl][\u2019\xb4](?=\w)")
_WORDS_SAMPLED = 500
# These two accept nearly any pair of bytes. Real text keeps mostly to their everyday subsets.
_EVERYDAY_SUBSETS = {"cp949": "euc-kr", "gb18030": "gb2312"}


def guess_code_page(data: bytes, candidates: Iterable[str]) -> str | None:
    lines = (line for line in data.splitlines() if not line.isascii())
    found = (match[0] for line in lines for match in _WORD.finditer(line))
    words = list(islice((word for word in found if not word.isascii()), _WORDS_SAMPLED))
    oddness = {
        page: sum(_oddness(word.decode(page, "replace")) for word in words)
        for page in _LATIN_CODE_PAGES
    }
    best = min(oddness, key=oddness.__getitem__)
    if oddness[best] <= len(words) and not _mostly_non_ascii(words):
        return best
    others = [
        name
        for name in candidates
        if name not in oddness and not name.startswith("utf") and _fits_everyday_use(words, name)
    ]
    match = from_bytes(b" ".join(words), cp_isolation=others).best() if others else None
    return codecs.lookup(match.encoding).name if match else None


def _fits_everyday_use(words: list[bytes], code_page: str) -> bool:
    subset = _EVERYDAY_SUBSETS.get(code_page, code_page)
    return 2 * sum("\ufffd" in word.decode(subset, "replace") for word in words) < len(words)


def _mostly_non_ascii(words: list[bytes]) -> bool:
    letters = b"".join(words)
    return len(letters) > 5 and 10 * sum(byte > 127 for byte in letters) > 7 * len(letters)


def _oddness(word: str) -> int:
    word = _ELISION.sub("", word).replace("\xa0", " ")
    if len(word) == 1 and word in _PUNCTUATION:
        return 0
    accented = {letter for letter in word if not letter.isascii()}
    symbols = [letter for letter in accented if not letter.isalpha() or letter in "ºª"]
    mixes_languages = not any(accented.difference(symbols) <= known for known in _ALPHABETS)
    misplaced_capitals = sum(
        second.isupper() and not second.isascii() and first.isalpha() and not word.isupper()
        for first, second in pairwise(word)
    )
    starts_small = word[:1].islower() and not word[:1].isascii()
    symbol_cost = sum(1 if symbol in _PUNCTUATION else 3 for symbol in symbols)
    return symbol_cost + 2 * (mixes_languages + misplaced_capitals) + starts_small
