"""The eigenvalues of one block of K = T†T as numbers, and the energies at which they reach 1."""

from collections.abc import Mapping
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...support.linear import Floats

_NOISE = 1e-12  # singular values this far below the largest count as zero


class Spectrum:
    """T(E) = Σ_p E^p T_p for one block, where E is √s in TeV."""

    def __init__(self, by_power: Mapping[int, NDArray[np.complex128]]) -> None:
        self.powers = np.array(list(by_power))
        self.matrices = np.array(list(by_power.values()))
        # A rotation of the final states leaves K alone, and makes T no taller than it is wide.
        short = np.linalg.qr(np.hstack(list(self.matrices)), mode="r")
        self._short = np.array(np.hsplit(short, len(self.powers)))

    def _at(self, energy: ArrayLike) -> NDArray[np.complex128]:
        return np.tensordot(np.asarray(energy, dtype=float)[..., None] ** self.powers, self._short, 1)

    @cached_property
    def _constants(self) -> Floats:
        return np.linalg.svd(self._short[0], compute_uv=False) ** 2

    def values(self, energy: ArrayLike) -> Floats:
        """The eigenvalues at each energy, largest first along the last axis."""
        if len(self.powers) == 1:
            return np.asarray(energy, dtype=float)[..., None] ** (2 * self.powers[0]) * self._constants
        return np.linalg.svd(self._at(energy), compute_uv=False) ** 2

    @cached_property
    def _scale(self) -> float:
        """The energy at which the first power of E alone would reach 1."""
        sizes = zip(self.powers, np.linalg.norm(self._short, 2, axis=(1, 2)), strict=True)
        return min((size ** (-1 / power) for power, size in sizes if power and size), default=1.0)

    @cached_property
    def rank(self) -> int:
        """The number of eigenvalues that are not zero at all energies."""
        values = self.values(self._scale * np.array([0.0313, 1.37, 41.9]))
        return int((values > _NOISE**2 * values[:, :1]).sum(axis=1).max())

    @cached_property
    def limits(self) -> list[float]:
        """For each eigenvalue, the first energy at which it reaches 1."""
        if len(self.powers) == 1 and self.powers[0]:
            return (self._constants[: self.rank] ** (-0.5 / self.powers[0])).tolist()
        if len(self.powers) == 1:
            return [0.0 if each > 1 else np.inf for each in self._constants[: self.rank]]
        roots = self._roots() if self.values(0.0)[0] < 1 else np.array([])
        # No eigenvalue crosses 1 between two roots, so a probe between each two misses no crossing.
        ladder = self._scale * 2.0 ** np.arange(-10, 200 // max(1, self.powers[-1]), 0.5 if len(roots) else 0.02)
        probes = np.sort(
            np.concatenate([[0.0], roots * (1 - 1e-11), roots * (1 + 1e-11), (roots[1:] + roots[:-1]) / 2, ladder])
        )
        above = self.values(probes) > 1
        return [self._crossing(k, probes, above[:, k]) for k in range(self.rank)]

    def _roots(self) -> Floats:
        """The positive roots of det(K(E) - 1), from the companion matrix of that polynomial in 1/E."""
        size, degree = self._short.shape[2], 2 * self.powers[-1]
        scaled = self._short * (self._scale**self.powers)[:, None, None]
        terms = np.zeros((degree + 1, size, size), dtype=complex)
        for (p, a), (q, b) in product(zip(self.powers, scaled, strict=True), repeat=2):
            terms[p + q] += a.conj().T @ b
        companion = np.eye(size * degree, k=-size, dtype=complex)
        companion[:size] = np.linalg.solve(np.eye(size) - terms[0], np.hstack(list(terms[1:])))
        inverse = np.linalg.eigvals(companion)
        real = inverse.real[(inverse.real > 1e-9) & (abs(inverse.imag) < 1e-3 * inverse.real)]
        return np.sort(self._scale / real)

    def _crossing(self, k: int, probes: Floats, above: NDArray[np.bool_]) -> float:
        if above[0] or not above.any():
            return 0.0 if above[0] else np.inf
        low, high = probes[above.argmax() - 1], probes[above.argmax()]
        while high - low > 1e-10 * high:
            middle = (low + high) / 2
            low, high = (low, middle) if self.values(middle)[k] > 1 else (middle, high)
        return float(low + high) / 2

    def energy_of(self, k: int) -> float:
        """Where the k-th eigenvalue reaches 1 or, if it has no such energy, one that is typical of the block."""
        return self.limits[k] if 0 < self.limits[k] < np.inf else self._scale

    def state(self, k: int, energy: float) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
        """The k-th eigenvector, and what T makes of it."""
        _, singular, vectors = np.linalg.svd(self._at(energy), full_matrices=False)
        equal = np.flatnonzero(abs(singular - singular[k]) <= 1e-9 * singular[k])
        # Among equal eigenvalues, take the vectors that lie closest to single sets of particles.
        projector = vectors[equal].conj().T @ vectors[equal]
        for _ in range(k - equal[0] + 1):
            best = projector.diagonal().real.round(9).argmax()
            vector = projector[:, best] / np.sqrt(projector[best, best].real)
            projector = projector - np.outer(vector, vector.conj())
        return vector, energy ** self.powers.astype(float) @ (self.matrices @ vector)
