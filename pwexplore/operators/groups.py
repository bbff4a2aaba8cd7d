"""SU(2) and SU(3) in a basis where every number is rational.

The adjoint basis is the matrices t = E_ij and diag(1, …, 1, -k, 0, …). They are orthogonal but not normalised,
so each state carries its squared norm, 2 tr(t† t), in place of a square root.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat
from numpy.typing import NDArray

from ..support import linear

SINGLET, FUNDAMENTAL, ANTIFUNDAMENTAL, ADJOINT = 0, 1, -1, 2
Matrix = NDArray[np.int64]


class Rep(NamedTuple):
    n: int  # of SU(n)
    kind: int

    @property
    def size(self) -> int:
        return 1 if self.kind == SINGLET else self.n**2 - 1 if self.kind == ADJOINT else self.n

    @property
    def conjugate(self) -> "Rep":
        return self if self.kind == ADJOINT else Rep(self.n, -self.kind)

    def norm(self, index: int) -> int:
        return killing(self.n)[index][1] if self.kind == ADJOINT else 1

    def partner(self, index: int) -> int:
        """The index of the antiparticle."""
        return killing(self.n)[index][0] if self.kind == ADJOINT else index

    def label(self, index: int) -> str:
        """1, 2, 3 for a fundamental index. An adjoint state is ij for E_ij, and h1 or h2 on the diagonal."""
        if self.kind != ADJOINT:
            return str(index + 1)
        rows, columns = generators(self.n)[index].nonzero()
        return f"{rows[0] + 1}{columns[0] + 1}" if len(rows) == 1 else f"h{len(rows) - 1}"


def _unit(n: int, i: int, j: int) -> Matrix:
    matrix = np.zeros((n, n), dtype=np.int64)
    matrix[i, j] = 1
    return matrix


@cache
def generators(n: int) -> list[Matrix]:
    ladders = [_unit(n, i, j) for i, j in product(range(n), repeat=2) if i != j]
    return ladders + [np.diag([1] * k + [-k] + [0] * (n - k - 1)) for k in range(1, n)]


@cache
def killing(n: int) -> list[tuple[int, int]]:
    """For each generator A, the one B for which 2 tr(t_A t_B) is not zero, and that number."""
    basis = generators(n)
    return [next((k, int(x)) for k, b in enumerate(basis) if (x := 2 * np.trace(a @ b))) for a in basis]


@cache
def action(rep: Rep, i: int, j: int) -> dict[int, dict[int, fmpq]]:
    """What the generator E_ij makes of each state."""
    if rep.kind == ADJOINT:
        step, basis = _unit(rep.n, i, j), generators(rep.n)
        return {
            source: {
                target: fmpq(int(x), rep.norm(target))
                for target, b in enumerate(basis)
                if (x := 2 * np.trace(b.T @ (step @ a - a @ step)))
            }
            for source, a in enumerate(basis)
        }
    return {FUNDAMENTAL: {j: {i: fmpq(1)}}, ANTIFUNDAMENTAL: {i: {j: fmpq(-1)}}}.get(rep.kind, {})


def is_invariant(tensor: dict[tuple[int, ...], fmpq], reps: list[Rep]) -> bool:
    """Whether a multilinear function of states is unchanged by the group."""
    n = reps[0].n
    for i, j in ((k + up, k + 1 - up) for k in range(n - 1) for up in (0, 1)):
        change: dict[tuple[int, ...], fmpq] = {}
        for leg, rep in enumerate(reps):
            for source, images in action(rep, i, j).items():
                for key, value in tensor.items():
                    if key[leg] in images:
                        moved = (*key[:leg], source, *key[leg + 1 :])
                        change[moved] = change.get(moved, 0) + value * images[key[leg]]
        if any(change.values()):
            return False
    return True


class Top(NamedTuple):
    """The highest-weight state of one irreducible part of a product of two representations."""

    dynkin: tuple[int, ...]
    symmetry: int  # under exchange of two equal representations; 0 for unequal ones
    norm: int
    terms: tuple[tuple[int, int, int], ...]  # the two indices and the coefficient


def _weight(rep: Rep, index: int) -> NDArray[np.int64]:
    if rep.kind == ADJOINT:
        matrix = generators(rep.n)[index]
        return -np.diff(matrix.sum(axis=1) - matrix.sum(axis=0))
    return -np.diff(rep.kind * np.eye(rep.n, dtype=np.int64)[index])


@cache
def tops(a: Rep, b: Rep) -> list[Top]:
    """One state for each irreducible part of a ⊗ b. No part occurs twice with the same symmetry."""
    by_weight: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    for i, j in product(range(a.size), range(b.size)):
        by_weight.setdefault(tuple((_weight(a, i) + _weight(b, j)).tolist()), []).append((i, j))
    found = []
    for (weight, pairs), symmetry in product(by_weight.items(), (1, -1) if a == b else (0,)):
        conditions: list[dict[object, fmpq]] = []
        for i, j in pairs:
            raised: dict[object, fmpq] = {}
            for k in range(a.n - 1):
                raised |= {(k, new, j): x for new, x in action(a, k, k + 1).get(i, {}).items()}
                raised |= {(k, i, new): x for new, x in action(b, k, k + 1).get(j, {}).items()}
            if symmetry:
                raised[i, j] = fmpq(1)
                raised[j, i] = raised.get((j, i), 0) - symmetry
            conditions.append(raised)
        keys = {key: None for each in conditions for key in each}
        matrix = linear.from_rows(conditions, keys).transpose() if keys else fmpq_mat(1, len(pairs))
        for row in linear.kernel(matrix).tolist():
            terms = tuple((i, j, int(x.p)) for (i, j), x in zip(pairs, row, strict=True) if x)
            found.append(Top(weight, symmetry, sum(x * x * a.norm(i) * b.norm(j) for i, j, x in terms), terms))
    return found


def dimension(dynkin: tuple[int, ...]) -> int:
    if len(dynkin) == 1:
        return dynkin[0] + 1
    p, q = dynkin
    return (p + 1) * (q + 1) * (p + q + 2) // 2
