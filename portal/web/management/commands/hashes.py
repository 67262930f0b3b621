from typing import Any

from django.core.management.base import BaseCommand

from portal.web import assets


class Command(BaseCommand):
    help = "Print the SHA-256 of every file that pages load, as published at /static/SHA256SUMS."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(assets.checksums())
