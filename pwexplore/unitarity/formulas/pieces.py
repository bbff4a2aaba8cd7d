"""A block of T as Hermitian matrices of polynomials, each as small as a constant change of basis can make it.

A square Hermitian block keeps its signs. Any other gives T†T or TT†, whichever is smaller. As everywhere in T, a
weight stands in for a square root: the true entry is `entries[a][b]` sqrt(weights[a] weights[b]).
"""

import random
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mat, fmpq_mpoly
from numpy.typing import NDArray

from ...coefficients.models.symbolic import Factor
from ...support import linear
from ...support.scalars import ONE, s, split, to_complex
from ..matrix.blocks import Block, Source
from .polynomials import Polynomial, Ring, Variable, VariableProduct

Entries = list[list[fmpq_mpoly]]
Multiplier = tuple[Factor, ...]  # what multiplies a vertex: one symbol, or with exchange two
_LARGEST_SPLIT = 40


class Piece(NamedTuple):
    ring: Ring
    entries: Entries
    weights: list[fmpq]
    signed: bool  # whether it is a part of T, and not of its square
    outgoing: bool  # whether it acts on the rows of the block
    vectors: NDArray[np.float64]  # its normalised basis, as rows, in that of the block


def as_polynomial(source: Source, factors: Sequence[Multiplier]) -> Polynomial:
    """What multiplies one part of T. Its constant may be any number, and is split into positive ones."""
    energy = s ** sp.Rational(source.power, 2) / sp.pi**source.pis
    scaled, bare = factors[source.vertex][0], []
    if len(factors[source.vertex]) > 1:
        scaled, bare = (
            Factor(ONE, None),
            [Variable(*each, ONE, bare=True) for each in factors[source.vertex] if each.symbol != ONE],
        )
    return tuple(
        VariableProduct(factor, imaginary, (Variable(*scaled, unit * energy), *bare))
        for factor, imaginary, unit in _positive_units(source.unit)
    )


@lru_cache(maxsize=256)
def _positive_units(number: sp.Expr) -> list[tuple[fmpq, bool, sp.Expr]]:
    """A number as a sum of terms: a rational, whether a factor i follows, and a positive unit."""
    terms = []
    for imaginary, part in zip((False, True), number.as_real_imag(), strict=True):
        for unit, factor in split(part):
            sign = 1 if to_complex(unit).real > 0 else -1
            terms.append((sign * factor, imaginary, sign * unit))
    return terms


def pieces(block: Block, factors: Sequence[Multiplier]) -> Iterator[Piece]:
    whole = _hermitian(block, factors)
    if 1 < len(whole.weights) <= _LARGEST_SPLIT:
        whole = _in_basis(whole, _invariant_basis(whole))
    size = len(whole.weights)
    number = linear.components((a, b) for a in range(size) for b in range(a + 1) if whole.entries[a][b])
    for group in dict.fromkeys(number.values()):
        kept = sorted(a for a in number if number[a] == group)
        yield whole._replace(
            entries=[[whole.entries[a][b] for b in kept] for a in kept],
            weights=[whole.weights[a] for a in kept],
            vectors=whole.vectors[kept],
        )


def _hermitian(block: Block, factors: Sequence[Multiplier]) -> Piece:
    named = {source: as_polynomial(source, factors) for source in block.parts}
    ring = Ring(each for terms in named.values() for term in terms for each in term.variables)
    height, width = block.shape
    t = [[ring.zero] * width for _ in range(height)]
    adjoint = [[ring.zero] * height for _ in range(width)]
    for source, terms in named.items():
        plain = conjugate = ring.zero
        for factor, imaginary, variables in terms:
            plain = plain + factor * prod(ring.generators[each] for each in variables) * (ring.i if imaginary else 1)
            opposite = prod(ring.generators[each.conjugate] for each in variables)
            conjugate = conjugate + factor * opposite * (-ring.i if imaginary else 1)
        for (row, column), value in block.parts[source].items():
            t[row][column] = t[row][column] + value * plain
            adjoint[column][row] = adjoint[column][row] + value * conjugate
    if block.rows.places == block.columns.places and t == adjoint:
        return Piece(ring, t, block.columns.weights, True, False, np.eye(width))
    if height < width:
        square = product(ring, scaled_columns(t, block.columns.weights), adjoint)
        return Piece(ring, square, block.rows.weights, False, True, np.eye(height))
    square = product(ring, scaled_columns(adjoint, block.rows.weights), t)
    return Piece(ring, square, block.columns.weights, False, False, np.eye(width))


def scaled_columns(entries: Entries, weights: Sequence[fmpq]) -> Entries:
    return [[entry * weight for entry, weight in zip(row, weights, strict=True)] for row in entries]


def product(ring: Ring, left: Sequence[Sequence[fmpq_mpoly]], right: Sequence[Sequence[fmpq_mpoly]]) -> Entries:
    """The product of two sparse matrices. One of them may hold plain rationals."""
    filled = [[(b, entry) for b, entry in enumerate(row) if entry] for row in right]
    result = [[ring.zero] * len(right[0]) for _ in left]
    for total, row in zip(result, left, strict=True):
        for first, others in zip(row, filled, strict=True):
            for b, second in others if first else ():
                total[b] = total[b] + first * second
    return [[ring.reduced(entry) for entry in row] for row in result]


def _invariant_basis(piece: Piece) -> fmpq_mat:
    """An orthogonal basis that follows the subspaces which the matrix keeps for all values of its symbols.

    Each factor of the characteristic polynomial at a random point has a kernel. What the matrix at further points
    makes of that kernel is such a subspace. An unlucky point gives a piece that is too large, never a wrong one.
    """
    chance, size = random.Random(0), len(piece.weights)
    acting = scaled_columns(piece.entries, piece.weights)
    points = [[fmpq(chance.randint(1, 999)) for _ in range(2 + len(piece.ring.variables))] for _ in range(3)]
    samples = [fmpq_mat([[entry(*point) if entry else 0 for entry in row] for row in acting]) for point in points]
    factors = sorted((factor for factor, _ in samples[0].charpoly().factor()[1]), key=lambda each: each.degree())
    if len(factors) == 1:
        return linear.identity(size)
    spaces = []
    for factor in factors:
        value = fmpq_mat(size, size)
        for coefficient in reversed(factor.coeffs()):
            value = value * samples[0] + linear.identity(size) * coefficient
        spaces.append(_closure(linear.kernel(value), samples))
    candidates = linear.stack([*sorted(spaces, key=lambda each: each.nrows()), linear.identity(size)])
    waves = linear.gram_schmidt(candidates * _diagonal(piece.weights) * candidates.transpose()) * candidates
    return fmpq_mat([linear.primitive(row) for row in waves.tolist()])


def _closure(vectors: fmpq_mat, matrices: list[fmpq_mat]) -> fmpq_mat:
    while True:
        images = linear.stack([vectors, *(vectors * each.transpose() for each in matrices)])
        larger = fmpq_mat(list(linear.echelon(images).values()))
        if larger.nrows() == vectors.nrows():
            return larger
        vectors = larger


def _diagonal(weights: Sequence[fmpq]) -> fmpq_mat:
    return fmpq_mat([[weight if a == b else 0 for b in range(len(weights))] for a, weight in enumerate(weights)])


def _in_basis(piece: Piece, basis: fmpq_mat) -> Piece:
    dual = basis * _diagonal(piece.weights)
    squares = dual * basis.transpose()
    weights = [1 / squares[a, a] for a in range(basis.nrows())]
    entries = product(piece.ring, dual.tolist(), product(piece.ring, piece.entries, dual.transpose().tolist()))
    old, new = (np.sqrt([float(each) for each in side]) for side in (piece.weights, weights))
    return piece._replace(entries=entries, weights=weights, vectors=new[:, None] * linear.to_floats(basis) * old)
