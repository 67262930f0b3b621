"""A tallier's folder: its keys and the address of its portal."""

import os
import tempfile
from pathlib import Path

from ace import wire
from ace.fields import Data
from ace.keys import Keyring, SecretKeys

FORMAT = 1
IDENTITY_FILE = "tallier.json"
STORE_FILE = "store.sqlite3"


class Identity(Data, frozen=True):
    format: int
    portal: str
    keys: SecretKeys

    def keyring(self) -> Keyring:
        return Keyring(self.keys)


def load(folder: Path) -> Identity:
    return wire.decode((folder / IDENTITY_FILE).read_bytes(), Identity)


def load_or_create(folder: Path, portal: str) -> Identity:
    if not (folder / IDENTITY_FILE).exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Linking a finished 0600 file can never overwrite keys, or leave half of them.
        with tempfile.NamedTemporaryFile(dir=folder) as draft:
            draft.write(wire.encode(Identity(FORMAT, portal, SecretKeys.generate())))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, folder / IDENTITY_FILE)
            except FileExistsError:
                return load(folder)
    return load(folder)


def embedded_store(folder: Path) -> str:
    (folder / STORE_FILE).touch(mode=0o600)
    return f"sqlite:///{(folder / STORE_FILE).resolve()}"
