"""Everything signed has one spelling, and envelopes open only where they belong."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from ace import limits, wire
from ace.algebra import Q, pack, unpack
from ace.checkpoints import Checkpoint, open_checkpoint, sign_checkpoint
from ace.entries import Submit
from ace.envelopes import Address, largest_envelope, unwrap, wrap
from ace.hashing import frame
from ace.questions import Choose
from ace.replay import Trailer, read_trailer
from ace.signatures import Signer
from ace.state import Context
from tests.protocol.support import refused
from tests.vectors.player import Player, question

BODY = Submit(1, 2, 3, bytes(16))
LINE = wire.sign(BODY, bytes(32), Signer(bytes(32)))
RESPELLINGS = {
    "a space": (b'"round":1', b'"round": 1'),
    "keys in another order": (b'"round":1,"voter":2', b'"voter":2,"round":1'),
    "the type not first": (b'"type":"submit","round":1', b'"round":1,"type":"submit"'),
    "a key twice": (b'"round":1', b'"round":9,"round":1'),
    "an unknown key": (b'"round":1', b'"round":1,"note":0'),
    "a missing key": (b'"round":1,', b""),
    "an unknown type": (b"submit", b"summit"),
    "a needless escape": (b"submit", b"\\u0073ubmit"),
    "a fraction": (b":1,", b":1.0,"),
    "an exponent": (b":1,", b":1e0,"),
    "a leading zero": (b":1,", b":01,"),
    "a number as text": (b":1,", b':"1",'),
    "a boolean for a number": (b":1,", b":true,"),
    "a number below its bound": (b":1,", b":0,"),
    "a number beyond 2^53": (b":1,", b":9007199254740992,"),
    "a number of ten thousand digits": (b":1,", b":" + b"1" * 10_000 + b","),
    "stray bits in base 64": (b'AA=="}', b'AB=="}'),
    "base 64 without padding": (b'AA=="}', b'AA"}'),
    "bytes of the wrong length": (b'AA=="}', b'AAAA"}'),
    "bytes that are not UTF-8": (b"submit", b"sub\xffmit"),
    "another outer key": (b'"body"', b'"BODY"'),
    "a line end": (b"}}", b"}}\n"),
    "another last byte": (b"}}", b"}]"),
    "deep nesting": (b'{"type"', b'{"a":' + b"[" * 100_000 + b"]" * 100_000 + b',"type"'),
}
ADDRESS = Address(Context(1, 2, 3, bytes(16)), "cast", 0, 1)
MESSAGES = [(b"share", bytes(64)), (b"", b"s" * 64)]


@pytest.fixture(scope="module")
def player():
    return Player([question(Choose(1, 1))], [1, 1])


def test_an_entry_is_spelled_as_the_specification_says():
    body = b'{"type":"submit","round":1,"voter":2,"attempt":3,"nonce":"AAAAAAAAAAAAAAAAAAAAAA=="}'
    assert re.fullmatch(rb'\{"signature":"[A-Za-z0-9+/]{86}==","body":(.*)\}', LINE)[1] == body
    assert wire.parse(LINE).body == BODY
    assert wire.parse(LINE).message(b"election") == frame("entry", b"election", body)


def test_text_is_escaped_as_the_specification_says():
    text = '"\\\b\f\n\r\t\x00\x1f\x7f/é\u2028🍐'
    assert wire.encode(text).decode() == '"\\"\\\\\\b\\f\\n\\r\\t\\u0000\\u001f\x7f/é\u2028🍐"'


@pytest.mark.parametrize("fault", RESPELLINGS)
def test_an_entry_in_any_other_spelling_is_refused(fault):
    with refused("encoding"):
        wire.parse(LINE.replace(*RESPELLINGS[fault]))


def test_a_signature_with_stray_bits_is_refused():
    last = LINE.index(b'==","body"') - 1
    with refused("encoding"):
        wire.parse(LINE[:last] + bytes([LINE[last] + 1]) + LINE[last + 1 :])


def test_a_field_with_a_default_may_not_be_left_out(player):
    with refused("encoding"):
        wire.parse(player.lines[0].replace(b'"opens":null,', b""))


def test_an_overlong_entry_is_refused_unread():
    with refused("limit"):
        wire.parse(bytes(limits.LINE_BYTES + 1))


def test_a_frame_is_laid_out_as_the_specification_says():
    assert frame("x", b"\xaa", 258, "é") == bytes.fromhex(
        "00000003 414345  00000008 0000000000000001  00000001 78  00000001 aa"
        "00000008 0000000000000102  00000002 c3a9"
    )


parts = st.lists(st.binary(max_size=5), max_size=4)


@given(parts, parts)
def test_different_parts_never_share_a_frame(one, other):
    assert (frame("x", b"", *one) == frame("x", b"", *other)) == (one == other)


@given(st.lists(st.integers(-Q, 2 * Q), max_size=4))
def test_scalars_are_packed_reduced(scalars):
    assert unpack(pack(scalars), len(scalars)) == [scalar % Q for scalar in scalars]


@pytest.mark.parametrize(
    ("data", "rule"),
    [(Q.to_bytes(32), "scalar"), (b"\xff" * 32, "scalar"), (bytes(31), "length"), (b"", "length")],
)
def test_an_unreduced_or_misfitting_scalar_is_refused(data, rule):
    with refused(rule):
        unpack(data, 1)


def test_a_checkpoint_has_one_spelling_one_signer_and_one_election(player):
    charter, checkpoint = player.charter, Checkpoint(7, bytes(32))
    note = sign_checkpoint(charter.fingerprint, checkpoint, player.board)
    assert open_checkpoint(charter, note) == checkpoint
    for other in (
        note[:-1],
        note + note.splitlines(keepends=True)[-1],
        note.replace("\n7\n", "\n07\n"),
        note.replace("AA=\n\n", "AB=\n\n"),
        sign_checkpoint(bytes(32), checkpoint, player.board),
        sign_checkpoint(charter.fingerprint, checkpoint, player.registrar),
    ):
        with refused("checkpoint"):
            open_checkpoint(charter, other)
    with refused("signature"):
        open_checkpoint(charter, note.replace("\n7\n", "\n8\n"))


def test_a_records_last_line_has_one_spelling():
    assert read_trailer(b'{"checkpoint":"","seal":null}') == Trailer("", None)
    with refused("encoding"):
        read_trailer(b'{"checkpoint":"", "seal":null}')


def test_an_envelope_opens_only_at_its_address(player):
    charter, key = player.charter, player.rings[1].envelope_key
    data = wrap(charter, ADDRESS, MESSAGES).data
    assert unwrap(charter, ADDRESS, key, data, 2) == MESSAGES
    for arguments in (
        (ADDRESS, player.rings[2].envelope_key, data, 2),
        (ADDRESS._replace(occasion="submit"), key, data, 2),
        (ADDRESS._replace(sender=2), key, data, 2),
        (ADDRESS._replace(context=replace(ADDRESS.context, attempt=4)), key, data, 2),
        (ADDRESS, key, data, 1),
        (ADDRESS, key, data, 3),
        (ADDRESS, key, data[:-1], 2),
        (ADDRESS, key, b"", 2),
        (ADDRESS, key, bytes(len(data)), 2),
        (ADDRESS, key, bytes(largest_envelope(charter) + 1), 2),
    ):
        with refused("envelope"):
            unwrap(charter, *arguments)
