"""Cones with flat faces, in whole numbers."""

from collections.abc import Sequence
from math import gcd

import numpy as np

Ray = tuple[int, ...]
_MOST_RAYS = 1500


def nonnegative_solutions(equations: Sequence[Sequence[int]], size: int) -> list[Ray] | None:
    """The extreme rays of the x ≥ 0 on which some rows vanish, by double description. None if they are too many."""
    rays = [tuple(int(k == place) for k in range(size)) for place in range(size)]
    for equation in sorted(equations, key=np.count_nonzero):
        values = [sum(a * x for a, x in zip(equation, ray, strict=True)) for ray in rays]
        supports = [sum(1 << k for k, x in enumerate(ray) if x) for ray in rays]
        above, below = ([k for k, value in enumerate(values) if sign * value > 0] for sign in (1, -1))
        if len(above) * len(below) > 20 * _MOST_RAYS:
            return None
        found = [ray for ray, value in zip(rays, values, strict=True) if not value]
        for a in above:
            for b in below:
                # Two rays share a face of two dimensions if no third one fits into their entries.
                outside = ~(supports[a] | supports[b])
                if all(each & outside or k in (a, b) for k, each in enumerate(supports)):
                    ray = [values[a] * y - values[b] * x for x, y in zip(rays[a], rays[b], strict=True)]
                    common = gcd(*ray)
                    found.append(tuple(x // common for x in ray))
        if len(found) > _MOST_RAYS:
            return None
        rays = found
    return rays


def needed(rows: Sequence[Sequence[int]]) -> list[int]:
    """The positions of some rows of which all others are sums with positive weights. Earlier ones are preferred."""
    if len(rows) < 2:
        return list(range(len(rows)))
    from scipy.optimize import nnls  # it takes long to load

    vectors = np.array(rows, dtype=float).reshape(len(rows), -1)
    vectors /= np.maximum(abs(vectors).max(axis=0), 1)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    kept = sorted({tuple(row): k for k, row in reversed(list(enumerate(rows)))}.values())
    for position in kept[::-1]:
        others = vectors[[k for k in kept if k != position]].T
        if others.size:
            weights = nnls(others, vectors[position], maxiter=50 * len(rows))[0]
            if np.linalg.norm(others @ weights - vectors[position]) < 1e-13:
                kept.remove(position)
    return kept
