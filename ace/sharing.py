"""Shamir's sharing, of scalars and of the commitments to them. Tallier j holds the value at j."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from ace.algebra import Element, Q, combine, random_scalars


def share(secret: Sequence[int], threshold: int, holders: Sequence[int]) -> dict[int, list[int]]:
    """Share each coordinate on its own random polynomial of degree below the threshold."""
    polynomials = [[value, *random_scalars(threshold - 1)] for value in secret]
    return {
        j: [sum(c * j**power for power, c in enumerate(p)) % Q for p in polynomials]
        for j in holders
    }


@lru_cache(1024)
def lagrange(holders: tuple[int, ...], at: int = 0) -> tuple[int, ...]:
    """The coefficients λ_j that take a polynomial's values at `holders` to its value at `at`."""
    coefficients = []
    for j in holders:
        numerator = denominator = 1
        for other in holders:
            if other != j:
                numerator *= at - other
                denominator *= j - other
        coefficients.append(numerator * pow(denominator, -1, Q) % Q)
    return tuple(coefficients)


def interpolate(values: Mapping[int, int], holders: tuple[int, ...], at: int = 0) -> int:
    return sum(λ * values[j] for λ, j in zip(lagrange(holders, at), holders, strict=True)) % Q


def interpolate_points(
    commitments: Mapping[int, bytes], holders: tuple[int, ...], at: int = 0
) -> Element:
    return combine(lagrange(holders, at), [commitments[j] for j in holders])
