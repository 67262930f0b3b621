import re
import shutil
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from babel.messages.pofile import read_po
from django.conf import settings
from django.utils import translation
from playwright.sync_api import expect

from bulletin.pages import times
from scripts.messages import APPS, LOCALE, ROOT
from tests.booth import pages
from tests.support.election import LiveElection

LANGUAGES = [code for code, _ in settings.LANGUAGES if code != settings.LANGUAGE_CODE]
CATALOGUES = [(language, domain) for language in LANGUAGES for domain in ("django", "djangojs")]
PLACEHOLDER_OR_TAG = re.compile(r"%\(\w+\)s|%%?|\{\w*\}|<[^>]*>")


def read(language, domain, locale=LOCALE):
    with (locale / language / "LC_MESSAGES" / f"{domain}.po").open("rb") as file:
        return read_po(file, abort_invalid=True)


def sources(catalogue):
    return {(message.context, message.id) for message in catalogue if message.id}


def forms(catalogue):
    """Each English text with its translation, singular and plural apart."""
    for message in catalogue:
        if message.pluralizable:
            yield from zip(message.id, message.string, strict=True)
        elif message.id:
            yield message.id, message.string


def test_catalogues_hold_exactly_the_messages_of_the_sources(new_checkout):
    root = new_checkout().root
    generated = shutil.ignore_patterns("locale", "bundles", "__pycache__")
    for app in APPS:
        shutil.copytree(ROOT / app, root / app, ignore=generated, dirs_exist_ok=True)
    fresh = root / "portal/locale"
    (fresh / "fr").mkdir(parents=True)
    subprocess.run([sys.executable, root / "scripts/messages.py"], check=True)
    for language, domain in CATALOGUES:
        stale = sources(read(language, domain)) ^ sources(read("fr", domain, fresh))
        assert not stale, f"run scripts/messages.py, and translate {language}/{domain}.po"


@pytest.mark.parametrize(("language", "domain"), CATALOGUES)
def test_nothing_is_untranslated_fuzzy_or_obsolete(language, domain):
    catalogue = read(language, domain)
    assert [english for english, translated in forms(catalogue) if not translated] == []
    assert [message.id for message in catalogue if message.fuzzy] == []
    assert not catalogue.obsolete
    assert "model-made" in catalogue.header_comment


@pytest.mark.parametrize(("language", "domain"), CATALOGUES)
def test_translations_keep_every_placeholder_and_tag(language, domain):
    for english, translated in forms(read(language, domain)):
        found, expected = (sorted(PLACEHOLDER_OR_TAG.findall(t)) for t in (translated, english))
        assert found == expected, translated


@pytest.mark.parametrize(
    ("language", "day"),
    [
        ("en", "25 October 2026"),
        ("fr", "25 octobre 2026"),
        ("de", "25. Oktober 2026"),
        ("es", "25 de octubre de 2026"),
    ],
)
def test_pages_and_mail_write_dates_as_each_language_does(language, day):
    with translation.override(language):
        written = times.in_words(datetime(2026, 10, 25, 18, tzinfo=UTC), "UTC")
    assert written == f"{day}, 18:00 (UTC)"


def test_a_french_browser_gets_a_french_booth_and_is_told_who_translated(
    new_page, portal_url, tmp_path, request
):
    election = LiveElection(portal_url, tmp_path)
    request.addfinalizer(election.dispose)
    page = new_page(locale="fr-FR")
    pages.open_link(page, election.link(1))
    expect(page.locator("html")).to_have_attribute("lang", "fr")
    expect(page.locator("footer")).to_contain_text("réalisée par un modèle de langage")
    expect(page.get_by_role("button", name="Relire mes choix")).to_be_visible()
    switch = page.locator(".language-switch button")
    expect(switch).to_have_text([name for _, name in settings.LANGUAGES])
