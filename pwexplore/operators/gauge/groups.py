"""Representations of SU(2) and SU(3), in bases where every number is rational.

The bases are orthogonal but not normalised, so each state carries its squared norm in place of a square root.
- The adjoint basis is the matrices t = E_ij and diag(1, …, 1, -k, 0, …), with the norm 2 tr(t† t).
- A state with symmetric indices is the sum over their different orders, and its norm is the number of those.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cache, lru_cache
from itertools import combinations_with_replacement, product
from math import factorial, prod
from typing import NamedTuple, TypeVar

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

T = TypeVar("T")
Integers = NDArray[np.int64]
Weight = tuple[int, ...]  # Dynkin labels
Table = dict[tuple[int, ...], fmpq]  # a number for each choice of one state from every representation


class Rep(NamedTuple):
    n: int  # of SU(n)
    rank: int = 0  # the number of symmetric fundamental indices, negative for antifundamental ones
    adjoint: bool = False
    real: bool = False  # an SU(2) multiplet of even rank that is its own conjugate

    @property
    def size(self) -> int:
        return self.n**2 - 1 if self.adjoint else len(index_sets(self))

    @property
    def conjugate(self) -> "Rep":
        return self if self.adjoint or self.real else self._replace(rank=-self.rank)

    def label(self, state: int) -> str:
        """The fundamental indices, from 1. An adjoint state is ij for E_ij, and h1 or h2 on the diagonal."""
        if not self.adjoint:
            return "".join(str(index + 1) for index in index_sets(self)[state])
        rows, columns = generators(self.n)[state].nonzero()
        return f"{rows[0] + 1}{columns[0] + 1}" if len(rows) == 1 else f"h{len(rows) - 1}"


Reps = tuple[Rep, ...]


def picked(items: Sequence[T], positions: Iterable[int]) -> tuple[T, ...]:
    return tuple([items[k] for k in positions])


@cache
def index_sets(rep: Rep) -> list[tuple[int, ...]]:
    """The sorted fundamental indices of each state."""
    return list(combinations_with_replacement(range(rep.n), abs(rep.rank)))


@cache
def generators(n: int) -> list[Integers]:
    ladders = [_unit(n, i, j) for i, j in product(range(n), repeat=2) if i != j]
    return ladders + [np.diag([1] * k + [-k] + [0] * (n - k - 1)) for k in range(1, n)]


def _unit(n: int, i: int, j: int) -> Integers:
    matrix = np.zeros((n, n), dtype=np.int64)
    matrix[i, j] = 1
    return matrix


def symmetry_factor(items: Iterable[Hashable]) -> int:
    """The number of permutations that exchange only equal items: the l! of identical particles."""
    return prod(map(factorial, Counter(items).values()))


@cache
def norms(rep: Rep) -> list[int]:
    if rep.adjoint:
        return [int(2 * np.trace(t.T @ t)) for t in generators(rep.n)]
    return [factorial(len(each)) // symmetry_factor(each) for each in index_sets(rep)]


@cache
def partners(rep: Rep) -> list[tuple[int, int]]:
    """The antiparticle of each state: a state of the conjugate representation, and a sign."""
    if rep.adjoint:
        basis = generators(rep.n)
        return [next((k, 1) for k, b in enumerate(basis) if (b == a.T).all()) for a in basis]
    if rep.real:
        return [(rep.rank - state, (-1) ** state) for state in range(rep.size)]
    return [(state, 1) for state in range(rep.size)]


@cache
def weights(rep: Rep) -> list[Weight]:
    if rep.adjoint:
        counts = [t.sum(axis=1) - t.sum(axis=0) for t in generators(rep.n)]
    else:
        counts = [np.sign(rep.rank) * np.array([each.count(i) for i in range(rep.n)]) for each in index_sets(rep)]
    return [tuple((-np.diff(each)).tolist()) for each in counts]


@cache
def action(rep: Rep, i: int, j: int) -> dict[int, dict[int, fmpq]]:
    """What the generator E_ij, with i ≠ j, makes of each state."""
    if rep.adjoint:
        step, basis = _unit(rep.n, i, j), generators(rep.n)
        return {
            source: {
                target: fmpq(int(x), norms(rep)[target])
                for target, b in enumerate(basis)
                if (x := 2 * np.trace(b.T @ (step @ a - a @ step)))
            }
            for source, a in enumerate(basis)
        }
    old, new, sign = (j, i, 1) if rep.rank > 0 else (i, j, -1)
    result = {}
    for source, indices in enumerate(index_sets(rep)):
        if old in indices:
            changed = [*indices, new]
            changed.remove(old)
            result[source] = {index_sets(rep).index(tuple(sorted(changed))): fmpq(sign * changed.count(new))}
    return result


def act(reps: Reps, vector: Table, i: int, j: int) -> Table:
    """The generator E_ij on a vector in the product of some representations."""
    image: Table = {}
    for leg, rep in enumerate(reps):
        steps = action(rep, i, j)
        for states, value in vector.items() if steps else ():
            if targets := steps.get(states[leg]):
                for target, factor in targets.items():
                    moved = (*states[:leg], target, *states[leg + 1 :])
                    image[moved] = image[moved] + value * factor if moved in image else value * factor
    return {states: value for states, value in image.items() if value}


@lru_cache(maxsize=16384)
def weight(reps: Reps, states: tuple[int, ...]) -> Weight:
    each = (weights(rep)[state] for rep, state in zip(reps, states, strict=True))
    return tuple(map(sum, zip(*each, strict=True)))


def norm(reps: Reps, states: tuple[int, ...]) -> int:
    return prod(norms(rep)[state] for rep, state in zip(reps, states, strict=True))


def is_invariant(reps: Reps, function: Table) -> bool:
    """Whether a multilinear function of states is unchanged by the group."""
    vector = {states: value / norm(reps, states) for states, value in function.items()}
    return not any(act(reps, vector, k + up, k + 1 - up) for k in range(reps[0].n - 1) for up in (0, 1))


@cache
def neutral_states(reps: Reps) -> int:
    """The number of products of basis states whose weight is zero. An invariant tensor has at most so many entries."""
    zero = (0,) * (reps[0].n - 1)
    counts = Counter([zero])
    for rep in reps:
        earlier, counts = counts, Counter()
        for (total, count), added in product(earlier.items(), weights(rep)):
            counts[tuple(a + b for a, b in zip(total, added, strict=True))] += count
    return counts[zero]


def dimension(highest: Weight) -> int:
    if len(highest) == 1:
        return highest[0] + 1
    p, q = highest
    return (p + 1) * (q + 1) * (p + q + 2) // 2
