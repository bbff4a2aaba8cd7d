"""T of some vertices, cut into blocks: incoming kets that reach the same outgoing ones."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from flint import fmpq
from numpy.typing import NDArray

from ...operators.vertex import Vertex
from ...support import linear
from ...support.progress import track
from ...support.scalars import accumulate, to_complex
from .transitions import Ket, Matrix, Transitions


class Source(NamedTuple):
    """What multiplies a rational part of T: `unit` √s^`power` / π^`pis`, for one of the vertices."""

    vertex: int
    unit: sp.Expr
    power: int
    pis: int

    @property
    def factor(self) -> complex:
        """At √s = 1."""
        return to_complex(self.unit) / np.pi**self.pis


class Side(NamedTuple):
    """The rows or the columns of a block."""

    kets: list[Ket]
    weights: list[fmpq]
    places: list[int]  # among the kets of the whole T

    @property
    def scales(self) -> NDArray[np.float64]:
        return np.sqrt([float(each) for each in self.weights])


@dataclass(frozen=True, eq=False)
class Block:
    rows: Side
    columns: Side
    parts: dict[Source, Matrix]

    @property
    def twice_j(self) -> int:
        return self.columns.kets[0].twice_j

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows.kets), len(self.columns.kets)

    def elements(self) -> dict[Source, tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.complex128]]]:
        """The rows, columns and values of each source's part of T at √s = 1, between normalised states."""
        left, right, result = self.rows.scales, self.columns.scales, {}
        for source, matrix in self.parts.items():
            rows, columns = np.array(list(matrix)).T
            values = np.array([float(each) for each in matrix.values()])
            result[source] = rows, columns, source.factor * values * left[rows] * right[columns]
        return result

    def at(self, sqrt_s: float, factors: Mapping[int, NDArray[Any]]) -> NDArray[np.complex128]:
        """T at some points, along the first axis. `factors` has what multiplies each vertex at each of them."""
        result = np.zeros((len(next(iter(factors.values()))), *self.shape), dtype=complex)
        for source, (rows, columns, values) in self.elements().items():
            result[:, rows, columns] += np.outer(factors[source.vertex], values * sqrt_s**source.power)
        return result

    def by_power(self) -> dict[int, NDArray[np.complex128]]:
        """T of the sum of the vertices, as a polynomial in √s."""
        result: dict[int, NDArray[np.complex128]] = defaultdict(lambda: np.zeros(self.shape, dtype=complex))
        for source, (rows, columns, values) in self.elements().items():
            result[source.power][rows, columns] += values
        return dict(sorted(result.items()))


def blocks(t: Transitions, vertices: Sequence[Vertex], *, couple: bool = True) -> list[Block]:
    """The blocks in the order of their incoming kets. Without `couple`, each column is a block."""
    parts: dict[Source, Matrix] = defaultdict(dict)
    for position, vertex in enumerate(track("Finding coupled blocks", vertices)):
        for unit, vector in vertex.items():
            for basic, value in t.coordinates(vector).items():
                accumulate(parts[Source(position, unit, basic.power, len(basic.legs) - 3)], t.matrices[basic], value)

    # Rows take negative numbers here, since a ket may be a row of one block and a column of another.
    cells = linear.keys_of(parts.values())
    number = linear.components((~row if couple else column, column) for row, column in cells)
    rows, columns = defaultdict(set), defaultdict(set)
    for row, column in cells:
        rows[number[column]].add(row)
        columns[number[column]].add(column)
    found = {k: Block(_side(t, rows[k]), _side(t, columns[k]), {}) for k in columns}

    row_at = {k: {place: at for at, place in enumerate(block.rows.places)} for k, block in found.items()}
    column_at = {place: at for block in found.values() for at, place in enumerate(block.columns.places)}
    for source, matrix in parts.items():
        for (row, column), value in matrix.items():
            k = number[column]
            found[k].parts.setdefault(source, {})[row_at[k][row], column_at[column]] = value
    return sorted(found.values(), key=lambda block: _order(block.columns.kets[0]))


def _side(t: Transitions, places: set[int]) -> Side:
    ordered = sorted(places, key=lambda place: _order(t.kets[place]))
    return Side([t.kets[place] for place in ordered], [t.weights[place] for place in ordered], ordered)


def _order(ket: Ket) -> tuple[Any, ...]:
    """Fewer particles and lower J first. Then particles before antiparticles, by name and flavour."""
    names = [(bool(each.bar), len(each.name), each.name, each.flavour, each.twice) for each in ket.particles]
    return len(names), ket.twice_j, names, ket.isospin, ket.colour, ket.wave
