"""The portal's data folder, and the secret from which all its keys derive."""

import os
import secrets
from pathlib import Path

from tallier.secret_file import read_or_create

DEFAULT = Path("ace-data")
SECRET_FILE = "secret.key"


def location() -> Path:
    return Path(os.environ.get("ACE_DATA", DEFAULT)).resolve()


def load_secret(folder: Path) -> str:
    """Return the folder's secret, making it on the first start."""
    secret = read_or_create(folder / SECRET_FILE, lambda: secrets.token_urlsafe(48).encode())
    return secret.decode().strip()
