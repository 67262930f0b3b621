"""Invitations, against a real SMTP server."""

import logging
import threading
import time
from datetime import UTC, datetime
from urllib.parse import urlsplit

import pytest
from django.conf import settings
from django.db import connection
from django.test import override_settings
from django.utils import timezone

from ace.codes import voting_key
from ace.links import read_link
from portal.mail import outbox, tasks
from portal.mail.models import Mail
from tests.admin.support import addresses, link_in, send_mail, text_of
from tests.support.servers import free_port

pytestmark = pytest.mark.stack

FIRST = "plot1@example.org"


def later():
    Mail.objects.update(due=timezone.now())
    send_mail()


def test_each_voter_gets_the_code_for_their_key_which_the_portal_then_forgets(draft, inbox, caplog):
    caplog.set_level(logging.DEBUG, "portal")
    election = draft().open()
    assert "Not yet invited3" in text_of(election.get("overview"))
    stored = b"".join(path.read_bytes() for path in settings.DATA_DIR.glob("portal.sqlite3*"))
    send_mail()
    for address in addresses(3):
        [message] = inbox.of(address)
        link = read_link(link_in(message))
        assert not urlsplit(str(link)).query
        key = voting_key(election.fingerprint, link.code).public
        assert election.board.voter(link.voter).key == key
        assert link.code.encode() not in stored
        assert link.code not in caplog.text
    assert set(election.row.voters.values_list("code", "status")) == {(None, "sent")}
    assert "Not yet invited0" in text_of(election.get("overview"))


def test_a_refused_address_is_shown_and_gets_its_original_code_once_corrected(draft, inbox):
    inbox.answers[FIRST] = ["550 No such user"]
    election = draft().open()
    send_mail()
    assert "550 No such user" in text_of(election.get("voters", status="failed"))
    election.post("resend", election.listed(FIRST).pk, email="right@example.org")
    send_mail()
    election.vote_with(link_in(inbox.of("right@example.org")[0]))
    assert (election.state.acts, election.state.counted_original) == (0, 1)


def test_a_deferred_invitation_is_retried_later_and_holds_up_no_other(draft, inbox):
    inbox.answers[FIRST] = ["450 Try later"]
    election = draft().open()
    send_mail()
    send_mail()
    assert len(inbox.messages) == 2
    assert "450 Try later" in text_of(election.get("overview"))
    later()
    assert len(inbox.of(FIRST)) == 1


def test_a_mail_server_that_is_down_costs_nobody_their_invitation(draft, inbox):
    election = draft(voters=1).open()
    Mail.objects.update(tries=outbox.MOST_TRIES)
    with override_settings(EMAIL_PORT=free_port()):
        send_mail()
    assert "could not be handed over" in text_of(election.get("voters"))
    election.post("retry")
    send_mail()
    assert len(inbox.messages) == 1


def test_a_filter_that_quotes_the_link_does_not_get_the_code_stored(draft, inbox):
    inbox.on_data = lambda message: f"554 Blocked {link_in(message)} {link_in(message)[-35:]}"
    election = draft(voters=1).open()
    send_mail()
    problem = election.listed(FIRST).problem
    assert "554 Blocked" in problem
    assert election.codes[1][:11] not in problem


def test_a_worker_that_dies_after_sending_only_causes_the_same_mail_twice(
    draft, inbox, monkeypatch
):
    draft(voters=1).open()
    with monkeypatch.context() as patch:
        patch.setattr(outbox, "_finish", lambda mail: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            send_mail()
    later()
    first, second = map(link_in, inbox.messages)
    assert first == second


def test_tasks_delivered_many_times_and_at_once_send_each_mail_once(draft, inbox, monkeypatch):
    monkeypatch.setattr(tasks, "dispatch", lambda: None)
    draft(voters=12).open()

    def work():
        tasks.send_mail()
        connection.close()

    workers = [threading.Thread(target=work) for _ in range(3)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    send_mail()
    assert sorted(message["To"] for message in inbox.messages) == sorted(addresses(12))


def test_mail_leaves_no_faster_than_the_set_rate(draft, inbox, monkeypatch):
    draft().open()
    # The clock stands still, so the one turn that a second allows is all there is.
    monkeypatch.setattr(time, "time", lambda now=time.time(): now)  # noqa: B008
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    monkeypatch.setattr(outbox, "BATCH_SECONDS", 0.1)
    with override_settings(MAIL_PER_MINUTE=60):
        outbox.send_batch()
        outbox.send_batch()
    assert len(inbox.messages) == 1


def test_without_smtp_mail_goes_to_a_private_folder_and_the_page_says_so(draft, tmp_path):
    election = draft(voters=1).open()
    with override_settings(MAIL_FOLDER=tmp_path / "mail"):
        send_mail()
        assert f"saved in {tmp_path / 'mail'}" in text_of(election.get("overview"))
    [path] = (tmp_path / "mail").iterdir()
    assert election.codes[1] in path.read_text()
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    "title",
    ["A & <b>B</b>\r\nBcc: x@example.org", "=?utf-8?q?x?= " * 9 + "end", "انتخابات " * 20 + "é"],
)
def test_text_stays_text_in_mail(draft, inbox, title):
    election = draft(voters=1, title=" ".join(title.split()))
    election.row.voters.update(name='"O\'Neil" <x@example.org>, Bcc: y')
    election.open()
    send_mail()
    [message] = inbox.of(FIRST)
    assert message["Subject"].strip() == f"Your vote: {election.row.title}"
    assert message["Bcc"] is None
    assert 'Hello "O\'Neil" <x@example.org>, Bcc: y,' in message.get_content()


def test_an_invitation_is_in_the_elections_language_and_time_zone(draft, inbox):
    closes = datetime(2036, 7, 1, 16, tzinfo=UTC)
    draft(voters=1, language="fr", time_zone="Europe/Paris", closes=closes).open()
    send_mail()
    [message] = inbox.messages
    assert message["Subject"].startswith("Votre vote")
    assert "1 juillet 2036, 18:00 (Europe/Paris, UTC+02:00)" in message.get_content()
