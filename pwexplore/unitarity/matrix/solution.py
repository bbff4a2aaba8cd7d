"""T of one Lagrangian, with what its waves share: spectra, closed forms and each coefficient's part."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...coefficients.lagrangian import Lagrangian
from ...operators.states import Multiplet
from ...operators.vertex import Vertex
from ...support.scalars import to_complex
from . import closed_form
from .blocks import Block
from .spectrum import Floats, Spectrum
from .transitions import Transitions


@dataclass(frozen=True, eq=False)
class Solution:
    lagrangian: Lagrangian
    t: Transitions

    @property
    def vertex(self) -> Vertex:
        """The sum of all amplitudes."""
        return self.lagrangian.vertex

    def parts(self) -> list[tuple[int, Vertex]]:
        """The amplitudes that are proportional to each coefficient, by its position."""
        return [(k, entry.vertex) for k, entry in enumerate(self.lagrangian.entries)]

    def wave_factor(self, sector: "Sector", index: int, energies: Floats) -> Floats:
        """The common factor on the coefficients at which one eigenvalue first reaches 1."""
        with np.errstate(divide="ignore"):
            return 1 / np.sqrt(sector.spectrum.values(energies)[..., index])

    def exchanged(self, block: Block, vector: NDArray[Any], image: NDArray[Any]) -> list[Multiplet]:
        """The fields that are exchanged where T takes a vector to its image. Contacts exchange none."""
        return []

    @cached_property
    def _elements(self) -> tuple[NDArray[Any], ...]:
        """Every element of every basic amplitude's T at √s = 1: the amplitude's number, row, column and value."""
        cells = [(k, *cell) for k, matrix in enumerate(self.t.matrices.values()) for cell in matrix]
        numbers, rows, columns = np.array(cells, dtype=np.intp).reshape(-1, 3).T
        values = np.array([float(value) for matrix in self.t.matrices.values() for value in matrix.values()])
        scales = np.sqrt([float(each) for each in self.t.weights])
        pis = np.array([len(basic.legs) - 3 for basic in self.t.matrices])
        return numbers, rows, columns, values * scales[rows] * scales[columns] / np.pi ** pis[numbers]

    @cached_property
    def _coordinates(self) -> tuple[NDArray[Any], ...]:
        """Each coefficient's coordinates on the basic amplitudes: its number, the amplitude's, a value and a power."""
        place = {basic: k for k, basic in enumerate(self.t.matrices)}
        found = [
            (k, place[basic], to_complex(unit) * float(value), basic.power)
            for k, vertex in self.parts()
            for unit, vector in vertex.items()
            for basic, value in self.t.coordinates(vector).items()
        ]
        return tuple(np.array(each) for each in zip(*found, strict=True))

    def contributions(self, block: Block, vector: NDArray[Any], image: NDArray[Any], energy: float) -> NDArray[Any]:
        """Re <Tv|T_c v> for each coefficient c, where T_c is its part of T. For contacts they add up to |Tv|²."""
        left, right = np.zeros((2, len(self.t.kets)), dtype=complex)
        left[block.rows.places], right[block.columns.places] = image.conj(), vector
        numbers, rows, columns, values = self._elements
        by_basic = np.zeros(len(self.t.matrices), dtype=complex)
        np.add.at(by_basic, numbers, left[rows] * values * right[columns])
        entries, basics, coordinates, powers = self._coordinates
        terms = (by_basic[basics] * coordinates).real * float(energy) ** powers
        return np.bincount(entries, terms, len(self.lagrangian.entries))


@dataclass(frozen=True, eq=False)
class Sector:
    """One block of a solution."""

    solution: Solution
    block: Block
    number: int

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.block.by_power())

    @cached_property
    def strengths(self) -> list[sp.Expr]:
        return closed_form.strengths(self.block, self.spectrum, self.solution.lagrangian.rounded)
