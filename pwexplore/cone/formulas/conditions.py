"""A cone as formulas, by eliminating the open entries of P.

Each entry on the diagonal is ≥ 0, and such linear inequalities are eliminated exactly. For an entry z between two
states, |z|² ≤ p q holds with any upper bounds p and q on their diagonal entries. That is a formula where z is fixed,
and gives two inequalities that are linear in Re z where it is open. Nothing is lost if the block has no other state,
and p and q can reach their bounds whatever the other blocks need.
"""

from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ...support import linear
from ...support.solvers import polyhedra
from ..programme import ConeProgramme, SpeciesPairs, joined
from .entries import solved

LARGEST_BLOCK = 3  # whose determinant is written out
_MOST_BOUNDS = 12  # products p q for one entry


class ConeCondition(NamedTuple):
    """`value` ≥ 0, with the pairs of particles whose scattering shows it."""

    value: sp.Expr
    pairs: SpeciesPairs


class Formulas(NamedTuple):
    conditions: list[ConeCondition]
    complete: bool


def formulas(programme: ConeProgramme, coordinates: Sequence[sp.Expr], *, only_complete: bool = False) -> Formulas:
    """Conditions on the c that obey the programme's equations. `coordinates` stand for the entries of c."""
    blocks, pairs, unknown = solved(programme, coordinates)
    diagonals = [[ConeCondition(p[k, k], own[k]) for k in range(p.rows)] for p, own in zip(blocks, pairs, strict=True)]
    flat = [each for diagonal in diagonals for each in diagonal]
    families = _Families(flat, blocks, unknown)
    curved: list[ConeCondition] = []
    complete = all(map(families.loses_nothing, blocks))
    if only_complete and not complete:
        return Formulas([], complete=False)
    for p, diagonal in zip(blocks, diagonals, strict=True):
        if p.rows == LARGEST_BLOCK and not p.free_symbols & unknown:
            hermitian = (p + p.T + sp.I * (p - p.T)) / 2
            curved.append(ConeCondition(sp.expand(hermitian.det("laplace")), joined(each.pairs for each in diagonal)))
        for a, b in combinations(range(p.rows), 2):
            real, imaginary = (p[a, b] + p[b, a]) / 2, (p[a, b] - p[b, a]) / 2
            if imaginary.free_symbols & unknown:
                imaginary = sp.S.Zero
            bounds = list(product(families.upper_bounds(diagonal[a]), families.upper_bounds(diagonal[b])))
            if not 0 < len(bounds) <= _MOST_BOUNDS:
                bounds, complete = [], False
            for first, second in bounds:
                own, room = first.pairs | second.pairs, _product(first.value, second.value) - _square(imaginary)
                if real.free_symbols & unknown:
                    flat += [ConeCondition(_root(room, first.value) + sign * real, own) for sign in (1, -1)]
                    curved += [ConeCondition(room, own)] if imaginary else []
                elif real or imaginary:
                    curved.append(ConeCondition(_shortest(room - _square(real)), own))
    eliminated = _eliminated(flat, unknown)
    return Formulas((eliminated or []) + curved, complete and eliminated is not None)


class _Families:
    """The open entries, in families that no linear inequality joins."""

    def __init__(self, flat: list[ConeCondition], blocks: list[sp.Matrix], unknown: set[sp.Symbol]) -> None:
        self._flat, self._unknown = list(flat), unknown
        self._curved = [entry for p in blocks if p.rows > 1 for entry in p]
        groups = [list(value.free_symbols & unknown) for value in (*self._curved, *(each.value for each in flat))]
        self._number = linear.components((group[0], each) for group in groups for each in group)

    def _of(self, value: sp.Expr) -> set[int]:
        return {self._number[each] for each in value.free_symbols & self._unknown}

    def loses_nothing(self, p: sp.Matrix) -> bool:
        """Whether the formulas for this block say all that it does."""
        if p.rows == 2:
            return not self._of(p[0, 1] - p[1, 0]) and self._is_alone(p[0, 0]) and self._is_alone(p[1, 1])
        return p.rows == 1 or (p.rows == LARGEST_BLOCK and not self._of(p))

    def _is_alone(self, entry: sp.Expr) -> bool:
        """Whether no other entry of a larger block depends on the same family."""
        return sum(bool(self._of(each) & self._of(entry)) for each in self._curved) <= 1

    def upper_bounds(self, entry: ConeCondition) -> list[ConeCondition]:
        """Linear forms in c, the least of which is the largest value that the diagonal allows for this entry."""
        if not (family := self._of(entry.value)):
            return [entry]
        below = sp.Dummy(real=True)
        own = [each for each in self._flat if self._of(each.value) == family]
        found = _eliminated([*own, entry._replace(value=entry.value - below)], self._unknown) or []
        slopes = [(each, -each.value.coeff(below)) for each in found]
        return [each._replace(value=each.value / slope + below) for each, slope in slopes if slope]


def _product(*factors: sp.Expr) -> sp.Expr:
    """Of sums with whole coefficients, and a number."""
    numbers, sums = zip(*(each.as_content_primitive() for each in factors), strict=True)
    return sp.Mul(*numbers, *sums)


def _square(value: sp.Expr) -> sp.Expr:
    plain = -value if value.could_extract_minus_sign() else value
    return _product(plain, plain)


def _root(value: sp.Expr, positive: sp.Expr) -> sp.Expr:
    """The square root, which may be a multiple of a form that is known to be `positive`."""
    if positive and value.free_symbols == positive.free_symbols and (ratio := sp.cancel(value / positive**2)).is_number:
        return sp.expand(sp.sqrt(ratio) * positive)
    return sp.Mul(*sp.sqrt(value).as_content_primitive())


def _shortest(value: sp.Expr) -> sp.Expr:
    return min(value, sp.expand(value), key=sp.count_ops)


def _eliminated(conditions: list[ConeCondition], unknown: set[sp.Symbol]) -> list[ConeCondition] | None:
    """All that some inequalities, linear in the open entries, say about the rest. None if that is too much."""
    conditions = [each for each in conditions if each.value]
    rows = [_coefficients(each.value) for each in conditions]
    equations = [linear.primitive([row.get(key, 0) for row in rows]) for key in linear.keys_of(rows) if key in unknown]
    weights = polyhedra.nonnegative_solutions(equations, len(rows))
    if weights is None:
        return None
    sums = []
    for ray in weights:
        used = [(x, each) for x, each in zip(ray, conditions, strict=True) if x]
        sums.append(
            ConeCondition(sp.Add(*(x * each.value for x, each in used)), joined(each.pairs for _, each in used))
        )
    return without_redundant(sums)


def primitive(condition: ConeCondition) -> ConeCondition:
    """With the smallest whole numbers."""
    value = condition.value.as_content_primitive(radical=True)[1]
    if len(value.free_symbols) == 1 and (slope := value.diff(*value.free_symbols)).is_number:
        (symbol,) = value.free_symbols
        if value.xreplace({symbol: sp.S.Zero}) == 0:  # a sum of multiples of one symbol says no more than its sign
            value = sp.sign(slope) * symbol
    value = sp.Mul(*(sp.sign(each) if each.is_number else each for each in sp.Mul.make_args(value)))
    return condition._replace(value=value)


def _coefficients(value: sp.Expr) -> dict[sp.Expr, fmpq]:
    return {key: fmpq(x.p, x.q) for key, x in value.as_coefficients_dict().items() if x}


def without_redundant(conditions: list[ConeCondition]) -> list[ConeCondition]:
    """Without those that are sums of the others. Each product or root counts as one more variable."""
    conditions = sorted((each for each in conditions if each.value), key=lambda each: len(each.pairs))
    rows = [_coefficients(each.value) for each in conditions]
    keys = linear.keys_of(rows)
    roots = [{key: fmpq(1)} for key in keys if _is_positive(key)]
    kept = polyhedra.needed([linear.primitive([row.get(key, 0) for key in keys]) for row in roots + rows])
    return [conditions[k - len(roots)] for k in kept if k >= len(roots)]


def _is_positive(term: sp.Expr) -> bool:
    """Whether it is a root or a constant, which goes without saying."""
    number, rest = term.as_independent(*term.free_symbols, as_Add=False)
    return bool((rest == 1 or (rest.is_Pow and rest.exp == sp.S.Half)) and number > 0)
