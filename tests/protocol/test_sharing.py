"""Shamir's sharing, of scalars and of their commitments."""

from itertools import combinations

import pytest

from ace.algebra import Q, commit
from ace.group import ARKWORKS
from ace.sharing import interpolate, interpolate_points, lagrange, share

SECRET = [0, 1, Q - 1]
HOLDERS = (1, 2, 5, 9, 16)
thresholds = pytest.mark.parametrize("t", [2, 3, 4, 5])


def rebuild(shares, holders, at=0):
    columns = range(len(SECRET))
    return [interpolate({j: shares[j][i] for j in holders}, holders, at) for i in columns]


@thresholds
def test_any_t_shares_give_the_secret_and_every_other_share(t):
    shares = share(SECRET, t, HOLDERS)
    for holders in combinations(HOLDERS, t):
        assert rebuild(shares, holders) == SECRET
        assert {j: rebuild(shares, holders, j) for j in HOLDERS} == shares


@thresholds
def test_fewer_than_t_shares_miss_every_coordinate(t):
    shares = share(SECRET, t, HOLDERS)
    for holders in combinations(HOLDERS, t - 1):
        assert not set(rebuild(shares, holders)) & set(SECRET)


def test_each_coordinate_of_each_sharing_has_its_own_polynomial():
    values = [value for _ in range(3) for value in share([1, 1, 1], 2, (1, 2))[1]]
    assert len(set(values)) == 9


def test_commitments_to_shares_interpolate_to_the_commitment_to_the_secret():
    shares = share(SECRET, 3, HOLDERS)
    c = {j: ARKWORKS.encode(commit(v, r)) for j, (*v, r) in shares.items()}
    for holders in combinations(HOLDERS, 3):
        assert ARKWORKS.equal(interpolate_points(c, holders), commit(SECRET[:-1], SECRET[-1]))


def test_the_coefficients_for_three_talliers_are_the_textbook_ones():
    assert lagrange((1, 2, 3)) == (3, Q - 3, 1)
