"""Small conic programmes, solved by Clarabel."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import groupby
from math import isqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..linear import Floats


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


@cache
def _triangle(size: int) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
    columns, rows = np.tril_indices(size)
    return rows, columns, np.where(rows == columns, 1, np.sqrt(2))


def packed(matrix: Floats) -> Floats:
    """Symmetric matrices, on the last two axes, as Clarabel takes them."""
    rows, columns, weights = _triangle(matrix.shape[-1])
    return matrix[..., rows, columns] * weights


def unpacked(entries: Floats) -> Floats:
    size = isqrt(2 * entries.shape[-1])
    rows, columns, weights = _triangle(size)
    matrix = np.zeros((*entries.shape[:-1], size, size))
    matrix[..., rows, columns] = matrix[..., columns, rows] = entries / weights
    return matrix


def zero(offset: Floats, matrix: Any) -> Cone:
    """`offset + matrix @ x` vanishes."""
    from scipy import sparse

    return Cone("zero", offset, sparse.csr_matrix(matrix))


def semidefinite(sizes: Sequence[int], matrix: Any) -> list[Cone]:
    """The rows of `matrix` give `packed` symmetric matrices of these sizes, none with a negative eigenvalue."""

    kinds, lengths = [], []
    for size, run in groupby(sizes):
        count = len(list(run))
        kinds += ["nonnegative"] if size == 1 else ["semidefinite"] * count
        lengths += [count] if size == 1 else [size * (size + 1) // 2] * count
    starts = np.cumsum([0, *lengths])
    return [Cone(kind, np.zeros(n), matrix[at : at + n]) for kind, at, n in zip(kinds, starts, lengths, strict=False)]


def lightest_cover(target: Floats, forms: Sequence[Floats]) -> float:
    """The least sum of weights, none negative, for which the weighted forms minus the target have no negative value."""
    from scipy import sparse

    count = len(forms)
    positive = Cone("nonnegative", np.zeros(count), sparse.identity(count))
    columns = sparse.csr_matrix(np.array([packed(each) for each in forms]).T)
    found = maximize(-np.ones(count), [positive, Cone("semidefinite", -packed(target), columns)])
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
    offset, far = packed(np.eye(sum(sources.shape))), columns + len(sources)
    places = far * (far + 1) // 2 + rows, sources.ravel()
    matrix = sparse.csr_matrix((np.sqrt(2) * signs.ravel(), places), shape=(len(offset), count))
    return Cone("semidefinite", offset, matrix)
