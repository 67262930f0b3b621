"""The mail settings, read from the environment."""

import os
from urllib.parse import urlsplit

from django.core.mail.message import sanitize_address

from portal.commands.errors import CommandError

USUAL_PORTS = {"starttls": 587, "tls": 465, "none": 25}


def security() -> str:
    chosen = os.environ.get("ACE_SMTP_SECURITY", "starttls")
    if chosen not in USUAL_PORTS:
        raise CommandError("ACE_SMTP_SECURITY must be starttls, tls or none")
    return chosen


def number(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) == 0:
        raise CommandError(f"{name} must be a whole number above 0")
    return int(text)


def sender(public_url: str) -> str:
    if chosen := os.environ.get("ACE_MAIL_FROM"):
        try:
            sanitize_address(chosen, "utf-8")
        except ValueError:
            raise CommandError(
                'ACE_MAIL_FROM must be one address, such as "Club, The" <vote@example.org>'
            ) from None
        return chosen
    host = urlsplit(public_url).hostname or ""
    return f"elections@{'localhost' if ':' in host else host}"
