"""`ace demo` and `ace registrar`, as real processes."""

import re
import socket
from urllib.parse import urlsplit

import psutil
import pytest

from ace.errors import Refusal
from ace.links import read_link
from portal.cli import INTERRUPTED
from portal.elections import joining
from portal.mail.models import Mail
from tests.admin.support import addresses, link_in, text_of
from tests.support.fixtures import wait_until
from tests.support.processes import Browserless
from voterclient.board import Board
from voterclient.voter import Voter

FIRST, SECOND, THIRD = addresses(3)


def test_the_demo_can_be_voted_in_and_closed_and_ctrl_c_stops_every_process(ace, tmp_path):
    (tmp_path / "scratch").mkdir()
    demo = ace("demo", "--port", 0, TMPDIR=str(tmp_path / "scratch"))
    email, password = demo.expect(r"E-mail address: (.*)\n  Password: (.*)\n").groups()
    link = read_link(demo.expect(r"http\S+/vote/#\S+")[0])
    Voter(Board(link), link.code).vote([0, 1, 0, 1, 0, 0])
    administrator, overview = Browserless(link.portal), demo.expect(r"/admin/\S+")[0]
    administrator.post("/admin/sign-in/", username=email, password=password)
    administrator.post(f"{overview}close/")
    wait_until(lambda: "result is published" in administrator.get(overview).text)
    result = text_of(administrator.get(f"{overview}result/"))
    assert "Lime Elected" in result
    assert "The motion passed" in result

    with socket.create_connection(("127.0.0.1", urlsplit(link.portal).port)) as booth:
        version = Board(link).voter(1).version
        path = f"{urlsplit(link.api).path}/voters/1?until=changed&version={version}&wait=25"
        booth.sendall(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
        Board(link).status()
        talliers = demo.interrupt()
        assert booth.recv(100).startswith(b"HTTP/1.1 503")
    assert len(talliers) == 3
    assert not any(map(psutil.Process.is_running, talliers))
    assert demo.finish(INTERRUPTED).endswith("Ctrl-C stops the portal.\n")
    assert not list((tmp_path / "scratch").iterdir())


def test_a_registrar_makes_and_sends_every_code_and_the_portal_sees_none(
    ace, draft, inbox, tmp_path
):
    def registrar(*words):
        return ace("registrar", *words, "--data", tmp_path / "registrar", **inbox.environment())

    election = draft(delivery="registrar")
    joined = registrar(
        "join", joining.link("registrar", election.row.registrar_invitation)
    ).finish()
    assert re.search("Key fingerprint: (.*)", joined)[1] in text_of(election.get("registrar"))
    election.publish()
    running = registrar("run", "--yes")
    running.expect("The roll is on the board")
    election.endorse()
    assert "Invited: 3. Not yet invited: 0." in running.finish()

    election.codes = {}
    election.vote_with(link_in(inbox.of(FIRST)[0]))
    assert "has cast a ballot" in registrar("replace", FIRST).finish(1)
    registrar("replace", SECOND).finish()
    election.vote_with(link_in(inbox.of(SECOND)[1]))
    (tmp_path / "late.txt").write_text("late@example.org")
    registrar("add", tmp_path / "late.txt", "--yes").finish()
    election.vote_with(link_in(inbox.of("late@example.org")[0]))
    sent = len(inbox.messages)
    registrar("remind", "--yes").finish()
    assert [message["To"] for message in inbox.messages[sent:]] == [THIRD]
    assert "no longer works" in registrar("revoke", THIRD).finish()
    with pytest.raises(Refusal, match="revoked"):
        election.vote_with(link_in(inbox.of(THIRD)[0]))

    assert election.state.counted == 3
    assert set(election.row.voters.values_list("pseudonym", "key", "code")) == {(None, None, None)}
    assert not Mail.objects.exists()
    assert election.post("resend", election.listed(THIRD).pk, email=THIRD).status_code == 409
    assert "never sees" in text_of(election.client.get(election.row.lost_code_url))
