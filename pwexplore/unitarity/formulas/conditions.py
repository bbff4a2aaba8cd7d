"""The conditions that T puts on its symbols: one for each factor of a piece's characteristic polynomial.

A factor of degree one or two has a formula. Any other leaves the piece as a matrix.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mpoly
from numpy.typing import NDArray

from ...support.linear import Floats
from ...support.progress import track
from ..matrix.blocks import Block
from ..matrix.incoming import VISIBLE, Incoming, superposition
from .pieces import Entries, Multiplier, Piece, as_polynomial, pieces, product, scaled_columns
from .polynomials import Points, Polynomial, Ring, Variable, evaluate, variables_of

_LARGEST_FACTORED = 18
_MOST_WORK = 2_000_000  # products of two terms, in one step towards a characteristic polynomial
_MOST_TERMS = 3000  # in a polynomial that is factored
_LONGEST_ROOT = 60  # terms under a square root

# Variables that differ by a constant alone, as a and √2 a do, form a group and are never given independent values.
Sizes = list[dict[Variable, float]]


class PieceMatrix(NamedTuple):
    """A piece, as plain records."""

    entries: list[list[Polynomial]]
    weights: list[fmpq]
    signed: bool
    outgoing: bool
    vectors: Floats

    def at(self, points: Points) -> NDArray[np.complex128]:
        """Its value at each point, along the first axis."""
        scales = np.sqrt([float(each) for each in self.weights])
        values = np.array([[evaluate(entry, points) for entry in row] for row in self.entries])
        return values.transpose(2, 0, 1) * scales * scales[:, None]


class Root(NamedTuple):
    """The eigenvalue `centre` + `sign` sqrt(`radicand`)."""

    centre: Polynomial
    radicand: Polynomial = ()
    sign: int = 1


@dataclass(frozen=True, eq=False)
class Condition:
    block: Block
    factors: list[Multiplier]  # what multiplies each vertex of the block
    matrix: PieceMatrix
    root: Root | None  # None for the largest eigenvalue of the matrix
    whole: bool  # whether the roots of its factor are all that the matrix has, apart from zero

    @property
    def J(self) -> sp.Rational:
        return sp.Rational(self.block.twice_j, 2)

    @property
    def variables(self) -> list[Variable]:
        if self.root:
            return variables_of([self.root.centre, self.root.radicand])
        return variables_of(entry for row in self.matrix.entries for entry in row)

    @cached_property
    def linear(self) -> bool:
        """Whether its part of T holds no product of two symbols."""
        return not any(each.bare for each in variables_of(entry for row in self.matrix.entries for entry in row))

    def eigenvalues(self, points: Points) -> Floats:
        """Those that it stands for: a row for each point, and the one that is largest in size last."""
        if not self.root:
            values: Any = np.linalg.eigvalsh(self.matrix.at(points))
            return np.take_along_axis(values, abs(values).argsort(axis=1), axis=1)
        gap = np.sqrt(np.maximum(evaluate(self.root.radicand, points).real, 0))
        return (evaluate(self.root.centre, points).real + self.root.sign * gap)[:, None]

    def strengths(self, points: Points) -> Floats:
        return self.eigenvalues(points) ** 2 if self.matrix.signed else self.eigenvalues(points)

    def incoming(self, points: Points) -> Incoming:
        """The state that saturates it. If that differs between the points, it names the particles alone."""
        values, vectors = np.linalg.eigh(self.matrix.at(points))
        nearest = abs(values - self.eigenvalues(points)[:, -1:]).argmin(axis=1)
        states = vectors[np.arange(len(values)), :, nearest] @ self.matrix.vectors
        if self.matrix.outgoing:
            states = np.einsum("prc,pr->pc", self._t(points).conj(), states)
        states /= np.linalg.norm(states, axis=1, keepdims=True)
        if np.allclose(abs(states @ states[0].conj()), 1, rtol=0, atol=1e-10):
            return superposition(states[0], self.block.columns.kets)
        return superposition((abs(states).max(axis=0) > VISIBLE) + 0j, self.block.columns.kets, fixed=False)

    def factor_values(self, values: Mapping[sp.Expr, NDArray[Any]]) -> dict[int, NDArray[Any]]:
        """What multiplies each vertex of its block, from the values of the symbols."""
        used = {source.vertex: self.factors[source.vertex] for source in self.block.parts}
        return {
            k: prod(values[each.symbol].conj() if each.bar else values[each.symbol] for each in own)  # type: ignore[misc]
            for k, own in used.items()
        }

    def _t(self, points: Points) -> NDArray[np.complex128]:
        t = np.zeros((len(next(iter(points.values()))), *self.block.shape), dtype=complex)
        for source, matrix in self.block.parts.items():
            factor = evaluate(as_polynomial(source, self.factors), points)
            for (row, column), value in matrix.items():
                t[:, row, column] += float(value) * factor
        t *= self.block.rows.scales[:, None] * self.block.columns.scales
        return t


def conditions(blocks: Sequence[Block], factors: list[Multiplier]) -> list[Condition]:
    """`factors` has what multiplies each of the vertices that the blocks were made from."""
    found = []
    for block in track("Factoring blocks", blocks):
        for piece in pieces(block, factors):
            entries = [[piece.ring.record(entry) for entry in row] for row in piece.entries]
            matrix = PieceMatrix(entries, piece.weights, piece.signed, piece.outgoing, piece.vectors)
            roots = _roots(piece)
            for root in roots:
                whole = root is None or (None not in roots and len({each[:2] for each in roots if each}) == 1)
                found.append(Condition(block, factors, matrix, root, whole))
    return found


def typical_sizes(found: Sequence[Condition]) -> Sizes:
    """The variables without a bar, at values for which each group of them alone makes an element of T reach 1."""
    terms = [
        (term.variables, abs(values).max())
        for block, factors in {each.block: each.factors for each in found}.items()
        for source, (_, _, values) in block.elements().items()
        for term in as_polynomial(source, factors)
    ]
    bare = _bare_sizes([(variables[1:], size) for variables, size in terms if len(variables) > 1])
    groups: dict[tuple[sp.Expr, int], list[Variable]] = defaultdict(list)
    largest: dict[tuple[sp.Expr, int], float] = defaultdict(float)
    for (scaled, *rest), size in terms:
        key = scaled.symbol, scaled.power
        groups[key].append(scaled.plain)
        largest[key] = max(size * prod(bare[each.plain] for each in rest), largest[key])
    sizes = [{each: each.scale_at(1) / largest[key] for each in variables} for key, variables in groups.items()]
    return sizes + [{variable: size} for variable, size in bare.items()]


def _bare_sizes(terms: list[tuple[tuple[Variable, ...], float]]) -> dict[Variable, float]:
    """From the products that each stands in alone, and else from those beside another. A term comes with its size."""
    sizes: dict[Variable, float] = {}
    for variables, size in sorted(terms, key=lambda term: (len({each.plain for each in term[0]}), -term[1])):
        unknown = [each.plain for each in variables if each.plain not in sizes]
        size *= prod(sizes.get(each.plain, 1) for each in variables)
        sizes |= {each: size ** (-1 / len(unknown)) for each in unknown}
    return sizes


def sample(sizes: Sizes, count: int, dense: int) -> Points:
    """Seeded points. After the first `dense`, each has only a few variables that are not zero."""
    chance, points = np.random.default_rng(0), {}
    density = np.where(np.arange(count) < dense, 1, chance.uniform(1, 6, count) / len(sizes))
    for group in sizes:
        values = chance.normal(size=count) + (0j if is_real_group(group) else 1j * chance.normal(size=count))
        values *= chance.random(count) < density
        for variable, size in group.items():
            points[variable], points[variable.conjugate] = values * size, values.conj() * size
    return points


def is_real_group(group: Iterable[Variable]) -> bool:
    return all(each.bar is None for each in group)


def points_at(found: Sequence[Condition], values: Mapping[sp.Expr, NDArray[Any]], sqrt_s: float) -> Points:
    """The variables of some conditions, from the values of the symbols."""
    ones, points = np.ones(len(next(iter(values.values()))), dtype=complex), {}
    for block, factors in {each.block: each.factors for each in found}.items():
        for variable in variables_of(as_polynomial(source, factors) for source in block.parts):
            points[variable] = ones * variable.scale_at(sqrt_s) * values.get(variable.symbol, 1)
            points[variable.conjugate] = points[variable].conj()
    return points


def _roots(piece: Piece) -> list[Root | None]:
    """The eigenvalues that can be the largest in size, with None for any that have no short formula."""
    ring, acting = piece.ring, scaled_columns(piece.entries, piece.weights)
    if len(acting) > _LARGEST_FACTORED:
        return [None]
    if len(acting) > 2:
        # A polynomial that has no small factor at one point has none at all, and a point is cheap.
        chance = random.Random(1)
        point = {k: chance.randint(1, 999) for k in range(2, 2 + len(ring.variables))}
        sample = _factors(ring, [[entry.subs(point) if entry else entry for entry in row] for row in acting])
        if all(len(factor) > 3 for factor in sample):
            return [None]
    roots: list[Root | None] = []
    for factor in _factors(ring, acting):
        if len(factor) == 2:
            roots.append(Root(ring.record(-factor[0])))
        elif len(factor) == 3 and len(radicand := ring.reduced(factor[1] ** 2 / 4 - factor[0])) <= _LONGEST_ROOT:
            centre, under = ring.record(-factor[1] / 2), ring.record(radicand)
            roots += [Root(centre, under, sign) for sign in ((1, -1) if piece.signed and centre else (1,))]
        elif None not in roots:
            roots.append(None)
    return roots or [None]


def _factors(ring: Ring, matrix: Entries) -> Iterator[list[fmpq_mpoly]]:
    """The monic factors of the characteristic polynomial other than x, lowest power first. None if it is too long."""
    polynomial = _characteristic(ring, matrix)
    if polynomial is None or (len(polynomial) > _MOST_TERMS and len(matrix) > 1):
        return
    for factor, _ in polynomial.factor()[1] if len(matrix) > 1 else [(polynomial, 1)]:
        rest, coefficients = factor / factor.leading_coefficient(), []
        while rest:
            rest, low = divmod(rest, ring.x)
            coefficients.append(low)
        if coefficients[0]:
            yield coefficients


def _characteristic(ring: Ring, matrix: Entries) -> Any:
    """By the recursion of Faddeev and LeVerrier, which ends early at a low rank. Powers of x are left out."""
    polynomial, power, size = ring.zero + 1, matrix, len(matrix)
    widths = [sum(len(row[k]) for row in matrix) for k in range(size)]
    for k in range(1, size + 1):
        coefficient = -sum((power[a][a] for a in range(size)), ring.zero) / k
        polynomial = polynomial * ring.x + coefficient
        shifted = [
            [entry + coefficient if a == b else entry for b, entry in enumerate(row)] for a, row in enumerate(power)
        ]
        if sum(width * sum(map(len, row)) for width, row in zip(widths, shifted, strict=True)) > _MOST_WORK:
            return None
        power = product(ring, matrix, shifted)
        if not any(map(any, power)):
            break
    return polynomial
