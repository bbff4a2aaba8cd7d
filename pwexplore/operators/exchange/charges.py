"""The gauge factors of diagrams, as coordinates on the singlets of their legs."""

from functools import lru_cache
from typing import NamedTuple

from flint import fmpq

from ..gauge import coupling, groups
from ..gauge.coupling import Coordinates
from ..gauge.groups import Rep, Reps, Table


@lru_cache(maxsize=4096)
def with_boson(reps: Reps, singlet: int, position: int | None) -> Coordinates:
    """A singlet with a last leg more: the gauge boson that one leg emits or, for None, one of another group."""
    function = coupling.singlets(reps)[singlet].table
    if position is None:
        table = {(*states, 0): value for states, value in function.items()}
        return coupling.coordinates((*reps, Rep(reps[0].n)), [table])[0]
    table = {}
    for boson, generator in enumerate(_generators(reps[position])):
        for states, value in function.items():
            for source, factor in generator.get(states[position], {}).items():
                key = (*states[:position], source, *states[position + 1 :], boson)
                table[key] = table.get(key, 0) + value * factor
    return coupling.coordinates((*reps, Rep(reps[0].n, adjoint=True)), [_without_zeros(table)])[0]


@lru_cache(maxsize=64)
def _generators(rep: Rep) -> list[dict[int, dict[int, fmpq]]]:
    """The matrix by which each state of the gauge boson acts, by its row and then its column."""
    matrices = []
    for generator in groups.generators(rep.n):
        rows, columns = generator.nonzero()
        matrix: dict[int, dict[int, fmpq]] = {}
        if len(rows) == 1:
            for source, targets in groups.action(rep, int(rows[0]), int(columns[0])).items():
                for target, value in targets.items():
                    matrix.setdefault(target, {})[source] = value
        else:
            # A weight lists the eigenvalues of E_11 - E_22 and E_22 - E_33.
            steps = generator.diagonal().cumsum().tolist()
            for state, weight in enumerate(groups.weights(rep)):
                matrix[state] = {state: fmpq(sum(x * y for x, y in zip(steps, weight, strict=False)))}
        matrices.append(matrix)
    return matrices


class LineEnd(NamedTuple):
    """One singlet of a vertex, and the position of the leg that is exchanged."""

    reps: Reps
    singlet: int
    position: int


@lru_cache(maxsize=4096)
def joined(first: LineEnd, second: LineEnd) -> Coordinates:
    """Two singlets, summed over the states of the line between them."""
    (left, left_singlet, here), (right, right_singlet, there) = first, second
    ends: dict[int, Table] = {}
    for states, value in coupling.singlets(right)[right_singlet].table.items():
        ends.setdefault(states[there], {})[states[:there] + states[there + 1 :]] = value
    partners, norms = groups.partners(left[here]), groups.norms(left[here])
    table: Table = {}
    for states, value in coupling.singlets(left)[left_singlet].table.items():
        partner, sign = partners[states[here]]
        for rest, other in ends.get(partner, {}).items():
            key = states[:here] + states[here + 1 :] + rest
            table[key] = table.get(key, 0) + value * other * sign / norms[states[here]]
    reps = left[:here] + left[here + 1 :] + right[:there] + right[there + 1 :]
    return coupling.coordinates(reps, [_without_zeros(table)])[0]


def _without_zeros(table: Table) -> Table:
    return {states: value for states, value in table.items() if value}
