"""Exact linear algebra on FLINT matrices whose rows are vectors."""

import copyreg
from collections.abc import Hashable, Iterable, Mapping, Sequence
from math import gcd
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from .progress import track

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

# FLINT's matrices cannot be pickled or deep-copied by themselves, and results hold them.
copyreg.pickle(fmpq_mat, lambda matrix: (fmpq_mat, (matrix.nrows(), matrix.ncols(), matrix.entries())))


def identity(size: int) -> fmpq_mat:
    result = fmpq_mat(size, size)
    for k in range(size):
        result[k, k] = 1
    return result


def from_rows(vectors: Sequence[Mapping[Any, Any]], keys: Iterable[Hashable]) -> fmpq_mat:
    """Sparse vectors as the rows of a matrix, with one column for each key."""
    column = {key: k for k, key in enumerate(keys)}
    result = fmpq_mat(len(vectors), len(column))
    for row, vector in enumerate(vectors):
        for key, value in vector.items():
            result[row, column[key]] = value
    return result


def keys_of(vectors: Iterable[Mapping[Any, Any]]) -> list[Any]:
    """The keys of some sparse vectors, in the order in which they first appear."""
    return list({key: None for vector in vectors for key in vector})


def stack(blocks: Iterable[fmpq_mat]) -> fmpq_mat:
    return fmpq_mat([row for block in blocks for row in block.tolist()])


def to_floats(matrix: fmpq_mat) -> Floats:
    return np.array([float(entry) for entry in matrix.entries()]).reshape(matrix.nrows(), matrix.ncols())


def primitive(row: Sequence[Any]) -> list[int]:
    """The shortest integer vector that points the same way."""
    integers = [int(entry) for entry in fmpq_mat([list(row)]).numer_denom()[0].entries()]
    common = gcd(*integers)
    return [entry // common for entry in integers]


def echelon(matrix: fmpq_mat) -> dict[int, list[fmpq]]:
    """The rows of the reduced echelon form, each under the column of its pivot."""
    reduced, rank = matrix.rref()
    return {next(k for k, entry in enumerate(row) if entry): row for row in reduced.tolist()[:rank]}


def basis(vectors: Sequence[Mapping[Any, fmpq]]) -> dict[Any, dict[Any, fmpq]]:
    """The echelon basis of the span of sparse vectors, by pivots. A vector's coordinates are its entries at those."""
    keys = sorted(keys_of(vectors))
    return {
        keys[pivot]: {key: x for key, x in zip(keys, row, strict=True) if x}
        for pivot, row in echelon(from_rows(vectors, keys)).items()
    }


def factorized(rows: Mapping[Any, Mapping[Any, fmpq]]) -> list[tuple[dict[Any, fmpq], dict[Any, fmpq]]]:
    """A sparse matrix as the shortest sum of column times row."""
    return [
        ({key: each[pivot] for key, each in rows.items() if each.get(pivot)}, row)
        for pivot, row in basis(list(rows.values())).items()
    ]


def float_echelon(rows: Floats) -> tuple[list[int], Floats]:
    """Rows with the same span, each of which alone has a 1 in the column of its pivot."""
    sizes = abs(rows).max(axis=1, initial=0)
    rows, pivots, kept = rows[sizes > 0] / sizes[sizes > 0, None], [], []
    for k in range(len(rows)):
        if abs(rows[k, pivot := int(abs(rows[k]).argmax())]) > 1e-12:
            rows[k] /= rows[k, pivot]
            rows[np.arange(len(rows)) != k] -= np.outer(np.delete(rows[:, pivot], k), rows[k])
            pivots.append(pivot)
            kept.append(k)
    return pivots, np.where(abs(rows[kept]) > 1e-14, rows[kept], 0)


def kernel(matrix: fmpq_mat) -> fmpq_mat:
    """Integer rows x with `matrix * x = 0`, one for each free column and the last first, as in the paper."""
    pivots, size = echelon(matrix), matrix.ncols()
    rows = [
        primitive([-pivots[k][free] if k in pivots else int(k == free) for k in range(size)])
        for free in reversed(range(size))
        if free not in pivots
    ]
    return fmpq_mat(fmpz_mat(rows)) if rows else fmpq_mat(0, size)


def components(links: Iterable[tuple[Hashable, Hashable]]) -> dict[Any, int]:
    """A number for each end of the links, which is the same for two ends if a chain of links joins them."""
    group: dict[Any, list[Any]] = {}
    for a, b in links:
        small, large = group.setdefault(a, [a]), group.setdefault(b, [b])
        if small is not large:
            if len(small) > len(large):
                small, large = large, small
            large += small
            group.update(dict.fromkeys(small, large))
    numbers: dict[int, int] = {}
    return {end: numbers.setdefault(id(members), len(numbers)) for end, members in group.items()}


def gram_schmidt(gram: fmpq_mat) -> fmpq_mat:
    """Rows that combine the vectors of a Gram matrix, in order, into orthogonal ones.

    A vector that depends on those before it gives no row.
    """
    kept = list(echelon(gram))
    table = gram.tolist()
    rows = []
    for count in track("Orthogonalizing", range(1, len(kept) + 1)):
        # The vector orthogonal to the first count - 1 solves a leading block of the Gram matrix.
        block = fmpq_mat([[table[i][j] for j in kept[:count]] for i in kept[:count]])
        solution = block.solve(fmpq_mat(count, 1, [0] * (count - 1) + [1])).entries()
        rows.append({kept[k]: entry / solution[-1] for k, entry in enumerate(solution)})
    return from_rows(rows, range(gram.ncols()))
