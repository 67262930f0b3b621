"""The Merkle code against the recursive definitions of RFC 6962, section 2.1."""

from hashlib import sha256

import pytest

from ace import merkle
from tests.protocol.support import refused

LINES = [b"line %d" % i for i in range(35)]
SIZES = range(1, len(LINES) + 1)


def split(lines):
    k = 1
    while 2 * k < len(lines):
        k *= 2
    return k, lines[:k], lines[k:]


def root(lines):
    if len(lines) < 2:
        return sha256(b"\x00" + lines[0] if lines else b"").digest()
    _, left, right = split(lines)
    return sha256(b"\x01" + root(left) + root(right)).digest()


def path(m, lines):
    if len(lines) == 1:
        return []
    k, left, right = split(lines)
    return [*path(m, left), root(right)] if m < k else [*path(m - k, right), root(left)]


def subproof(m, lines, whole=True):
    if m == len(lines):
        return [] if whole else [root(lines)]
    k, left, right = split(lines)
    if m <= k:
        return [*subproof(m, left, whole), root(right)]
    return [*subproof(m - k, right, False), root(left)]


@pytest.fixture(scope="module")
def roots_of():
    """The roots of spans, from the subtrees that each leaf completed, as the board finds them."""
    frontier = merkle.Frontier()
    stored = [frontier.append(merkle.leaf_hash(line)) for line in LINES]
    return lambda spans: [merkle.fold([stored[i][up] for i, up in s.peaks()]) for s in spans]


def damaged(proof):
    yield [*proof, bytes(32)]
    for i in range(len(proof)):
        yield proof[:i] + proof[i + 1 :]
        yield [*proof[:i], bytes(32), *proof[i + 1 :]]


def test_a_frontier_saved_after_each_leaf_keeps_the_root():
    frontier = merkle.Frontier()
    for size, line in enumerate(LINES):
        assert frontier.root() == root(LINES[:size])
        frontier.append(merkle.leaf_hash(line))
        frontier = merkle.Frontier(frontier.size, frontier.encode())


def test_every_inclusion_proof_is_the_standard_one_and_no_other_passes(roots_of):
    for size in SIZES:
        top = root(LINES[:size])
        for index in range(size):
            proof, leaf = path(index, LINES[:size]), merkle.leaf_hash(LINES[index])
            assert roots_of(merkle.inclusion_spans(index, size)) == proof
            merkle.verify_inclusion(leaf, index, size, proof, top)
            for place, steps in [(index + 1, proof), *((index, bad) for bad in damaged(proof))]:
                with refused("inclusion"):
                    merkle.verify_inclusion(leaf, place, size, steps, top)


def test_every_consistency_proof_is_the_standard_one_and_no_other_passes(roots_of):
    tops = {size: root(LINES[:size]) for size in SIZES}
    for size in SIZES:
        for old in range(1, size + 1):
            proof, forked = subproof(old, LINES[:size]), root([b"other", *LINES[1:old]])
            assert roots_of(merkle.consistency_spans(old, size)) == proof
            merkle.verify_consistency(old, tops[old], size, tops[size], proof)
            for top, steps in [(forked, proof), *((tops[old], bad) for bad in damaged(proof))]:
                with refused("consistency"):
                    merkle.verify_consistency(old, top, size, tops[size], steps)
