"""Products of representations, split into irreducible parts.

Two things follow from that. A gauge-invariant tensor is a few coordinates on the singlets of its legs, however
many components it has. And T commutes with the group, so one state of highest weight stands for each multiplet.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat

from ...support import linear
from ...support.limits import check
from ...support.progress import report
from ...support.scalars import accumulate
from . import groups
from .groups import Reps, Table, Weight, picked

Coordinates = dict[int, fmpq]  # on the singlets


class HighestVector(NamedTuple):
    """The state of highest weight in one irreducible part."""

    vector: Table
    norm: fmpq


class GaugeState(NamedTuple):
    """The state of several particles under one group: one of highest weight, or one product of basis states."""

    highest: Weight  # of the multiplet that it stands for, or empty for a product that stands for itself alone
    number: int  # among the `highest_vectors` of that weight
    states: tuple[int, ...] = ()  # those of a product


@lru_cache(maxsize=4096)
def highest_vectors(reps: Reps, highest: Weight) -> list[HighestVector]:
    """Orthogonal vectors of one highest weight, built by adding one representation at a time."""
    if not reps:
        return [] if any(highest) else [HighestVector({(): fmpq(1)}, fmpq(1))]
    report("Coupling gauge multiplets", 0)
    earlier, last = reps[:-1], reps[-1]
    needed = [_minus(highest, weight) for weight in groups.weights(last)]
    found = []
    for parent_weight in sorted({each for each in needed if min(each) >= 0}, reverse=True):
        factors = None  # of Clebsch and Gordan: they are the same for every parent of one weight
        for parent in highest_vectors(earlier, parent_weight):
            report("Coupling gauge multiplets", 0)
            known: dict[Weight, list[Table]] = {}
            candidates = [
                {(*states, state): value for states, value in lowered.items()}
                for state, weight in enumerate(needed)
                for lowered in _lowered(earlier, parent.vector, _minus(parent_weight, weight), known)
            ]
            factors = _not_raised(reps, candidates) if factors is None else factors
            vectors = _combined(factors, candidates)
            if len(reps) == 2 and reps[0] == reps[1]:
                # Statistics picks the symmetric or the antisymmetric octet of two gluons, so those are kept apart.
                vectors = [_symmetrized(vector, sign) for sign in (1, -1) for vector in vectors]
            found += _orthogonal(reps, vectors)
    return found


def _minus(a: Weight, b: Weight) -> Weight:
    return tuple(x - y for x, y in zip(a, b, strict=True))


def _lowered(reps: Reps, vector: Table, drop: Weight, known: dict[Weight, list[Table]]) -> list[Table]:
    """What the lowering operators make of a vector, in every order that lowers its weight by `drop`."""
    if sum(drop) <= 0:
        return [] if any(drop) else [vector]
    if drop not in known:
        roots = [(2,)] if len(drop) == 1 else [(2, -1), (-1, 2)]
        steps = (
            (k, each) for k, root in enumerate(roots) for each in _lowered(reps, vector, _minus(drop, root), known)
        )
        known[drop] = [image for k, each in steps if (image := groups.act(reps, each, k + 1, k))]
    return known[drop]


def _not_raised(reps: Reps, candidates: list[Table]) -> list[list[fmpq]]:
    """The factors of the combinations that every raising operator sends to zero."""
    raised = [
        {(k, states): x for k in range(reps[0].n - 1) for states, x in groups.act(reps, each, k, k + 1).items()}
        for each in candidates
    ]
    matrix = linear.from_rows(raised, linear.keys_of(raised))
    return list(linear.kernel(matrix * matrix.transpose()).tolist())


def _combined(factors: list[list[fmpq]], candidates: list[Table]) -> list[Table]:
    vectors = []
    for row in factors:
        vector: Table = {}
        for factor, candidate in zip(row, candidates, strict=True):
            if factor:
                accumulate(vector, candidate, factor)
        check("terms", len(vector) / 10, "The number of gauge components")
        vectors.append(vector)
    return vectors


def _symmetrized(vector: Table, sign: int) -> Table:
    result = dict(vector)
    accumulate(result, {states[::-1]: value for states, value in vector.items()}, sign)
    return result


def _orthogonal(reps: Reps, vectors: list[Table]) -> list[HighestVector]:
    def inner(a: Table, b: Table) -> fmpq:
        return sum((x * b[states] * groups.norm(reps, states) for states, x in a.items() if states in b), fmpq(0))

    found: list[HighestVector] = []
    for vector in vectors:
        for earlier in found:
            accumulate(vector, earlier.vector, -inner(vector, earlier.vector) / earlier.norm)
        if vector:
            order = sorted(vector)
            whole = linear.primitive([vector[states] / vector[order[0]] for states in order])
            short = dict(zip(order, map(fmpq, whole), strict=True))
            found.append(HighestVector(short, inner(short, short)))
    return found


def _singlet_states(reps: Reps) -> list[HighestVector]:
    return highest_vectors(reps, (0,) * (reps[0].n - 1))


@lru_cache(maxsize=1024)
def singlets(reps: Reps) -> list["GaugeTensor"]:
    """A basis of the invariant multilinear functions."""
    vectors = (each.vector for each in _singlet_states(reps))
    return [GaugeTensor(reps, {key: x * groups.norm(reps, key) for key, x in each.items()}) for each in vectors]


@lru_cache(maxsize=1024)
def _duals(reps: Reps) -> tuple[list[tuple[int, ...]], fmpq_mat]:
    duals = [{states: x / each.norm for states, x in each.vector.items()} for each in _singlet_states(reps)]
    keys = linear.keys_of(duals)
    return keys, linear.from_rows(duals, keys).transpose()


def coordinates(reps: Reps, functions: Sequence[Table]) -> list[Coordinates]:
    """The coordinates of invariant functions on the singlets."""
    keys, duals = _duals(reps)
    return [{k: x for k, x in enumerate(row) if x} for row in (linear.from_rows(functions, keys) * duals).tolist()]


@lru_cache(maxsize=8192)
def reordered(reps: Reps, order: tuple[int, ...]) -> list[Coordinates]:
    """Each singlet, once the leg at position `order[k]` has moved to position k."""
    if order == tuple(range(len(order))):
        return [{k: fmpq(1)} for k in range(len(singlets(reps)))]
    report("Coupling gauge multiplets", 0)
    moved = [{picked(states, order): x for states, x in each.table.items()} for each in singlets(reps)]
    return coordinates(picked(reps, order), moved)


@lru_cache(maxsize=1024)
def conjugated(reps: Reps) -> list[Coordinates]:
    """Each singlet, as a function of the antiparticles."""
    images = []
    for each in singlets(reps):
        pairs = ((_antiparticles(reps, states), x) for states, x in each.table.items())
        images.append({states: sign * x for (states, sign), x in pairs})
    return coordinates(tuple(rep.conjugate for rep in reps), images)


def _antiparticles(reps: Reps, states: tuple[int, ...]) -> tuple[tuple[int, ...], int]:
    """The antiparticle of each state, and the product of their signs."""
    pairs = [groups.partners(rep)[state] for rep, state in zip(reps, states, strict=True)]
    return tuple(state for state, _ in pairs), prod(sign for _, sign in pairs)


class GaugeSide(NamedTuple):
    positions: tuple[int, ...]
    coupled: bool  # whether its states are those of highest weight, or else products of basis states


class GaugeElement(NamedTuple):
    outgoing: GaugeState
    incoming: GaugeState
    value: fmpq


@dataclass(frozen=True, eq=False)
class GaugeTensor:
    """A multilinear function of one state from each representation."""

    reps: Reps
    table: Table
    _matrices: dict[tuple[GaugeSide, GaugeSide], list[GaugeElement]] = field(default_factory=dict)

    def matrix(self, leaving: GaugeSide, coming: GaugeSide) -> list[GaugeElement]:
        """Its elements from the legs that are `coming` to the antiparticles of those that are `leaving`."""
        if (leaving, coming) not in self._matrices:
            self._matrices[leaving, coming] = self._elements(leaving, coming)
        return self._matrices[leaving, coming]

    def _elements(self, leaving: GaugeSide, coming: GaugeSide) -> list[GaugeElement]:
        legs_out, legs_in = picked(self.reps, leaving.positions), picked(self.reps, coming.positions)
        columns: dict[tuple[int, ...], Table] = defaultdict(dict)
        for states, value in self.table.items():
            final, sign = _antiparticles(legs_out, picked(states, leaving.positions))
            columns[picked(states, coming.positions)][final] = sign * value
        rows: dict[tuple[int, ...], dict[GaugeState, fmpq]] = defaultdict(dict)
        for start, column in _on_gauge_states(columns, legs_in, coming, leaving).items():
            for final, value in column.items():
                rows[final][start] = value
        found = _on_gauge_states(rows, tuple(rep.conjugate for rep in legs_out), leaving, coming)
        return [GaugeElement(end, start, value) for end, row in found.items() for start, value in row.items()]


def _on_gauge_states(
    lines: Mapping[tuple[int, ...], dict[Any, fmpq]], reps: Reps, side: GaugeSide, other: GaugeSide
) -> dict[GaugeState, dict[Any, fmpq]]:
    """The rows or the columns of a matrix, moved from products of basis states to the states of their side."""
    if not side.coupled:
        # A state of highest weight on the other side reaches only a vector of highest weight on this one.
        return {
            GaugeState(groups.weight(reps, states) if other.coupled else (), 0, states): line
            for states, line in lines.items()
        }
    found: dict[GaugeState, dict[Any, fmpq]] = defaultdict(dict)
    for highest in sorted({weight for states in lines if min(weight := groups.weight(reps, states)) >= 0}):
        for number, each in enumerate(highest_vectors(reps, highest)):
            line = found[GaugeState(highest, number)]
            for states in each.vector.keys() & lines.keys():
                accumulate(line, lines[states], each.vector[states])
    return found


def squared_norm(reps: Reps, state: GaugeState) -> fmpq:
    if state.states:
        return fmpq(groups.norm(reps, state.states))
    return highest_vectors(reps, state.highest)[state.number].norm
