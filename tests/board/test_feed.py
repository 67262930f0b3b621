"""The websocket feed gives each reader every entry once, at that reader's own pace."""

import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from django.db import connection
from msgspec.structs import replace
from websockets.exceptions import ConnectionClosed, InvalidStatus

from ace import api, wire
from ace.questions import Option
from bulletin import limits
from bulletin.api import feed as feeds
from portal import authority
from tests.board.support import ASH, PATIENCE, add_entries, contents, feed
from tests.support.election import question
from tests.support.fixtures import wait_until

pytestmark = pytest.mark.stack


@pytest.fixture(autouse=True)
def quick_beat(monkeypatch):
    monkeypatch.setattr(feeds, "BEAT_SECONDS", 0.02)


def next_update(reader):
    return wire.decode(reader.recv(PATIENCE), api.Update)


def read_up_to(reader, size):
    entries = []
    while not entries or entries[-1].position + 1 < size:
        entries += next_update(reader).entries
    return entries


def ending(reader):
    """The rule and the code with which the board ends the connection."""
    with pytest.raises(ConnectionClosed) as closed:
        while True:
            last = reader.recv(PATIENCE)
    return wire.decode(last, api.Problem).rule, closed.value.rcvd.code


@pytest.mark.parametrize("page_bytes", [limits.PAGE_BYTES, 500])
def test_the_feed_resumes_from_any_position_while_entries_arrive(
    new_election, monkeypatch, page_bytes
):
    election = new_election()
    size = election.state.size + 24

    def write():
        add_entries(election, 24)
        connection.close()

    with monkeypatch.context() as patch, ExitStack() as stack, ThreadPoolExecutor(1) as pool:
        patch.setattr(limits, "PAGE_BYTES", page_bytes)
        writing = pool.submit(write)
        readers = [stack.enter_context(feed(election, f"?start={at}")) for at in range(size)]
        received = [read_up_to(reader, size) for reader in readers]
        writing.result()
    log = election.board.page(0).entries
    assert received == [log[start:] for start in range(size)]


def test_a_reader_that_keeps_reconnecting_misses_and_repeats_nothing(new_election):
    election, received = new_election(), []
    with feed(election, "?start=0"):
        for count in (1, 3, 1, 2):
            add_entries(election, count)
            with feed(election, f"?start={len(received)}") as reader:
                received += read_up_to(reader, election.state.size)
    assert received == election.board.page(0).entries


def test_without_a_start_the_feed_sends_only_the_status(new_election):
    election = new_election()
    with feed(election) as reader:
        size = next_update(reader).status.election.size
        add_entries(election, 1)
        update = next_update(reader)
    assert (update.entries, update.status.election.size) == ([], size + 1)


def test_a_stalled_reader_holds_up_nobody(new_election):
    """The manifest is nearly 4 MiB, which is more than the stalled reader's socket will take."""
    options = tuple(Option(f"Plot {i}", "🌳" * 5_000) for i in range(200))
    election = new_election(questions=(replace(question(), options=options),), talliers=2)
    address = urlsplit(election.board.link.api)
    with socket.socket() as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        stalled.connect((address.hostname, address.port))
        stalled.sendall(
            f"GET {address.path}/feed?start=0 HTTP/1.1\r\nHost: {address.netloc}\r\n"
            "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
            "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n".encode()
        )
        assert stalled.recv(12) == b"HTTP/1.1 101"
        with feed(election, "?start=0") as reader:
            received = []
            for _ in range(5):
                add_entries(election, 1)
                received += read_up_to(reader, election.state.size)
    assert [entry.position for entry in received] == list(range(election.state.size))


def test_a_full_feed_refuses_clearly_until_a_reader_leaves(new_election, monkeypatch):
    election = new_election()
    wait_until(lambda: feeds.Feed.connections == 0)
    monkeypatch.setattr(limits, "FEED_CONNECTIONS", 1)
    with feed(election) as first:
        next_update(first)
        with feed(election) as second:
            assert ending(second) == ("rate", 4429)
        election.vote({1: ASH})
    wait_until(lambda: feeds.Feed.connections == 0)
    with feed(election) as third:
        assert next_update(third).status.election.counted == 1


def test_the_feed_of_a_withdrawn_board_ends_and_stays_closed(new_election):
    election = new_election(opened=False)
    with feed(election) as tallier, feed(election, "?start=0") as observer:
        for reader in (tallier, observer):
            next_update(reader)
        authority.withdraw(election.fingerprint)
        assert ending(tallier) == ending(observer) == ("unknown-election", 4404)
    with feed(election) as reader:
        assert ending(reader) == ("unknown-election", 4404)


def test_junk_to_the_feed_is_refused_or_ignored_and_changes_nothing(new_election):
    election = new_election()
    before, size = contents(election), election.state.size
    for start in ("", "-1", "1.5", "x", "%00", "%ff", "%D9%A3", "9" * 16, "1%0A"):
        with feed(election, f"?start={start}") as reader:
            assert ending(reader) == ("parameter", 4400)
    with pytest.raises(InvalidStatus), feed(election, "/more"):
        pass
    with feed(election, f"?start={size}&&=&%") as reader:
        for junk in ("", "{", '{"type":"websocket.close"}', b"\xff\x00", "[" * 1000):
            reader.send(junk)
        assert reader.ping().wait(PATIENCE)
        assert contents(election) == before
        add_entries(election, 1)
        assert [entry.position for entry in read_up_to(reader, size + 1)] == [size]
        reader.send("x" * 1025)
        with pytest.raises(ConnectionClosed, match="1009"):
            read_up_to(reader, size + 2)
