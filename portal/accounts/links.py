"""One-time links with which an administrator chooses a password.

The token stands in the fragment, where no log sees it, and dies with the old password.
"""

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse

from portal.accounts.models import Administrator


def password_link(account: Administrator) -> str:
    page = reverse("accounts:password" if account.email else "accounts:welcome")
    token = default_token_generator.make_token(account)
    return f"{settings.PUBLIC_URL}{page}#{account.pk}.{token}"


def account_of(token: str) -> Administrator | None:
    number, _, proof = token.partition(".")
    if not (number.isdecimal() and len(number) < 19):
        return None
    account = Administrator.objects.filter(pk=int(number)).first()
    return account if default_token_generator.check_token(account, proof) else None
