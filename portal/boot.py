"""Start Django inside a command's own process."""

import os
from pathlib import Path

import django
from django.core.management import call_command


def start_django(data: Path | None = None, *, migrate: bool = False) -> None:
    if data is not None:
        os.environ["ACE_DATA"] = str(data)
    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    # The database, its journal and unsent mail are for the portal's account alone.
    os.umask(0o077)
    django.setup()
    if migrate:
        call_command("migrate", verbosity=0, interactive=False)
