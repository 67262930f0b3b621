"""The files that pages load. A tag's hash and a response's body come from the same bytes."""

import base64
import gzip
import hashlib
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path

from django.conf import settings
from django.http import HttpRequest
from django.utils import translation
from django.views.i18n import JavaScriptCatalog

BUNDLES = Path(__file__).with_name("bundles")
CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
}


class MissingAsset(LookupError):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name} is not among the bundles; run `python scripts/build.py`")


@dataclass(frozen=True)
class Asset:
    name: str
    body: bytes

    @cached_property
    def digest(self) -> bytes:
        return hashlib.sha256(self.body).digest()

    @cached_property
    def compressed(self) -> bytes:
        return gzip.compress(self.body, mtime=0)

    @property
    def content_type(self) -> str:
        return CONTENT_TYPES[Path(self.name).suffix]

    @property
    def version(self) -> str:
        return self.digest.hex()[:16]

    @property
    def url(self) -> str:
        return f"/static/{self.name}?v={self.version}"

    @property
    def integrity(self) -> str:
        return f"sha256-{base64.b64encode(self.digest).decode()}"


def find(name: str) -> Asset:
    # Only listed names are opened, so a name cannot lead out of the folder.
    if path := _bundle_paths().get(name):
        return _read(path, path.stat().st_mtime_ns)
    if language := _catalogue_languages().get(name):
        return catalogue(language)
    raise MissingAsset(name)


@cache
def catalogue(language: str) -> Asset:
    """Django's JavaScript catalogue, fixed as a file so that it too has an integrity hash."""
    with translation.override(language):
        script = JavaScriptCatalog().get(HttpRequest())
    return Asset(f"messages.{language}.js", script.content)


def checksums() -> str:
    """Every asset, in the format of `sha256sum`."""
    names = sorted([*_bundle_paths(), *_catalogue_languages()])
    return "".join(f"{find(name).digest.hex()}  {name}\n" for name in names)


def _bundle_paths() -> dict[str, Path]:
    return {path.name: path for path in BUNDLES.glob("*") if path.suffix in CONTENT_TYPES}


def _catalogue_languages() -> dict[str, str]:
    return {f"messages.{language}.js": language for language, _ in settings.LANGUAGES}


@lru_cache(maxsize=128)
def _read(path: Path, modified: int) -> Asset:
    """`modified` is part of the cache's key: a rebuilt bundle is served without a restart."""
    return Asset(path.name, path.read_bytes())
