"""Tells a workbook from text by content, and names the kinds of file that are not read."""

import re

from portal.rolls.reading import RollError

_REFUSED_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an old Office file (.xls or .doc) or a workbook with a password",
    b"%PDF-": "a PDF",
    b"{\\rtf": "a rich-text document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed file",
    b"SQLite format": "a database",
}
_MARKUP = re.compile(r"\s*+<(?:\?xml|!doctype|html|table|head|meta)[\s>]", re.IGNORECASE)


def wrong_kind(kind: str) -> RollError:
    return RollError(f"this is {kind}; save the list as xlsx or CSV, or paste it")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def refuse_other_files(data: bytes) -> None:
    for signature, kind in _REFUSED_SIGNATURES.items():
        if data.startswith(signature):
            raise wrong_kind(kind)


def refuse_other_text(text: str) -> None:
    if _MARKUP.match(text):
        raise wrong_kind("a web page or an XML file")
    if text[:11].upper() == "BEGIN:VCARD":
        raise wrong_kind("a file of contact cards")
