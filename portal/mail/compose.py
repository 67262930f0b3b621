"""The text of each kind of mail."""

from email.header import Header
from email.utils import make_msgid
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import translation

from portal.accounts.links import password_link
from portal.elections import invitations, vault
from portal.mail.models import Mail


def compose(mail: Mail) -> EmailMessage | None:
    """None if there is no longer anything to say."""
    if account := mail.account:
        context = {"account": account, "link": password_link(account)}
        return _message(mail.kind, account.email, "en", context | {"portal": settings.PUBLIC_URL})
    voter = mail.voter
    assert voter is not None
    election = voter.election
    about_voter: dict[str, Any] = {"voter": voter, "election": election}
    if voter.key is None:
        return None
    if mail.kind == Mail.Kind.INVITATION:
        if voter.code is None:
            return None
        about_voter["link"] = vault.voting_link(voter)
    elif mail.kind == Mail.Kind.LOST_CODE:
        about_voter["link"] = invitations.replacement_link(voter)
    return _message(mail.kind, voter.email, election.language, about_voter, election.contact)


def _message(
    kind: str, to: str, language: str, context: dict[str, Any], reply_to: str = ""
) -> EmailMessage:
    """A template's first line is the subject."""
    with translation.override(language):
        subject, _, body = render_to_string(f"mail/{kind}.txt", context).strip().partition("\n")
    headers = {
        "Auto-Submitted": "auto-generated",
        "Message-ID": make_msgid(domain=urlsplit(settings.PUBLIC_URL).hostname),
    }
    return EmailMessage(
        _as_text(subject),
        f"{body.strip()}\n",
        to=[to],
        reply_to=[reply_to] if reply_to else [],
        headers=headers,
    )


def _as_text(subject: str) -> str:
    """Mail programs would decode "=?…?=" in a title, unless it is itself encoded."""
    subject = " ".join(subject.split())
    if subject.isascii() and "=?" in subject:
        return Header(subject, "utf-8").encode(linesep="")
    return subject
