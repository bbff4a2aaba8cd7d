"""T of one Lagrangian with exchange."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...coefficients.lagrangian import Lagrangian
from ...coefficients.three_field import is_gauge_term
from ...operators.exchange.amplitudes import Positions
from ...operators.exchange.parts import field_name
from ...operators.states import Legs, Multiplet
from ...operators.vertex import Vertex
from ...support.linear import Floats
from ...support.scalars import ONE, accumulate, weighted
from ..matrix.blocks import Block, blocks
from ..matrix.incoming import VISIBLE
from ..matrix.solution import Sector, Solution
from ..matrix.transitions import Matrix
from .elements import ExchangeBasic, TreeTransitions
from .scaling import ScaledBlock, largest_factor
from .tree import tree_of


@dataclass(frozen=True, eq=False)
class TreeSolution(Solution):
    t: TreeTransitions
    amplitudes: dict[Positions, Vertex]  # by the entries of the Lagrangian whose coefficients they hold
    notes: list[str]

    @cached_property
    def vertex(self) -> Vertex:
        return weighted((ONE, each) for each in self.amplitudes.values())

    def parts(self) -> list[tuple[int, Vertex]]:
        """An amplitude of exchange counts for both its coefficients, and twice for one that it holds twice."""
        return [(k, vertex) for positions, vertex in self.amplitudes.items() for k in positions]

    @cached_property
    def by_degree(self) -> list[Vertex]:
        """The part that is linear in a common factor, and the quadratic one. The gauge couplings take no factor."""
        scales = [not is_gauge_term(entry.term) for entry in self.lagrangian.entries]
        degrees = {positions: sum(scales[k] for k in positions) for positions in self.amplitudes}
        return [weighted((ONE, self.amplitudes[key]) for key in degrees if degrees[key] == n) for n in (1, 2)]

    @cached_property
    def scaled_blocks(self) -> list[ScaledBlock]:
        return [ScaledBlock.of(each) for each in blocks(self.t, self.by_degree, couple=self.t.coupled)]

    def wave_factor(self, sector: Sector, index: int, energies: Floats) -> Floats:
        rows, columns = sector.block.rows.places, sector.block.columns.places
        whole = next(each for each in self.scaled_blocks if columns[0] in each.columns)
        return largest_factor([whole.part(rows, columns)], energies, index=index)

    @cached_property
    def _lines(self) -> dict[int, dict[int, set[Multiplet]]]:
        """The fields whose exchange adds to each element of T, by its column and then its row."""
        found: dict[int, dict[int, set[Multiplet]]] = defaultdict(dict)
        for vector in self.vertex.values():
            matrices: dict[Legs, Matrix] = defaultdict(dict)
            for basic, value in self.t.coordinates(vector).items():
                if isinstance(basic, ExchangeBasic):
                    accumulate(matrices[basic.lines], self.t.matrices[basic], value)
            for lines, matrix in matrices.items():
                for row, column in matrix:
                    found[column].setdefault(row, set()).update(lines)
        return found

    def exchanged(self, block: Block, vector: NDArray[Any], image: NDArray[Any]) -> list[Multiplet]:
        rows, columns = _visible(block.rows.places, image), _visible(block.columns.places, vector)
        cells = (self._lines[column][row] for column in columns for row in rows & self._lines[column].keys())
        return [line._replace(name=field_name(line)) for line in sorted(set().union(*cells))]


def _visible(places: Sequence[int], state: NDArray[Any]) -> set[int]:
    return {places[k] for k in np.flatnonzero(abs(state) > VISIBLE * abs(state).max()).tolist()}


def tree_solution(source: Lagrangian, *, coupled: bool = True) -> TreeSolution:
    """If not `coupled`, the kets are pairs of gauge basis states."""
    vertices = [entry.vertex for entry in source.entries]
    amplitudes, t, notes = tree_of(vertices, (), source.terms, source.options.states, coupled=coupled)
    return TreeSolution(source, t, amplitudes, notes)
