"""The equations M = P + P^x, solved for P. They fix some entries as linear forms in c, and leave others open."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import sympy as sp
from flint import fmpq, fmpq_mat

from ...support import linear
from ...support.scalars import to_sympy
from ..programme import ConeProgramme, PairBlock, SpeciesPairs, is_semidefinite
from ..symmetry import sample


class Solved(NamedTuple):
    blocks: list[sp.Matrix]  # of Re P + Im P
    pairs: list[list[SpeciesPairs]]  # the particles in each state of each block
    open: set[sp.Symbol]


def solved(programme: ConeProgramme, coordinates: Sequence[sp.Expr]) -> Solved:
    """`coordinates` stand for the entries of c."""
    blocks = [block for block in programme.blocks if not _is_implied(block, programme)]
    bases = [_basis(block, programme.unknowns) for block in blocks]
    columns = [
        {n: _trace(q, each) for n, q in block.matrices.items()}
        for block, basis in zip(blocks, bases, strict=True)
        for each in basis
    ]
    left = linear.from_rows(columns, range(programme.unknowns)).transpose().tolist()
    system = fmpq_mat([a + b for a, b in zip(left, (-programme.amplitudes).tolist(), strict=True)])
    symbols = [sp.Dummy(real=True) for _ in columns]
    variables, values = [*symbols, *coordinates], list(symbols)
    for pivot, row in linear.echelon(system).items():
        if pivot < len(symbols):
            values[pivot] = sp.Add(*(-to_sympy(x) * variables[k] for k, x in enumerate(row) if x and k != pivot))
    remaining, matrices = iter(values), []
    for block, basis in zip(blocks, bases, strict=True):
        terms = [(each, next(remaining)) for each in basis]
        entries = product(range(block.size), repeat=2)
        sums = [sp.Add(*(to_sympy(each[at]) * value for each, value in terms if each[at])) for at in entries]
        matrices.append(sp.Matrix(block.size, block.size, sums))
    return Solved(matrices, [block.pairs for block in blocks], set(symbols))


def _is_implied(block: PairBlock, programme: ConeProgramme) -> bool:
    """Whether a block of one state is tr(X Q) of a larger block Q, for an X ≥ 0 that is easy to find."""
    if block.size > 1:
        return False
    for other in programme.blocks:
        if other.size > 1 and other.matrices.keys() >= block.matrices.keys():
            basis = _basis(other, programme.unknowns)
            rows = [
                [*(_trace(q, each) for each in basis), block.matrices[n][0, 0] if n in block.matrices else 0]
                for n, q in other.matrices.items()
            ]
            solution = linear.echelon(fmpq_mat(rows))
            if len(basis) not in solution:
                x = sum((basis[k] * row[-1] for k, row in solution.items()), 0 * basis[0])
                if x == x.transpose() and is_semidefinite(x):
                    return True
    return False


def _trace(a: fmpq_mat, b: fmpq_mat) -> fmpq:
    product = a * b.transpose()
    return sum((product[k, k] for k in range(product.nrows())), fmpq(0))


def _basis(block: PairBlock, unknowns: int) -> list[fmpq_mat]:
    """Matrices whose span holds all the P that we need: that of the block's own, if it is closed under squaring."""
    inverse, size = block.inverse_metric, block.size
    own = [(inverse * each * inverse).entries() for each in block.matrices.values()]
    q = block.at(sample(unknowns, 0))
    s, a = (q + q.transpose()) / 2, (q - q.transpose()) / 2
    square = inverse * (s * inverse * q + a * inverse * s - a * inverse * a) * inverse
    rows = list(linear.echelon(fmpq_mat(own)).values())
    if fmpq_mat([*rows, square.entries()]).rank() == len(rows):
        return [fmpq_mat(size, size, row) for row in rows]
    units = [fmpq_mat(size, size, row) for row in linear.identity(size**2).tolist()]
    if block.is_real:
        return [units[i * size + j] + units[j * size + i] for i, j in product(range(size), repeat=2) if i <= j]
    return units
