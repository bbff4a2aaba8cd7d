"""The J up to which the waves of exchange must be listed, whatever the coefficients and the energy are.

From some J on, only the poles are left. An element of T between the helicity differences λ and μ is then

    α f(J, λ, μ) + (-1)^J β f(J, λ, -μ),      f = sqrt((J - λ)! (J + μ)! / ((J + λ)! (J - μ)!))  for λ > μ,

from the pole in t, which needs λ ≠ μ, and the one in u, which needs λ ≠ -μ. So two neighbouring waves fix all others:

    T(J) = A ∘ T(first) + B ∘ T(first + 1),

element by element, where A and B depend on λ and μ alone. If A[λ, μ] is the scalar product of two vectors of length
at most a, then |A ∘ T| ≤ a |T| (Schur). Once a + b ≤ 1, the wave J is no stronger than the stronger of those two.
"""

from functools import cache
from itertools import count, product
from math import factorial, sqrt

import numpy as np

from ...support.linear import Floats


@cache
def last_needed(first: int, widest: int) -> int:
    """Above this 2J no wave is the strongest. Only poles reach 2J = `first`, and no 2|λ| is above `widest`."""
    last = first + 2
    for twice_j in count(first + 4, 2):
        of_t, of_u = _multipliers(twice_j, first, widest)
        # The length of a row is a cruder bound. With all signs dropped it falls with J, so it holds from here on.
        if np.linalg.norm(abs(of_t) + abs(of_u), axis=2).max(axis=1).sum() <= 1:
            break
        if sum(map(_schur_bound, of_t + of_u)) > 1 - 1e-9:
            last = twice_j
    return last


def _multipliers(twice_j: int, first: int, widest: int) -> Floats:
    """A and B, for the pole in t and for that in u."""
    differences = range(-widest, widest + 1, 2)
    found = np.zeros((2, 2, len(differences), len(differences)))
    for (row, a), (column, b) in product(enumerate(differences), repeat=2):
        t0, t1, t = (_pole_wave(each, a, b) for each in (first, first + 2, twice_j))
        u0, u1, u = ((-1) ** (each // 2) * _pole_wave(each, a, -b) for each in (first, first + 2, twice_j))
        if t and u:
            found[:, :, row, column] = np.array([[t * u1, -t * u0], [-u * t1, u * t0]]) / (t0 * u1 - t1 * u0)
        elif t:
            found[0, 0, row, column] = t / t0
        elif u:
            found[1, 0, row, column] = u / u0
    return found


def _pole_wave(twice_j: int, a: int, b: int) -> float:
    """f, with twice J, λ and μ."""
    if a == b:
        return 0.0
    high, low = max(a, b), min(a, b)
    above = factorial((twice_j - high) // 2) * factorial((twice_j + low) // 2)
    return sqrt(above / (factorial((twice_j + high) // 2) * factorial((twice_j - low) // 2)))


def _schur_bound(matrix: Floats) -> float:
    """The product of the longest vectors, with those that the singular value decomposition gives."""
    left, values, right = np.linalg.svd(matrix)
    return sqrt((left**2 @ values).max() * (values @ right**2).max())
