"""A check on a refusal's rule, and a complete search for the bits that satisfy a statement."""

from contextlib import contextmanager

import pytest

from ace.algebra import Q
from ace.errors import Refusal


@contextmanager
def refused(rule, detail=None):
    with pytest.raises(Refusal, match=detail) as caught:
        yield
    assert caught.value.rule == rule


def solutions(statement, vector=None):
    """Every b with M·b = y and, if a vector is given, L·b = vector.

    A branch is cut only when the bits still free cannot bring some row to its target, so no
    solution is missed. The order of the bits affects only the speed.
    """
    rows, targets = list(statement.M), list(statement.y)
    if vector is not None:
        rows, targets = [*rows, *statement.L], [*targets, *vector]
    columns = [[] for _ in range(statement.bits)]
    for i, row in enumerate(rows):
        # No sum can wrap around, so equality modulo q is equality of integers.
        assert sum(abs(c) for _, c in row) + abs(targets[i]) < Q
        for k, c in row:
            columns[k].append((i, c))
    outputs = {k for row in statement.L for k, _ in row}
    order = sorted(range(statement.bits), key=lambda k: (k in outputs, len(columns[k]), k))

    def search(free, ranges, chosen):
        """`ranges` holds the least and the most that each row can still exceed its target by."""
        if any(low > 0 or high < 0 for low, high in ranges):
            return
        if not free:
            yield tuple(chosen >> k & 1 for k in range(statement.bits))
            return
        k = order[free - 1]
        for bit in (0, 1):
            narrowed = list(ranges)
            for i, c in columns[k]:
                low, high = ranges[i]
                narrowed[i] = low + bit * c - min(c, 0), high + bit * c - max(c, 0)
            yield from search(free - 1, narrowed, chosen | bit << k)

    widest = [
        (sum(min(c, 0) for _, c in row) - target, sum(max(c, 0) for _, c in row) - target)
        for row, target in zip(rows, targets, strict=True)
    ]
    return search(statement.bits, widest, 0)


def is_provable(statement, vector):
    return next(solutions(statement, vector), None) is not None
