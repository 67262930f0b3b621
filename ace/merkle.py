"""The Merkle tree of RFC 6962, with the proof checks of RFC 9162."""

import hashlib
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from ace.errors import require

HASH_BYTES = 32
EMPTY_ROOT = hashlib.sha256().digest()


def leaf_hash(line: bytes) -> bytes:
    return hashlib.sha256(b"\x00" + line).digest()


def node_hash(left: bytes, right: bytes) -> bytes:
    return hashlib.sha256(b"\x01" + left + right).digest()


def fold(peaks: Sequence[bytes]) -> bytes:
    """The root over adjacent perfect subtrees, largest first."""
    if not peaks:
        return EMPTY_ROOT
    return reduce(lambda right, left: node_hash(left, right), reversed(peaks))


def split_hashes(data: bytes) -> list[bytes]:
    return [data[at : at + HASH_BYTES] for at in range(0, len(data), HASH_BYTES)]


class Frontier:
    """The roots of a log's perfect subtrees: all that appending needs."""

    def __init__(self, size: int = 0, peaks: bytes = b"") -> None:
        self.size = size
        self._peaks = split_hashes(peaks)

    def append(self, leaf: bytes) -> list[bytes]:
        """Return the roots of the subtrees that this leaf completes, by level."""
        completed = [leaf]
        while self.size >> (len(completed) - 1) & 1:
            completed.append(node_hash(self._peaks.pop(), completed[-1]))
        self._peaks.append(completed[-1])
        self.size += 1
        return completed

    def root(self) -> bytes:
        return fold(self._peaks)

    def encode(self) -> bytes:
        return b"".join(self._peaks)


class Span(NamedTuple):
    """The leaves from `start` up to, not including, `end`."""

    start: int
    end: int

    def peaks(self) -> Iterator[tuple[int, int]]:
        """Its perfect subtrees, each as (the leaf that completes it, its level)."""
        start = self.start
        while start < self.end:
            level = (self.end - start).bit_length() - 1
            start += 1 << level
            yield start - 1, level

    def halves(self) -> tuple["Span", "Span"]:
        middle = self.start + (1 << (self.end - self.start - 1).bit_length() - 1)
        return Span(self.start, middle), Span(middle, self.end)


def inclusion_spans(index: int, size: int) -> list[Span]:
    """The subtrees whose roots prove a leaf's inclusion. Requires index < size."""
    span, path = Span(0, size), []
    while span.end - span.start > 1:
        left, right = span.halves()
        span, sibling = (left, right) if index < left.end else (right, left)
        path.append(sibling)
    return path[::-1]


def consistency_spans(old_size: int, size: int) -> list[Span]:
    """The subtrees whose roots prove that a log grew. Requires 0 < old_size ≤ size."""
    span, path = Span(0, size), []
    while span.end != old_size:
        left, right = span.halves()
        span, sibling = (left, right) if old_size <= left.end else (right, left)
        path.append(sibling)
    if span.start > 0:
        path.append(span)
    return path[::-1]


def verify_inclusion(
    leaf: bytes, index: int, size: int, path: Sequence[bytes], root: bytes
) -> None:
    require(0 <= index < size and len(leaf) == HASH_BYTES, "inclusion", "no such leaf")
    spans = inclusion_spans(index, size)
    require(len(path) == len(spans), "inclusion", "the inclusion proof has the wrong length")
    for span, sibling in zip(spans, path, strict=True):
        leaf = node_hash(sibling, leaf) if span.end <= index else node_hash(leaf, sibling)
    require(leaf == root, "inclusion", "the entry is not in the checkpoint")


def verify_consistency(
    old_size: int, old_root: bytes, size: int, root: bytes, path: Sequence[bytes]
) -> None:
    require(0 < old_size <= size, "consistency", "the log has shrunk")
    spans = consistency_spans(old_size, size)
    require(len(path) == len(spans), "consistency", "the consistency proof has the wrong length")
    steps = list(zip(spans, path, strict=True))
    starts_inside = steps and spans[0].end == old_size
    old = new = steps.pop(0)[1] if starts_inside else old_root
    for span, sibling in steps:
        if span.end <= old_size:
            old, new = node_hash(sibling, old), node_hash(sibling, new)
        else:
            new = node_hash(new, sibling)
    require((old, new) == (old_root, root), "consistency", "the log does not extend the old one")
