"""The transition matrix T from two-particle states to orthogonal final waves, with K^J = T† T.

Everything here is rational. Irrational numbers stay outside, in the weight of each *source*, and square roots
are avoided by keeping the squared norm of each row and column.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations
from math import factorial, prod
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly
from numpy.typing import NDArray

from ..kernel.phase_space import frame, moments
from ..kernel.phase_space.integrals import volume_factor
from ..kernel.spinors import brackets
from ..kernel.spinors.brackets import Poly
from ..kernel.spinors.process import channel_order
from ..operators.states import State, runs
from ..operators.vertex import Vector, by_states, fermi_sign
from ..support import linear
from ..support.progress import report, track
from .incoming import Column

Columns = Callable[[State, State], list[tuple[Column, int]]]
Helicities = tuple[int, ...]
Kind = tuple[Helicities, int]  # the helicities of the legs, and the amplitude's mass dimension
Crossing = tuple[Kind, int, int]  # and the two legs that come in


class Source(NamedTuple):
    vector: int  # its position among the vectors given
    power: int  # of the energy


class Row(NamedTuple):
    finals: tuple[State, ...]
    norm: fmpq  # its weight in K, times π^(2N-2)


@dataclass(frozen=True, eq=False)
class Block:
    """Incoming states of one J that are coupled through shared final states."""

    twice_j: int
    columns: list[Column]
    rows: list[Row]
    entries: dict[Source, list[tuple[int, int, fmpq]]]

    @property
    def column_norms(self) -> list[int]:
        return [c.norm * frame.ladder_norm(self.twice_j, c.first.twice - c.second.twice) for c in self.columns]

    def floats(self) -> dict[Source, NDArray[np.float64]]:
        """T for each source at √s = 1, between normalised states."""
        rows = np.sqrt([float(row.norm) / np.pi ** (2 * len(row.finals) - 2) for row in self.rows])
        scale = rows[:, None] / np.sqrt(np.array(self.column_norms, dtype=float))
        result = {}
        for source, entries in self.entries.items():
            matrix = np.zeros(scale.shape)
            row, column, values = zip(*entries, strict=True)
            matrix[row, column] = [float(value) for value in values]
            result[source] = matrix * scale
        return result


def blocks(vectors: Sequence[Vector], columns: Columns, *, couple: bool = True) -> list[Block]:
    """The blocks of T for a list of rational vertices. Without `couple`, each column is a block."""
    amplitudes: dict[Kind, list[tuple[int, tuple[State, ...], Poly]]] = defaultdict(list)
    for position, vector in enumerate(vectors):
        for (states, degree), poly in by_states(vector).items():
            amplitudes[tuple(each.multiplet.twice for each in states), degree].append((position, states, poly))
    spans = {kind: _span([poly for *_, poly in found]) for kind, found in amplitudes.items()}

    # For each final state: the coordinates of its amplitude from each column, on the span of each crossing.
    reached: dict[tuple[State, ...], dict[tuple[Column, Source, Crossing, int], fmpq]] = defaultdict(dict)
    crossings: dict[Helicities, dict[Crossing, None]] = defaultdict(dict)
    for kind, found in amplitudes.items():
        for position, states, poly in track("Collecting channels", found):
            source = Source(position, len(states) + kind[1] - 4)
            coordinates = [(k, poly[pivot]) for k, (pivot, _) in enumerate(spans[kind]) if pivot in poly]
            for a, b in _pairs(states):
                if targets := columns(states[a], states[b]):
                    finals = tuple(each for k, each in enumerate(states) if k != a and k != b)
                    crossing, table = (kind, a + 1, b + 1), reached[finals]
                    crossings[tuple(each.multiplet.twice for each in finals)][crossing] = None
                    for column, factor in targets:
                        for k, value in coordinates:
                            key = column, source, crossing, k
                            table[key] = table.get(key, 0) + factor * value
    waves = {finals: _orthogonal_waves(list(found), spans) for finals, found in crossings.items()}

    rows: list[tuple[int, Row, dict[tuple[Column, Source], fmpq]]] = []
    for finals, table in track("Summing final states", reached.items()):
        norms, coordinates_of = waves[tuple(each.multiplet.twice for each in finals)]
        projected: dict[tuple[int, int], dict[tuple[Column, Source], fmpq]] = defaultdict(dict)
        for (column, source, crossing, k), value in table.items():
            for wave, coordinate in coordinates_of[crossing, k]:
                row = projected[wave]
                row[column, source] = row.get((column, source), 0) + coordinate * value
        counted = prod(map(factorial, runs(finals))) * prod(each.norm for each in finals)
        for wave, row in projected.items():
            if row := {key: value for key, value in row.items() if value}:
                rows.append((wave[0], Row(finals, norms[wave] / (8 * (wave[0] + 1) * counted)), row))
    return _connected(rows, couple)


def _span(polys: list[Poly]) -> list[tuple[Any, Poly]]:
    """A basis of the span in echelon form: the coordinate on each is the coefficient of its pivot."""
    monomials = sorted({monomial for poly in polys for monomial in poly})
    rows = linear.echelon(linear.from_rows(polys, monomials))
    return [(monomials[k], {m: x for m, x in zip(monomials, row, strict=True) if x}) for k, row in rows.items()]


def _pairs(states: tuple[State, ...]) -> Iterator[tuple[int, int]]:
    """The legs of each different incoming pair. Two states of one multiplet come in both orders."""
    firsts = [k for k, state in enumerate(states) if not k or state != states[k - 1]]
    for a, b in permutations(firsts, 2):
        if a < b or states[a].multiplet == states[b].multiplet:
            yield a, b
    yield from ((a, a + 1) for a in firsts if a + 1 < len(states) and a + 1 not in firsts)


@lru_cache(maxsize=1024)
def _top_waves(terms: tuple[Any, ...], twice: Helicities, a: int, b: int) -> dict[int, fmpq_mpoly]:
    order = tuple(channel_order((a, b), len(twice)))
    function = frame.expand(brackets.reorder(dict(terms), order), len(twice) - 2) * fermi_sign(twice, order)
    return frame.top_waves(function, twice[a - 1] - twice[b - 1])


def _orthogonal_waves(
    crossings: list[Crossing], spans: dict[Kind, list[tuple[Any, Poly]]]
) -> tuple[dict[tuple[int, int], fmpq], dict[tuple[Crossing, int], list[tuple[tuple[int, int], fmpq]]]]:
    """Orthogonal waves (2J, number) for one set of final helicities: their norms, and coordinates on them."""
    by_spin: dict[int, dict[tuple[Crossing, int], fmpq_mpoly]] = defaultdict(dict)
    for crossing in track("Projecting on J", crossings):
        kind, a, b = crossing
        for k, (_, poly) in enumerate(spans[kind]):
            for twice_j, function in _top_waves(tuple(poly.items()), kind[0], a, b).items():
                by_spin[twice_j][crossing, k] = function
    volume = volume_factor(len(crossings[0][0][0]) - 2)
    norms, coordinates = {}, defaultdict(list)
    # The largest goes first, so that one above the limits is refused before time is spent on the rest.
    for twice_j, functions in sorted(by_spin.items(), key=lambda item: -sum(map(len, item[1].values()))):
        gram = moments.gram(list(functions.values()))
        basis = linear.gram_schmidt(gram)
        overlaps = basis * gram
        squares = overlaps * basis.transpose()
        for number, row in enumerate(overlaps.tolist()):
            norms[twice_j, number] = squares[number, number] * volume
            for key, overlap in zip(functions, row, strict=True):
                if overlap:
                    coordinates[key].append(((twice_j, number), overlap / squares[number, number]))
    return norms, coordinates


def _connected(rows: list[tuple[int, Row, dict[tuple[Column, Source], fmpq]]], couple: bool) -> list[Block]:
    report("Finding coupled blocks", 0)
    group: dict[tuple[int, Column], list[tuple[int, Column]]] = {}
    for twice_j, _, row in rows:
        members = [group.setdefault((twice_j, column), [(twice_j, column)]) for column, _ in row]
        largest = max(members, key=len)
        for member in members if couple else ():
            if group[member[0]] is not largest:
                largest += member
                group.update(dict.fromkeys(member, largest))
    found: dict[int, Block] = {}
    place: dict[tuple[int, Column], tuple[Block, int]] = {}
    for coupled in group.values():
        if id(coupled) not in found:
            columns = sorted((column for _, column in coupled), key=_column_order)
            block = found[id(coupled)] = Block(coupled[0][0], columns, [], {})
            place |= {(block.twice_j, column): (block, k) for k, column in enumerate(columns)}
    for twice_j, label, row in rows:
        for (column, source), value in row.items():
            block, k = place[twice_j, column]
            if not block.rows or block.rows[-1] is not label:
                block.rows.append(label)
            block.entries.setdefault(source, []).append((len(block.rows) - 1, k, value))
    return sorted(found.values(), key=lambda block: (block.twice_j, _column_order(block.columns[0])))


def _column_order(column: Column) -> tuple[Any, ...]:
    """Particles before antiparticles, by name and flavour."""
    return [(bool(m.bar), len(m.name), m.name, m.flavour, m.twice) for m in column[:2]], column[2:]
