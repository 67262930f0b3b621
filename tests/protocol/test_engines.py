"""arkworks against py_ecc: the same sums, the same refusals, the same signatures."""

import random
from itertools import count

import pytest
from py_ecc.bls import G2ProofOfPossession
from py_ecc.optimized_bls12_381 import field_modulus as p

from ace.algebra import Element, Q, combine, generators, h, point
from ace.checkpoints import Proposal, aggregate_seal
from ace.group import ARKWORKS, IDENTITY, Arkworks
from ace.keys import Keyring, SecretKeys
from ace.reference import PyEcc
from tests.protocol.support import refused

REFERENCE = PyEcc()
both_engines = pytest.mark.parametrize("engine", [ARKWORKS, REFERENCE], ids=["arkworks", "py_ecc"])

H = ARKWORKS.encode(h)
SMALL = Arkworks.SMALL
EDGES = [0, 1, -1, 255, 256, SMALL - 1, SMALL, 1 - SMALL, -SMALL, Q - 1, Q, Q + 1, Q // 2, 2**300]
COMPRESSED = 1 << 383
G2_IDENTITY = b"\xc0" + bytes(95)


def first_x(*, on_curve):
    x = next(x for x in count(1) if (pow(x**3 + 4, (p - 1) // 2, p) == 1) == on_curve)
    return (COMPRESSED | x).to_bytes(48)


def with_x_beyond_the_field():
    """A point of the group, spelled with x + p."""
    spelled = (int.from_bytes(ARKWORKS.encode(k * h)) for k in count(1))
    return next(n + p for n in spelled if n % 2**381 + p < 2**381).to_bytes(48)


BAD_POINTS = {
    "off the curve": first_x(on_curve=False),
    "outside the subgroup": first_x(on_curve=True),
    "of order three": COMPRESSED.to_bytes(48),
    "x beyond the field": with_x_beyond_the_field(),
    "no compression flag": bytes([H[0] & 0x7F]) + H[1:],
    "identity with a sign": b"\xe0" + bytes(47),
    "identity with an x": IDENTITY[:-1] + b"\x01",
    "identity flag on a point": bytes([H[0] | 0x40]) + H[1:],
    "zeros": bytes(48),
    "ones": b"\xff" * 48,
    "empty": b"",
    "short": H[:-1],
    "long": H + b"\x00",
}


@pytest.fixture(scope="module")
def sums():
    rng, other = random.Random(1), ARKWORKS.encode(7 * h)
    bases = ["h", "g/0", "u/1", "w/2", H, other, IDENTITY]
    elements = [Element(), h - point(H), 5 * h + 6 * h, point(H) + point(H)]
    elements += [combine([k], [base]) for k in EDGES for base in ("h", other)]
    elements += [
        combine([rng.choice([rng.randrange(Q), rng.choice(EDGES)]) for _ in bases], bases)
        for _ in range(8)
    ]
    return [(element, REFERENCE.encode(element)) for element in elements]


@pytest.mark.parametrize("tables", [0, 2, Arkworks.TABLES])
def test_sums_agree_with_and_without_tables(sums, tables):
    engine = Arkworks()
    engine.TABLES, engine.USES_BEFORE_TABLE = tables, 0
    for element, expected in sums:
        assert engine.encode(element) == expected
    assert len(engine._tables) == min(tables, 4)


def test_a_table_is_made_for_lone_products_and_not_for_long_sums():
    engine = Arkworks()
    for _ in range(Arkworks.USES_BEFORE_TABLE + 1):
        engine.encode(Q // 2 * h)
        engine.encode(combine([Q // 2] * 20, generators("g", 20)))
    assert list(engine._tables) == ["h"]


def test_a_long_product_agrees():
    rng, multiples = random.Random(2), range(1, Arkworks.TERMS_WITH_TABLES + 10)
    scalars = [rng.randrange(Q) for _ in multiples]
    long_sum = combine(scalars, [ARKWORKS.encode(k * h) for k in multiples]) + h
    factor = 1 + sum(k * scalar for k, scalar in zip(multiples, scalars, strict=True))
    assert ARKWORKS.encode(long_sum) == REFERENCE.encode(factor * h)


def test_generators_are_distinct():
    labels = ["h", *(label for family in "guw" for label in generators(family, 20))]
    points = {ARKWORKS.encode(combine([1], [label])) for label in labels}
    assert len(points - {IDENTITY}) == len(labels)


@both_engines
@pytest.mark.parametrize("fault", BAD_POINTS)
def test_a_bad_point_is_refused_even_under_a_zero_scalar(engine, fault):
    with refused("point"):
        engine.encode(point(BAD_POINTS[fault]))
    with refused("point"):
        engine.encode(h + 0 * point(BAD_POINTS[fault]))


@pytest.fixture(scope="module")
def secret_keys():
    return [SecretKeys.generate() for _ in range(2)]


@pytest.fixture(scope="module")
def rings(secret_keys):
    return [Keyring(secret) for secret in secret_keys]


def test_keys_shares_and_seals_are_those_of_the_standard_ciphersuite(secret_keys, rings):
    secret, ring = int.from_bytes(secret_keys[0].seal), rings[0]
    assert ring.public.seal == G2ProofOfPossession.SkToPk(secret)
    assert ring.public.possession == G2ProofOfPossession.PopProve(secret)
    shares = [each.seal_share(b"message") for each in rings]
    assert shares[0] == G2ProofOfPossession.Sign(secret, b"message")
    seal = aggregate_seal(Proposal(1, bytes(32), 1, (1, 2)), shares)
    assert seal.signature == G2ProofOfPossession.Aggregate(shares)


@both_engines
def test_a_seal_holds_only_for_all_its_keys(engine, rings):
    keys, shares = [r.public.seal for r in rings], [r.seal_share(b"message") for r in rings]
    signature = G2ProofOfPossession.Aggregate(shares)
    assert engine.bls_holds(keys, b"message", signature)
    assert not engine.bls_holds(keys, b"message", shares[0])
    for junk in (bytes(96), b"\xff" * 96, b"\xe0" + bytes(95), signature[:-1]):
        assert not engine.bls_holds(keys, b"message", junk)


@both_engines
def test_keys_that_cancel_seal_nothing(engine, rings):
    key = rings[0].public.seal
    assert not engine.bls_holds([key, ARKWORKS.encode(-1 * point(key))], b"message", G2_IDENTITY)


@both_engines
def test_only_a_proof_of_possession_proves_possession(engine, rings):
    key = rings[0].public.seal
    assert engine.possession_holds(key, rings[0].public.possession)
    assert not engine.possession_holds(key, rings[0].seal_share(key))
    assert not engine.possession_holds(IDENTITY, G2_IDENTITY)
    assert not engine.possession_holds(BAD_POINTS["outside the subgroup"], G2_IDENTITY)
