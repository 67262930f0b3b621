"""Seeded damage to a JSON message: to its bytes, or to one of its values."""

import json

JUNK_BYTES = [
    *(b'"', b"\\", b"{", b"]", b",", b"\n", b"\x00", b"\xff", b"\xc3", b"\xed\xa0\x80"),
    *(b"\\ud800", b"\\u0000", b"-", b"1e999", b"NaN", b"9" * 5_000, b"[" * 5_000, b'{"a":' * 5_000),
]
JUNK_VALUES = [
    *(None, True, 0, -1, 1, 17, 0.5, 2**31, 2**53 - 1, 2**53, 2**63, 2**64, -(2**63) - 1, 10**40),
    *("", "AAAA", "=", "\x00", "\ud800", "🍐", "' OR 1=1 --", "%s", "x" * 10_000),
    *([], [[]], [None], [0] * 300, {}, {"type": "open"}, {"\ud800": 0}),
]


def mutate(rng, data):
    if rng.random() < 0.5:
        tree = _change_a_value(rng, json.loads(data))
        text = json.dumps(tree, separators=(",", ":"), ensure_ascii=False)
        return text.encode(errors="backslashreplace")
    at = rng.randrange(len(data))
    before, after = data[:at], data[at:]
    return rng.choice(
        [
            before,
            before + after[rng.randint(1, 20) :],
            before + bytes([after[0] ^ 1 << rng.randrange(8)]) + after[1:],
            before + rng.choice(JUNK_BYTES) + after,
            before + rng.randbytes(8) + after[8:],
        ]
    )


def _change_a_value(rng, tree):
    if not isinstance(tree, dict | list) or not tree or rng.random() < 0.1:
        return rng.choice(JUNK_VALUES)
    place = rng.choice(list(tree) if isinstance(tree, dict) else range(len(tree)))
    if rng.random() < 0.15:
        del tree[place]
    else:
        tree[place] = _change_a_value(rng, tree[place])
    return tree
