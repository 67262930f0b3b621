"""Cases that need no election. Each is (name, the rule that refuses it or None, input)."""

import hashlib
from itertools import count

from msgspec.structs import replace
from py_ecc.optimized_bls12_381 import field_modulus

from ace import codes, wire
from ace.algebra import Q, h, pack
from ace.entries import Credential, Rekey, Roll, Submit
from ace.group import ARKWORKS, IDENTITY
from ace.outcomes import Counts, Passed, Ranking, Winners
from ace.questions import Borda, Choose, Motion, Option, Score
from ace.signatures import Signer
from tests.vectors.player import question

FINGERPRINT = bytes(range(32))


def frames():
    for name, parts in {
        "no parts": [],
        "each kind of part": [0, 2**53 - 1, "", "é🍐", (b"",), (b"\x00\xff",)],
        "ab then c": ["ab", "c"],
        "a then bc": ["a", "bc"],
    }.items():
        yield name, None, {"label": "label", "fingerprint": FINGERPRINT, "parts": parts}


def generators():
    for label in "h", "g/0", "g/499", "u/0", "w/0", "w/2499":
        yield label, None, {"label": label}


def points():
    def compressed(x):
        return (1 << 383 | x).to_bytes(48)

    def on_curve(x):
        return pow(x**3 + 4, (field_modulus - 1) // 2, field_modulus) == 1

    multiples = (ARKWORKS.encode(k * h) for k in count(1))
    good = next(each for each in multiples if each[0] & 0x3F < 4)
    yield "a multiple of h", None, {"encoding": good}
    yield "its negative", None, {"encoding": bytes([good[0] ^ 0x20]) + good[1:]}
    yield "the identity", None, {"encoding": IDENTITY}
    for name, encoding in {
        "the identity with a sign": b"\xe0" + IDENTITY[1:],
        "the identity with a coordinate": IDENTITY[:-1] + b"\x01",
        "the identity without the compression flag": b"\x40" + IDENTITY[1:],
        "all zeros": bytes(48),
        "no compression flag": bytes([good[0] & 0x7F]) + good[1:],
        "x not reduced": (int.from_bytes(good) + field_modulus).to_bytes(48),
        "off the curve": compressed(next(x for x in count(1) if not on_curve(x))),
        "outside the subgroup": compressed(next(filter(on_curve, count(1)))),
        "of order three": compressed(0),
        "a byte short": good[:-1],
        "a byte long": good + b"\x00",
        "empty": b"",
    }.items():
        yield name, "point", {"encoding": encoding}


def scalars():
    yield "the least and the greatest", None, {"packed": pack([0, -1]), "count": 2}
    yield "none", None, {"packed": b"", "count": 0}
    yield "the group's order", "scalar", {"packed": Q.to_bytes(32), "count": 1}
    yield "all ones, second", "scalar", {"packed": bytes(32) + b"\xff" * 32, "count": 2}
    yield "a byte short", "length", {"packed": bytes(31), "count": 1}
    yield "one too many", "length", {"packed": bytes(64), "count": 1}


def ed25519():
    """With the secret key 1 and the nonce 1, and so with no curve arithmetic: −(x, y) is (−x, y),
    and adding the point of order two gives (−x, −y)."""
    p, L = 2**255 - 19, 2**252 + 27742317777372353535851937790883648493
    base = 4 * pow(5, -1, p) % p
    mixed, identity = 1 << 255 | p - base, 1

    def case(R, A, S, parity=0):
        R, A = R.to_bytes(32, "little"), A.to_bytes(32, "little")

        def k(message):
            return int.from_bytes(hashlib.sha512(R + A + message).digest(), "little") % L

        message = next(each for each in (b"%d" % n for n in count()) if k(each) % 2 == parity)
        signature = R + S(k(message)).to_bytes(32, "little")
        return {"key": A, "message": message, "signature": signature}

    def honest(k):
        return (1 + k) % L

    good = case(base, base, honest)
    yield "honest", None, good
    yield "key of mixed order, and the equation holds", None, case(base, mixed, honest)
    yield "R and key of mixed order, which cancel", None, case(mixed, mixed, honest, parity=1)
    yield "R is the identity", None, case(identity, base, lambda k: k)
    yield "the key is the identity", None, case(base, identity, lambda _: 1)
    yield "the key's y is not reduced", None, case(base, p + identity, lambda _: 1)
    yield "the key's x is minus zero", None, case(base, 1 << 255 | identity, lambda _: 1)
    for name, bad in {
        "another message": good | {"message": b"other"},
        "S not reduced": case(base, base, lambda k: honest(k) + L),
        "R of mixed order, true only with the cofactor": case(mixed, base, honest),
        "key of mixed order, true only with the cofactor": case(base, mixed, honest, parity=1),
        "R's y is not reduced": case(p + identity, base, lambda k: k),
        "R's x is minus zero": case(1 << 255 | identity, base, lambda k: k),
        "key off the curve": case(base, 2, honest),
        "key a byte short": good | {"key": good["key"][1:]},
        "signature a byte short": good | {"signature": good["signature"][:-1]},
    }.items():
        yield name, "signature", bad


def ballots():
    one, motion = question(Choose(1, 1)), question(Motion(2, 3, True), reveal="passed")
    some, borda = question(Choose(2, 7), 8, blank=True), question(Borda())
    many = replace(borda, options=tuple(Option(str(n)) for n in range(51)))
    for name, rule, asked, votes in [
        ("choose one", None, [one], [0, 1, 0]),
        ("approve none", None, [question(Choose(0, 3), blank=True)], [0, 0, 0]),
        ("choose two to seven", None, [some], [1, 0, 1, 0, 0, 0, 1, 0]),
        ("choose blank", None, [some], [0] * 8),
        ("score", None, [question(Score(10), 4)], [0, 7, 8, 10]),
        ("borda", None, [borda], [1, 2, 0]),
        ("borda blank", None, [replace(borda, blank=True)], [0, 0, 0]),
        ("motion blank", None, [replace(motion, blank=True)], [0, 0, 0]),
        ("three questions", None, [motion, borda, one], [1, 0, 0, 2, 0, 1, 0, 0, 1]),
        ("two choices for one", "choice", [one], [1, 1, 0]),
        ("two votes for one option", "choice", [one], [2, 0, 0]),
        ("a negative vote", "choice", [one], [1, 1, -1]),
        ("blank where not allowed", "choice", [one], [0, 0, 0]),
        ("too few choices", "choice", [some], [1] + [0] * 7),
        ("too many choices", "choice", [some], [1] * 8),
        ("a score above the top", "choice", [question(Score(10))], [11, 0, 0]),
        ("a place used twice", "choice", [borda], [2, 2, 0]),
        ("an answer too short", "length", [one], [1, 0]),
        ("too many bits", "limit", [many], []),
        ("more seats than options", "question", [replace(one, seats=4)], []),
        ("more choices than options", "question", [question(Choose(1, 4))], []),
        ("a name used twice", "question", [replace(one, options=(Option("A"),) * 2)], []),
        ("borda of one", "question", [question(Borda(), 1)], []),
        ("a majority out of reach", "question", [replace(motion, method=Motion(3, 3, False))], []),
        ("a motion with winners", "question", [replace(motion, reveal="winners")], []),
        ("a choice that passes", "question", [replace(one, reveal="passed")], []),
    ]:
        yield name, rule, {"questions": asked, "votes": votes}


def results():
    winners = question(Score(5), 4, seats=2)
    ranking, counts = replace(winners, reveal="ranking"), replace(winners, reveal="counts")
    half = question(Motion(1, 2, False), reveal="passed")
    thirds = replace(half, method=Motion(2, 3, True))
    awkward = replace(counts, options=tuple(map(Option, ["__proto__", "10", "2", "constructor"])))
    for name, asked, outcome, weight in [
        ("winners", winners, Winners((1, 3), ()), 7),
        ("a tie", winners, Winners((2,), (0, 3)), 7),
        ("a ranking", ranking, Ranking(((2,), (0, 3), (1,))), 8),
        ("a ranking by borda", question(Borda(), reveal="ranking"), Ranking(((0, 1, 2),)), 1),
        ("counts", counts, Counts((9, 10, 0, 9)), 7),
        ("counts of awkward names", awkward, Counts((1, 2, 3, 4)), 7),
        ("more than half, passed", half, Passed(True), 7),
        ("more than half, failed", half, Passed(False), 7),
        ("two thirds at the greatest weight", thirds, Passed(True), 10**12),
        ("two thirds, failed", thirds, Passed(False), 7),
        ("counts at exactly two thirds", replace(thirds, reveal="counts"), Counts((4, 2, 1)), 7),
        ("counts at exactly half", replace(half, reveal="counts"), Counts((3, 3, 1)), 7),
        ("counts of abstentions alone", replace(thirds, reveal="counts"), Counts((0, 0, 7)), 7),
    ]:
        yield name, None, {"question": asked, "outcome": outcome, "weight": weight}
    for name, asked, outcome in [
        ("the wrong kind", winners, Counts((1, 2, 3, 4))),
        ("winners out of order", winners, Winners((3, 1), ())),
        ("a winner out of range", winners, Winners((1, 4), ())),
        ("too few winners", winners, Winners((1,), ())),
        ("a tie that fits the seats", winners, Winners((1,), (2,))),
        ("a tie for no seat", winners, Winners((0, 1), (2, 3))),
        ("elected and tied", winners, Winners((1,), (1, 2))),
        ("an empty tier", ranking, Ranking(((0, 1), (), (2, 3)))),
        ("an option in no tier", ranking, Ranking(((0, 1, 2),))),
        ("a count missing", counts, Counts((1, 2, 3))),
    ]:
        yield name, "result-shape", {"question": asked, "outcome": outcome, "weight": 7}


def voting_codes():
    issued = iter(lambda: codes.new_voting_code(FINGERPRINT), None)
    code = next(each for each in issued if set("01V") <= set(each))
    for name, rule, typed in [
        ("as issued", None, code),
        ("lower case and spaces", None, f" {code.lower().replace('-', ' ')}\n"),
        ("look-alikes", None, code.translate(str.maketrans("01V", "olu"))),
        ("full-width letters", None, "".join(chr(ord(letter) + 0xFEE0) for letter in code)),
        ("a typo", "code", code.replace("0", "2", 1)),
        ("a letter missing", "code", code[1:]),
        ("a letter of another script", "code", code + "Ж"),
    ]:
        yield name, rule, {"fingerprint": FINGERPRINT, "typed": typed}
    yield "another election", "code", {"fingerprint": bytes(32), "typed": code}


def ballot_codes():
    yield "the greatest", None, {"typed": "7" + "z" * 25}
    yield "look-alikes", None, {"typed": "oIlu0-12345 6789A-BCDEF-GHJKM-N"}
    yield "more than 128 bits", "code", {"typed": "8" + "0" * 25}
    yield "a letter missing", "code", {"typed": "0" * 25}
    yield "a letter of another script", "code", {"typed": "0" * 25 + "Ж"}


def urls():
    portal, election = "https://vote.example.org:8443/club", FINGERPRINT.hex()
    check = f"{portal}/check/#{election}.12"
    for name, rule, text in [
        ("voting", None, f" {portal}/vote/#{election}.12.ABCDE-fghjk\n"),
        ("check", None, check),
        ("audit", None, f"{check}.3.0-100-2.{pack([5]).hex()}"),
        ("board", None, f"{portal}/elections/{election}/?page=2#top"),
        ("record", None, f"{portal}/api/v1/elections/{election}/record"),
        ("voting without a code", "link", f"{portal}/vote/#{election}.12"),
        ("audit cut short", "link", f"{check}.3.0-100-2.00"),
        ("voter zero", "link", f"{portal}/check/#{election}.0"),
        ("fingerprint in upper case", "link", f"{portal}/elections/{election.upper()}/"),
        ("another scheme", "link", f"javascript://x/elections/{election}/"),
        ("two lines", "link", f"{check}\n{check}"),
    ]:
        yield name, rule, {"text": text}


def entries():
    def line(body):
        return wire.sign(body, FINGERPRINT, Signer(FINGERPRINT)).decode()

    submit = line(Submit(1, 7, 2**53 - 1, bytes(16)))
    roll = line(Roll(1, 1, (Credential(bytes(32), 10**12),)))
    yield "submit", None, {"line": submit}
    yield "roll", None, {"line": roll}
    yield "a null", None, {"line": line(Rekey(1, 1, None))}
    for name, (text, old, new) in {
        "a space": (submit, '"voter":7', '"voter": 7'),
        "keys out of order": (submit, '"round":1,"voter":7', '"voter":7,"round":1'),
        "a key twice": (submit, '"voter":7', '"voter":8,"voter":7'),
        "an unknown key": (submit, '"voter":7', '"voter":7,"note":0'),
        "the key __proto__": (submit, '"voter":7', '"voter":7,"__proto__":{}'),
        "a key missing": (submit, '"voter":7,', ""),
        "an escaped key": (submit, '"voter"', '"\\u0076oter"'),
        "an unknown type": (submit, '"submit"', '"constructor"'),
        "a fraction": (submit, '"voter":7', '"voter":7.0'),
        "an exponent": (submit, '"voter":7', '"voter":7e0'),
        "a number as text": (submit, '"voter":7', '"voter":"7"'),
        "true for one": (submit, '"round":1', '"round":true'),
        "below a bound": (submit, '"voter":7', '"voter":0'),
        "2^53": (submit, str(2**53 - 1), str(2**53)),
        "base64 without padding": (submit, 'A=="}', 'A"}'),
        "base64 with stray bits": (submit, 'A=="}', 'B=="}'),
        "bytes too long": (submit, 'A=="}', 'AA="}'),
        "an array too long": (roll, "]]", ",1]]"),
        "a weight too great": (roll, "0]]", "1]]"),
        "a carriage return": (submit, "}}", "}}\r"),
        "a byte order mark": (submit, '{"sig', '\ufeff{"sig'),
        "deep nesting": (submit, '"voter":7', '"voter":' + "[" * 200 + "]" * 200),
        "an empty line": (submit, submit, ""),
    }.items():
        yield name, "encoding", {"line": text.replace(old, new)}
    yield "not UTF-8", "encoding", {"line": (submit.encode().replace(b"submit", b"\xff"),)}
