"""Merkle roots and proofs, from the subtree roots stored with the entries."""

from collections.abc import Sequence

from ace.checkpoints import Checkpoint
from ace.merkle import HASH_BYTES, Span, fold
from bulletin.sql import integers, query
from bulletin.storage import Head


def roots(board: int, spans: Sequence[Span]) -> list[bytes]:
    peaks = [list(span.peaks()) for span in spans]
    positions = {position for each in peaks for position, _ in each}
    subtrees = dict(
        query(
            "SELECT position, subtrees FROM bulletin_entry"
            f" WHERE board_id = %s AND position IN ({integers(positions)})",
            board,
        )
    )

    def root(position: int, level: int) -> bytes:
        return bytes(subtrees[position][level * HASH_BYTES : (level + 1) * HASH_BYTES])

    return [fold([root(*peak) for peak in each]) for each in peaks]


def note_at(head: Head, size: int) -> str:
    if size == head.size:
        return head.note()
    return head.note(Checkpoint(size, roots(head.id, [Span(0, size)])[0]))
