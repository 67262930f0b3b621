"""Where mail goes when no SMTP server is set: one file each, which any mail program opens."""

import os
import re
import secrets
from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils import timezone


class FolderBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        settings.MAIL_FOLDER.mkdir(mode=0o700, exist_ok=True)
        for message in email_messages:
            recipient = re.sub(r"[^a-z0-9@._-]", "_", message.to[0])[:100]
            name = f"{timezone.now():%Y%m%d-%H%M%S}-{recipient}-{secrets.token_hex(4)}.eml"
            path = settings.MAIL_FOLDER / name
            path.touch(mode=0o600)
            with path.open("wb") as file:
                file.write(message.message().as_bytes())
                # The code is forgotten next, and this is then its only copy.
                file.flush()
                os.fsync(file.fileno())
        return len(email_messages)
