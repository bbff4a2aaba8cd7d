"""Two small conic programmes, solved by Clarabel."""

from collections.abc import Sequence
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

    cone: Any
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
    found = clarabel.DefaultSolver(nothing, -objective, matrix, offsets, [c.cone for c in cones], settings).solve()
    return Optimum(str(found.status) in ("Solved", "AlmostSolved"), np.array(found.x), np.array(found.z))


def _packed(matrix: Floats) -> Floats:
    """A symmetric matrix as Clarabel takes it."""
    columns, rows = np.tril_indices(len(matrix))
    return matrix[rows, columns] * np.where(rows == columns, 1, np.sqrt(2))


def lightest_cover(target: Floats, forms: Sequence[Floats]) -> float:
    """The least sum of weights, none negative, for which the weighted forms minus the target have no negative value."""
    import clarabel
    from scipy import sparse

    count = len(forms)
    positive = Cone(clarabel.NonnegativeConeT(count), np.zeros(count), sparse.identity(count))
    columns = sparse.csr_matrix(np.array([_packed(each) for each in forms]).T)
    found = maximize(
        -np.ones(count), [positive, Cone(clarabel.PSDTriangleConeT(len(target)), -_packed(target), columns)]
    )
    if not found.solved:
        return np.inf
    # The answer is checked, so that a solver that stopped early proves nothing.
    rest = np.tensordot(np.maximum(found.point, 0), forms, 1) - target
    return float(found.point.sum()) if np.linalg.eigvalsh(rest)[0] > -1e-7 * abs(target).max() else np.inf


def norm_at_most_one(rows: NDArray[np.intp], columns: NDArray[np.intp], real: Any, imaginary: Any | None) -> Cone:
    """The matrix T has no singular value above 1. Row k of `real` and `imaginary` gives its k-th listed element."""
    import clarabel
    from scipy import sparse

    height, width = int(rows.max()) + 1, int(columns.max()) + 1
    if min(height, width) == 1:
        parts = [sparse.csr_matrix((1, real.shape[1])), real] + ([] if imaginary is None else [imaginary])
        matrix = sparse.vstack(parts, format="csr")
        return Cone(clarabel.SecondOrderConeT(matrix.shape[0]), np.eye(1, matrix.shape[0])[0], matrix)
    if imaginary is not None:
        # A + iB has the singular values of the real matrix [[A, -B], [B, A]].
        real = sparse.vstack([real, -imaginary, imaginary, real])
        rows = np.concatenate([rows, rows, rows + height, rows + height])
        columns = np.concatenate([columns, columns + width, columns, columns + width])
        height, width = 2 * height, 2 * width
    # That holds if [[1, T], [T', 1]] has no negative eigenvalue.
    offset, far = _packed(np.eye(height + width)), columns + height
    places = (far * (far + 1) // 2 + rows, np.arange(len(rows)))
    spread = sparse.csr_matrix((np.full(len(rows), np.sqrt(2)), places), shape=(len(offset), len(rows)))
    return Cone(clarabel.PSDTriangleConeT(height + width), offset, sparse.csr_matrix(spread @ real))
