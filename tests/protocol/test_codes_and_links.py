"""What voters type, paste and scan."""

import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ace import codes
from ace.algebra import Q
from ace.errors import Refusal
from ace.links import AuditLink, BoardLink, CheckLink, VotingLink, read_link
from tests.protocol.support import refused

ELECTION = bytes(range(32))
# The check is 20 bits of a hash, so about one code in a thousand has a typo that passes it (and
# is then not on the roll). These codes are fixed, so that the tests do not depend on luck.
SECRETS = ["0123456789ABCDEFGHJKMNPQRS", "TVWXYZ01V01V01V01V01V01V01", "Z" * 26]
CODES = [secret + codes._check(ELECTION, secret) for secret in SECRETS]


def key_of(typed, election=ELECTION):
    return codes.voting_key(election, typed).public


def single_typos(code):
    for at in range(len(code) + 1):
        before, after = code[:at], code[at:]
        yield before + after[1:]
        yield before + after[1:2] + after[:1] + after[2:]
        for letter in codes.ALPHABET:
            yield before + letter + after[1:]
            yield before + letter + after


def test_new_codes_are_readable_and_random_in_every_place():
    drawn = [codes.new_voting_code(ELECTION) for _ in range(100)]
    assert all(re.fullmatch(r"([0-9A-HJKMNP-TV-Z]{5}-){5}[0-9A-HJKMNP-TV-Z]{5}", c) for c in drawn)
    assert len(set(map(key_of, drawn))) == 100
    places = zip(*(code.replace("-", "") for code in drawn), strict=True)
    assert min(len(set(place)) for place in places) > 16


@pytest.mark.parametrize(
    "retype",
    [
        str.lower,
        " ".join,
        "–".join,
        lambda code: f"\t{code}\u200b\r\n",
        lambda code: code.translate(str.maketrans("01V", "OIU")),
        lambda code: code.translate(str.maketrans("01V", "olu")),
        lambda code: "".join(chr(ord(letter) + 0xFEE0) for letter in code),
    ],
    ids=["lower", "spaces", "dashes", "pasted", "look-alikes", "small look-alikes", "full width"],
)
def test_case_spacing_and_look_alikes_are_forgiven(retype):
    assert key_of(retype(CODES[1])) == key_of(CODES[1])
    ballot = "01V01V01V01V01V01V01V01V01"
    assert codes.read_ballot_code(retype(ballot)) == codes.read_ballot_code(ballot)


@pytest.mark.parametrize("code", CODES)
def test_every_single_typo_is_caught(code):
    assert key_of(code)
    for typo in set(single_typos(code)) - {code}:
        with refused("code"):
            key_of(typo)


def test_a_code_from_another_election_is_named_as_such():
    with refused("code", "another election"):
        key_of(CODES[0], bytes(32))


@given(st.binary(min_size=32, max_size=32))
def test_a_ballot_code_reads_back_as_the_start_of_its_hash(ballot):
    assert codes.read_ballot_code(codes.ballot_code(ballot)) == ballot[:16]


@pytest.mark.parametrize("typed", ["", "0" * 25, "0" * 27, "8" + "0" * 25, "0" * 25 + "Ж"])
def test_a_malformed_ballot_code_is_refused(typed):
    with refused("code"):
        codes.read_ballot_code(typed)


def links_at(portal):
    return [
        BoardLink(portal, ELECTION),
        CheckLink(portal, ELECTION, 1_000_000),
        AuditLink(portal, ELECTION, 7, 12, (0, 199, 1), Q - 1),
        VotingLink(portal, ELECTION, 7, CODES[0]),
    ]


BOARD, CHECK, AUDIT, VOTING = links_at("https://vote.example")


@pytest.mark.parametrize("portal", ["https://vote.example", "http://[::1]:8000/under/here"])
def test_every_link_reads_back(portal):
    for link in links_at(portal):
        assert read_link(f" {link}\n") == link


@pytest.mark.parametrize("text", [BOARD.api, f"{BOARD.api}/record", f"{BOARD}result/?page=2#top"])
def test_any_address_of_a_board_names_it(text):
    assert read_link(text) == BOARD


@pytest.mark.parametrize("link", [CHECK, AUDIT, VOTING], ids=["check", "audit", "voting"])
def test_a_server_sees_nothing_of_a_voters_link(link):
    assert re.fullmatch(r"https://vote\.example/(vote|check)/", str(link).partition("#")[0])


def test_a_logged_link_shows_no_secret():
    assert CODES[0] not in repr(VOTING)
    assert "votes" not in repr(AUDIT)
    assert str(Q - 1) not in repr(AUDIT)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "https://vote.example/vote/",
        str(AUDIT)[:-1],
        str(BOARD)[:-2],
        str(VOTING).rpartition(".")[0],
        str(VOTING).replace("#", "?"),
        str(VOTING).replace(".7.", ".0."),
        str(VOTING).replace("https", "file"),
        str(AUDIT).replace("0-199", "0--199"),
    ],
)
def test_a_broken_link_is_refused(text):
    with refused("link"):
        read_link(text)


@given(st.sampled_from([BOARD, CHECK, AUDIT, VOTING]), st.integers(0, 200), st.text(max_size=30))
def test_damaged_text_is_read_or_refused_and_never_crashes(link, at, junk):
    with refused("code"):
        key_of(junk)
    with suppress(Refusal):
        found = read_link(str(link)[:at] + junk + str(link)[at + 1 :])
        assert read_link(str(found)) == found
