"""The mail settings, read from the environment."""

import os
from urllib.parse import urlsplit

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
    host = urlsplit(public_url).hostname or ""
    default = f"elections@{'localhost' if ':' in host else host}"
    return os.environ.get("ACE_MAIL_FROM") or default
