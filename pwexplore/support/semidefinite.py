"""Symmetric matrices and linear equations, as the conic solver takes them."""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .conic import Cone, Floats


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
    from scipy import sparse

    return Cone("zero", offset, sparse.csr_matrix(matrix))


def cones(sizes: Sequence[int], matrix: Any) -> list[Cone]:
    """The rows of `matrix` give `packed` symmetric matrices of these sizes, none with a negative eigenvalue."""

    kinds, lengths = [], []
    for size, run in groupby(sizes):
        count = len(list(run))
        kinds += ["nonnegative"] if size == 1 else ["semidefinite"] * count
        lengths += [count] if size == 1 else [size * (size + 1) // 2] * count
    starts = np.cumsum([0, *lengths])
    return [Cone(kind, np.zeros(n), matrix[at : at + n]) for kind, at, n in zip(kinds, starts, lengths, strict=False)]
