"""How far the coefficients may grow together, where T = x A + x² B for their common factor x.

The strength need not rise steadily with x, so the answer is the first x at which it reaches 1.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..matrix.blocks import Block
from ..matrix.spectrum import Floats, Spectrum

Matrices = NDArray[np.complex128]  # one for each point, along the first axis
ByPower = dict[int, NDArray[np.complex128]]


def first_crossing(constant: Matrices, linear: Matrices, square: Matrices, known: Floats, index: int = 0) -> Floats:
    """The largest 1/x at which C + x A + x² B has the norm 1, or a `known` one that is larger. |C| must be below 1.

    A matrix M has the singular value 1 where [[0, M], [M†, 0]] has the eigenvalue 1. Here that is a quadratic
    equation in 1/x, whose roots are the eigenvalues of a companion matrix.
    With an `index`, it asks this of a smaller singular value.
    """
    # No norm is above Frobenius's, which rules out most blocks at once.
    c, a, b = (np.linalg.norm(each, axis=(1, 2)) for each in (constant, linear, square))
    possible = (c * known**2 + a * known + b >= known**2) & (a + b > 0)
    if not possible.any():
        return known
    rest = np.eye(sum(constant.shape[1:])) - _hermitian(constant[possible])
    first, second = (np.linalg.solve(rest, _hermitian(each[possible])) for each in (linear, square))
    sizes = (a + np.sqrt(b))[possible, None, None]  # they balance the companion matrix
    roots = np.linalg.eigvals(np.block([[first, second / sizes], [np.eye(len(rest[0])) * sizes, 0 * first]]))
    real = np.where((abs(roots.imag) <= 1e-7 * abs(roots)) & (roots.real > 0), roots.real, 0)
    if index:
        y = real[:, :, None, None]
        scaled = constant[possible, None] * y**2 + linear[possible, None] * y + square[possible, None]
        real *= np.isclose(np.linalg.svd(scaled, compute_uv=False)[..., index], real**2, rtol=1e-6, atol=0)
    found = np.zeros(len(known))
    found[possible] = real.max(axis=1)
    return np.maximum(found, known)


def _hermitian(matrices: Matrices) -> Matrices:
    count, height, width = matrices.shape
    above, below = np.zeros((count, height, height)), np.zeros((count, width, width))
    return np.block([[above, matrices], [matrices.conj().swapaxes(1, 2), below]])


class ScaledBlock(NamedTuple):
    """One block of T: A and B for each power of √s, and the places of its kets."""

    linear: ByPower
    square: ByPower
    rows: list[int]
    columns: list[int]

    @classmethod
    def of(cls, block: Block) -> "ScaledBlock":
        """The block's first vertex is linear in the common factor, and its second is quadratic."""
        parts: list[ByPower] = [{}, {}]
        for source, (rows, columns, values) in block.elements().items():
            parts[source.vertex].setdefault(source.power, np.zeros(block.shape, dtype=complex))[rows, columns] += values
        return cls(parts[0], parts[1], block.rows.places, block.columns.places)

    def part(self, rows: list[int], columns: list[int]) -> "ScaledBlock":
        """Between some of its kets. Where A and B cancel at the given values, a wave's own block is smaller."""
        cells = np.ix_([self.rows.index(each) for each in rows], [self.columns.index(each) for each in columns])
        linear, square = ({power: matrix[cells] for power, matrix in each.items()} for each in self[:2])
        return ScaledBlock(linear, square, rows, columns)

    def at(self, by_power: ByPower, energies: Floats) -> Matrices:
        zero = np.zeros((len(energies), len(self.rows), len(self.columns)), dtype=complex)
        return sum((energies[:, None, None] ** power * matrix for power, matrix in by_power.items()), zero)


def largest_factor(blocks: list[ScaledBlock], energies: Floats, *, sign: int = 1, index: int = 0) -> Floats:
    """The size of the first common factor of this sign at which the strength reaches 1, at each energy."""
    flat = energies.ravel()
    inverse = np.zeros(len(flat))
    for block in blocks:
        linear, square = sign * block.at(block.linear, flat), block.at(block.square, flat)
        inverse = first_crossing(0 * linear, linear, square, inverse, index)
    with np.errstate(divide="ignore"):
        return (1 / inverse).reshape(energies.shape)


def first_energy(blocks: list[ScaledBlock], factor: float) -> float:
    """The first at which the strength reaches 1, with this common factor."""
    first = np.inf
    for block in blocks:
        by_power = {power: factor * matrix for power, matrix in block.linear.items()}
        for power, matrix in block.square.items():
            by_power[power] = by_power.get(power, 0) + factor**2 * matrix
        by_power = {power: by_power[power] for power in sorted(by_power) if by_power[power].any()}
        if sum(np.linalg.norm(matrix) * first**power for power, matrix in by_power.items()) >= 1:
            first = min(first, *Spectrum(by_power).limits)
    return float(first)
