"""The bound as a function of a fixed list of coefficients, prepared once for many points."""

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..coefficients.lagrangian import ROUND_OFF, check_names, is_real, lagrangian, term_of
from ..support.errors import InputError
from ..support.progress import track
from . import incoming, transitions
from .waves import energies, plain


class Prior:
    """A check that a fit calls as its prior: `check(point)` is True where unitarity holds.

    A point lists one value in TeV^(4-d) for each of `keys`, or maps keys to values. Arrays of points, with the
    coefficients along the last axis, give arrays.
    """

    def __init__(self, keys: Iterable[Any], sqrt_s: float, flavour: str | None) -> None:
        if isinstance(keys, str) or not isinstance(keys, Iterable):
            raise InputError('List the coefficients, as in ["phiBox", "phiD"].')
        self.keys = tuple(keys)
        self._terms = [term_of(key) for key in self.keys]
        if not self.keys or len(set(self._terms)) < len(self.keys):
            raise InputError("List one or more coefficients, and each only once.")
        if np.ndim(energies(sqrt_s)):
            raise InputError("Give one energy √s, in TeV.")
        self.sqrt_s = float(sqrt_s)
        self._real = np.array([is_real(term) for term in self._terms])

        # The Lagrangian is linear in the real parts and then the imaginary parts of the coefficients.
        count = len(self.keys)
        slots = [*range(count), *(count + k for k in range(count) if not self._real[k])]
        parts = [lagrangian({self._terms[slot % count]: sp.I if slot >= count else 1}, flavour) for slot in slots]
        check_names(parts)
        sources = [(slot, *item) for slot, part in zip(slots, parts, strict=True) for item in part.vertex.items()]
        blocks = transitions.blocks([vector for *_, vector in sources], incoming.coupled)

        # K of every block, laid end to end by size, is a sum of entries times products of two parameters.
        self._blocks = sorted(blocks, key=lambda block: len(block.columns))
        columns: list[tuple[Any, ...]] = [(np.zeros(0, dtype=int),) * 3 + (np.zeros(0),)]
        start = 0
        for block in track("Preparing the check", self._blocks):
            matrices = [
                (sources[source.vector][0], complex(sources[source.vector][1]) * self.sqrt_s**source.power, matrix)
                for source, matrix in block.floats().items()
            ]
            for (a, x, left), (b, y, right) in product(matrices, repeat=2):
                entries = (left.T @ right).ravel()
                at = np.flatnonzero(entries)
                columns.append((np.full_like(at, a), np.full_like(at, b), start + at, x.conjugate() * y * entries[at]))
            start += len(block.columns) ** 2
        self._first, self._second, self._places, self._entries = map(np.concatenate, zip(*columns, strict=True))
        self._length = start
        self._sizes = list(zip(*np.unique([len(block.columns) for block in blocks], return_counts=True), strict=True))

    def __call__(self, point: Any) -> Any:
        return self.strength(point) <= 1

    def strength(self, point: Any) -> Any:
        """The largest eigenvalue of K^J at the energy `sqrt_s`."""
        values = self._values(point)
        rows = values.reshape(-1, len(self.keys))
        largest = [self._by_block(row).max(initial=0.0) for row in rows]
        return plain(np.reshape(largest, values.shape[:-1]))

    def _matrices(self, values: NDArray[Any]) -> NDArray[np.complex128]:
        parameters = np.concatenate([values.real, values.imag])
        terms = parameters[self._first] * parameters[self._second] * self._entries
        real, imaginary = (np.bincount(self._places, part, self._length) for part in (terms.real, terms.imag))
        return real + 1j * imaginary

    def _by_block(self, values: NDArray[Any]) -> NDArray[np.float64]:
        flat, start = self._matrices(values), 0
        largest: list[NDArray[Any]] = [np.zeros(0)]
        for size, count in self._sizes:
            stack = flat[start : (start := start + count * size * size)].reshape(count, size, size)
            largest.append(np.linalg.eigvalsh(stack)[:, -1])
        return np.concatenate(largest)

    def _saturating(self, block: int, values: NDArray[Any]) -> incoming.Incoming:
        """The eigenvector of the largest eigenvalue in one block."""
        columns, start = (self._blocks[block].columns, sum(len(each.columns) ** 2 for each in self._blocks[:block]))
        matrix = self._matrices(values)[start : start + len(columns) ** 2].reshape(len(columns), -1)
        return incoming.superposition(np.linalg.eigh(matrix)[1][:, -1], columns)

    def _values(self, point: Any) -> NDArray[np.complex128]:
        if isinstance(point, Mapping):
            if not point.keys() <= set(self.keys):
                raise InputError("The point holds a coefficient that this check was not prepared for.")
            point = [point.get(key, 0) for key in self.keys]
        try:
            values = np.asarray(point, dtype=complex)
        except (TypeError, ValueError, OverflowError):
            values = np.array(np.nan, dtype=complex)
        if values.shape[-1:] != (len(self.keys),) or not (abs(values) < 1e100).all():
            raise InputError(f"A point is {len(self.keys)} finite numbers, one for each coefficient.")
        wrong = self._real & (abs(values.imag) > ROUND_OFF * abs(values.real))
        if wrong.any():
            label = self._terms[np.argwhere(wrong)[0][-1]].label
            raise InputError(f"{label} is Hermitian, so its coefficient must be real.")
        return values

    def __repr__(self) -> str:
        return f"Unitarity at sqrt(s) = {self.sqrt_s:g} TeV on {', '.join(term.label for term in self._terms)}"


def prior(keys: Iterable[Any], sqrt_s: float, *, flavour: str | None = None) -> Prior:
    """Prepare the unitarity check at one energy, for catalogue names, operators or contacts."""
    return Prior(keys, sqrt_s, flavour)
