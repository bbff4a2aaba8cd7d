"""Small conic programmes, solved by Clarabel."""

from collections.abc import Sequence
from functools import lru_cache
from math import isqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Optimum(NamedTuple):
    solved: bool
    point: Floats
    multipliers: Floats


class Cone(NamedTuple):
    """`offset + matrix @ x` lies in the cone."""

    kind: str  # "zero", "nonnegative", "second-order" or "semidefinite". The solver's own cones cannot be pickled
    offset: Floats
    matrix: Any  # sparse


def maximize(objective: Floats, cones: Sequence[Cone]) -> Optimum:
    import clarabel
    from scipy import sparse

    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-10
    settings.chordal_decomposition_enable = False  # its multipliers would need completing
    matrix = sparse.csc_matrix(-sparse.vstack([each.matrix for each in cones]))
    offsets = np.concatenate([each.offset for each in cones])
    nothing = sparse.csc_matrix((len(objective), len(objective)))
    kinds = {
        "zero": clarabel.ZeroConeT,
        "nonnegative": clarabel.NonnegativeConeT,
        "second-order": clarabel.SecondOrderConeT,
        "semidefinite": lambda length: clarabel.PSDTriangleConeT(isqrt(2 * length)),
    }
    shapes = [kinds[each.kind](len(each.offset)) for each in cones]
    found = clarabel.DefaultSolver(nothing, -objective, matrix, offsets, shapes, settings).solve()
    return Optimum(str(found.status) in ("Solved", "AlmostSolved"), np.array(found.x), np.array(found.z))


def _packed(matrix: Floats) -> Floats:
    """A symmetric matrix as Clarabel takes it."""
    columns, rows = np.tril_indices(len(matrix))
    return matrix[rows, columns] * np.where(rows == columns, 1, np.sqrt(2))


def lightest_cover(target: Floats, forms: Sequence[Floats]) -> float:
    """The least sum of weights, none negative, for which the weighted forms minus the target have no negative value."""
    from scipy import sparse

    count = len(forms)
    positive = Cone("nonnegative", np.zeros(count), sparse.identity(count))
    columns = sparse.csr_matrix(np.array([_packed(each) for each in forms]).T)
    found = maximize(-np.ones(count), [positive, Cone("semidefinite", -_packed(target), columns)])
    if not found.solved:
        return np.inf
    # The answer is checked, so that a solver that stopped early proves nothing.
    rest = np.tensordot(np.maximum(found.point, 0), forms, 1) - target
    return float(found.point.sum()) if np.linalg.eigvalsh(rest)[0] > -1e-7 * abs(target).max() else np.inf


def at_value(row: Any, value: float, *, or_below: bool = False) -> Cone:
    """The product of x with a sparse row has this value."""

    return Cone("nonnegative" if or_below else "zero", np.array([value]), -row)


@lru_cache(maxsize=256)
def norm_at_most_one(height: int, width: int, *, is_complex: bool) -> Cone:
    """A matrix T has no singular value above 1. x lists its real parts row by row, and then any imaginary parts."""
    from scipy import sparse

    size = height * width
    count = 2 * size if is_complex else size
    if min(height, width) == 1:
        return Cone("second-order", np.eye(1, count + 1)[0], sparse.eye(count + 1, count, -1).tocsr())
    sources, signs = np.arange(size).reshape(height, width), np.ones((height, width))
    if is_complex:
        # A + iB has the singular values of the real matrix [[A, -B], [B, A]].
        sources = np.block([[sources, sources + size], [sources + size, sources]])
        signs = np.block([[signs, -signs], [signs, signs]])
    # That holds if [[1, T], [T', 1]] has no negative eigenvalue.
    rows, columns = np.indices(sources.shape).reshape(2, -1)
    offset, far = _packed(np.eye(sum(sources.shape))), columns + len(sources)
    places = far * (far + 1) // 2 + rows, sources.ravel()
    matrix = sparse.csr_matrix((np.sqrt(2) * signs.ravel(), places), shape=(len(offset), count))
    return Cone("semidefinite", offset, matrix)
