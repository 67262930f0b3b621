"""TLS and the sign-in, against a real SMTP server that insists on both."""

import ssl
from contextlib import ExitStack

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.test import override_settings
from django.utils import timezone

from portal.commands.errors import CommandError
from portal.mail import environment
from portal.mail.models import Mail
from tests.admin.support import Inbox, link_in, new_administrator, send_mail, text_of
from tests.support.servers import free_port
from tests.web.tls import self_signed

# aiosmtpd warns of its own deprecated attribute, and takes only STARTTLS for TLS.
pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH while")

USER, PASSWORD = "elections", "quiet meadow lantern"


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Starts a server, sets the portal up for it, and gives its inbox."""
    certificate, key = self_signed(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(certificate, key)
    options = {
        "starttls": {"tls_context": context, "require_starttls": True},
        "tls": {"ssl_context": context, "auth_require_tls": False},
        "none": {"auth_require_tls": False},
    }

    def start(security="starttls"):
        inbox, port = Inbox(), free_port()
        inbox.sign_ins = []

        def check(server, session, envelope, mechanism, given):
            inbox.sign_ins.append(given)
            is_right = (given.login.decode(), given.password.decode()) == (USER, PASSWORD)
            return AuthResult(success=is_right, handled=False)

        rules = {"authenticator": check, "auth_required": True, **options[security]}
        server = Controller(
            inbox, "127.0.0.1", port, ready_timeout=60, server_hostname="test", **rules
        )
        server.start()
        cleanup.callback(server.stop)
        portal = override_settings(
            EMAIL_HOST="127.0.0.1",
            EMAIL_PORT=port,
            EMAIL_USE_TLS=security != "tls",
            EMAIL_USE_SSL=security == "tls",
            EMAIL_HOST_USER=USER,
            EMAIL_HOST_PASSWORD=PASSWORD,
        )
        cleanup.enter_context(portal)
        return inbox

    with ExitStack() as cleanup:
        yield start


@pytest.fixture
def mail():
    return Mail.objects.create(kind=Mail.Kind.PASSWORD, account=new_administrator()[0])


def problem_of(mail):
    """Tries to send it, and finds it still queued."""
    send_mail()
    mail.refresh_from_db()
    return mail.problem


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_mail_is_sent_over_tls_after_signing_in(serve, mail, security):
    inbox = serve(security)
    send_mail()
    assert len(inbox.of(mail.account.email)) == len(inbox.sign_ins) == 1
    assert not Mail.objects.exists()


def test_a_wrong_password_is_named_and_costs_nobody_their_invitation(serve, draft):
    inbox, election = serve(), draft(voters=1).open()
    with override_settings(EMAIL_HOST_PASSWORD="a wrong one"):
        send_mail()
    page = text_of(election.get("overview"))
    assert "Check ACE_SMTP_USER and ACE_SMTP_PASSWORD. The mail server answered: 535" in page
    assert "a wrong one" not in page
    election.post("retry")
    send_mail()
    [message] = inbox.messages
    assert election.codes[1] in link_in(message)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"EMAIL_HOST_PASSWORD": "clé"}, "ACE_SMTP_PASSWORD ASCII"),
        ({"EMAIL_HOST_PASSWORD": ""}, "answered: 530 5.7.0 Authentication required"),
        (
            {"EMAIL_HOST_PASSWORD": "", "EMAIL_USE_TLS": False},
            "answered: 530 Must issue a STARTTLS",
        ),
    ],
)
def test_a_wrong_setting_is_named_and_loses_no_mail(serve, mail, fault, cause):
    inbox = serve()
    with override_settings(**fault):
        assert cause in problem_of(mail)
    Mail.objects.update(due=timezone.now())
    send_mail()
    assert len(inbox.messages) == 1


def test_a_demand_to_sign_in_is_not_held_against_the_address(inbox, mail):
    inbox.answers[mail.account.email] = ["530 Authentication required"]
    assert "could not be handed over" in problem_of(mail)


@pytest.mark.parametrize(
    ("security", "cause"),
    [
        ("starttls", "certificate verify failed"),
        ("tls", "certificate verify failed"),
        ("none", "STARTTLS extension not supported"),
    ],
)
def test_a_server_that_cannot_prove_its_name_gets_no_password_and_no_mail(
    serve, mail, monkeypatch, security, cause
):
    inbox = serve(security)
    monkeypatch.delenv("SSL_CERT_FILE")
    assert cause in problem_of(mail)
    assert (inbox.sign_ins, inbox.messages) == ([], [])


def test_a_sender_that_no_mail_could_carry_stops_the_start(monkeypatch):
    for good in ("vote@example.org", '"Société, La" <vote@example.org>'):
        monkeypatch.setenv("ACE_MAIL_FROM", good)
        assert environment.sender("https://example.org") == good
    for bad in ("Club, The <vote@example.org>", "vote@", "vote@example.org\nBcc: x@example.org"):
        monkeypatch.setenv("ACE_MAIL_FROM", bad)
        with pytest.raises(CommandError, match="ACE_MAIL_FROM"):
            environment.sender("https://example.org")
