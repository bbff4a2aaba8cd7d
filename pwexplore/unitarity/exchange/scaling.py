"""How far the coefficients may grow together, where T = x A + x² B for their common factor x.

The strength need not rise steadily with x, so the answer is the first x at which it reaches 1.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..matrix.blocks import Block
from ..matrix.spectrum import Floats, Spectrum

Matrices = NDArray[np.complex128]  # one for each point, along the first axis


def first_crossing(linear: Matrices, square: Matrices) -> Floats:
    """The largest 1/x at which the norm of x A + x² B is 1, or else 0.

    A matrix M has the singular value 1 where [[0, M], [M†, 0]] has the eigenvalue 1. Here that is a quadratic
    equation in 1/x, whose roots are the eigenvalues of a companion matrix.
    """
    a, b = _hermitian(linear), _hermitian(square)
    sizes = np.sqrt(_norms(square))[:, None, None] + 1e-300  # they balance the companion matrix
    lower = np.eye(a.shape[1]) * sizes
    roots = np.linalg.eigvals(np.block([[a, b / sizes], [lower, np.zeros_like(a)]]))
    return np.where(abs(roots.imag) <= 1e-7 * abs(roots), roots.real, 0).max(axis=1)


def _hermitian(matrices: Matrices) -> Matrices:
    count, height, width = matrices.shape
    above, below = np.zeros((count, height, height)), np.zeros((count, width, width))
    return np.block([[above, matrices], [matrices.conj().swapaxes(1, 2), below]])


def _norms(matrices: Matrices) -> Floats:
    return np.linalg.norm(matrices, 2, axis=(1, 2))


class ScaledBlock:
    """One block of T, whose first vertex is linear in the common factor, and whose second is quadratic."""

    def __init__(self, block: Block) -> None:
        self._shape = block.shape
        self._parts: list[dict[int, NDArray[np.complex128]]] = [{}, {}]
        for source, (rows, columns, values) in block.elements().items():
            matrix = self._parts[source.vertex].setdefault(source.power, np.zeros(block.shape, dtype=complex))
            matrix[rows, columns] += values

    def at(self, energies: Floats) -> tuple[Matrices, Matrices]:
        """A and B at each energy."""

        def total(by_power: Mapping[int, NDArray[np.complex128]]) -> Matrices:
            terms = (energies[:, None, None] ** power * matrix for power, matrix in by_power.items())
            return sum(terms, np.zeros((len(energies), *self._shape), dtype=complex))

        return total(self._parts[0]), total(self._parts[1])

    def first_limit(self, factor: float) -> float:
        """The first energy at which the strength reaches 1, with this common factor."""
        linear, square = self._parts
        by_power = {p: factor * linear.get(p, 0) + factor**2 * square.get(p, 0) for p in sorted({*linear, *square})}
        return min(Spectrum(by_power).limits, default=np.inf)  # type: ignore[arg-type]


def largest_factor(blocks: list[ScaledBlock], energies: Floats) -> Floats:
    """The first common factor at which the strength reaches 1, at each energy."""
    flat = energies.ravel()
    inverse = np.zeros(len(flat))
    for block in blocks:
        linear, square = block.at(flat)
        a, b = (np.linalg.norm(each, axis=(1, 2)) for each in (linear, square))
        # No norm is above Frobenius's, which rules out most blocks at once.
        possible = (a + np.sqrt(a**2 + 4 * b)) / 2 > inverse
        if not a.any() or not b.any():
            found = _norms(linear[possible]) + np.sqrt(_norms(square[possible]))
        else:
            found = first_crossing(linear[possible], square[possible])
        inverse[possible] = np.maximum(inverse[possible], found)
    with np.errstate(divide="ignore"):
        return (1 / inverse).reshape(energies.shape)
