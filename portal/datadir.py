"""The portal's data folder, and the secret from which all its keys derive."""

import os
import secrets
import tempfile
from pathlib import Path

DEFAULT = Path("ace-data")
SECRET_FILE = "secret.key"


def location() -> Path:
    return Path(os.environ.get("ACE_DATA", DEFAULT)).resolve()


def load_secret(folder: Path) -> str:
    """Return the folder's secret, making it on the first start."""
    path = folder / SECRET_FILE
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Linking a finished 0600 file lets processes that start together agree on one secret.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text().strip()
    return path.read_text().strip()
