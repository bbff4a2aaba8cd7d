"""Spelled-out operator text, multiplied out into terms."""

from collections import Counter
from collections.abc import Callable
from itertools import permutations
from math import factorial
from typing import NamedTuple

import sympy as sp

from ...support.errors import InputError
from ...support.limits import check
from ..fields import CONSTANTS
from .tree import Derivative, Divisor, Factors, Node, Number, Power, Sum, Word, mapped
from .writing import written

_FACTORS_PER_FIELD = 5  # room for the tensors and Dirac matrices around each field
_TERMS_PER_TERM = 20  # a term of an operator costs about as much as this many terms of an amplitude


class IndexedName(NamedTuple):
    name: str
    indices: tuple[str, ...]
    derivatives: tuple[str, ...] = ()

    @property
    def is_field(self) -> bool:
        """With three indices, d is the symmetric colour tensor and no quark."""
        return self.name not in CONSTANTS and (self.name, len(self.indices)) != ("d", 3)

    def __str__(self) -> str:
        return f"{self.name}[{','.join(map(written, self.indices))}]" if self.indices else self.name


class ExpandedTerm(NamedTuple):
    coefficient: sp.Expr
    factors: tuple[IndexedName, ...] = ()

    def count_indices(self) -> Counter[str]:
        return Counter(i for each in self.factors for i in each.indices + each.derivatives if not i.isdigit())


def expand(node: Node) -> list[ExpandedTerm]:
    terms = _terms(node)
    if any(index != index.strip("()") for term in terms for index in term.count_indices()):
        raise InputError("A parenthesis on an index has no partner. Symmetrise as in D[(mu,nu)] or D[(mu] H D[nu)] H.")
    return terms


def in_every_order(node: Node) -> Node:
    """With symmetrised derivatives written as the mean of their orders, which differ where gauge couplings count."""
    node = mapped(node, in_every_order)
    if not isinstance(node, Derivative) or len(orders := _orders(node.indices)) == 1:
        return node
    total = Sum(tuple(Derivative(node.inside, each) for each in orders), (1,) * len(orders))
    return Factors((Number(sp.Rational(1, len(orders)), ""), total))


def _terms(node: Node) -> list[ExpandedTerm]:
    if isinstance(node, Number):
        return [ExpandedTerm(node.value)]
    if isinstance(node, Word):
        orders = _orders(node.indices)
        return [ExpandedTerm(sp.Rational(1, len(orders)), (IndexedName(node.name, each),)) for each in orders]
    if isinstance(node, Sum):
        terms: list[ExpandedTerm] = []
        for sign, item in zip(node.signs, node.items, strict=True):
            terms += [ExpandedTerm(sign * each.coefficient, each.factors) for each in _terms(item)]
            _check_count(len(terms))
        return terms
    terms = [ExpandedTerm(sp.S.One)]
    if isinstance(node, Factors):
        for item in node.items:
            terms = _product(terms, _terms(item))
        return terms
    inside = _terms(node.inside)
    if isinstance(node, Power):
        for copy in range(node.exponent):
            terms = _product(terms, [_copy(each, copy) for each in inside])
        return terms
    if isinstance(node, Divisor):
        if len(inside) != 1 or inside[0].factors or not inside[0].coefficient:
            raise InputError("An operator can only be divided by a single number that is not zero.")
        return [ExpandedTerm(1 / inside[0].coefficient)]
    if isinstance(node, Derivative):
        # Without gauge couplings derivatives commute, so any order of them is symmetric already.
        for index in reversed(_orders(node.indices)[0]):
            inside = _derivative(index, inside)
        return _product(terms, inside)
    return inside


def _check_count(count: int) -> None:
    check("terms", count * _TERMS_PER_TERM, f"The work for an operator of {count:,} expanded terms")


def _orders(indices: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Every order of the indices that stand in parentheses within one bracket."""
    start = next((k for k, index in enumerate(indices) if index.startswith("(")), len(indices))
    stop = next((k + 1 for k in range(start, len(indices)) if indices[k].endswith(")")), None)
    if stop is None:
        return [indices]
    _check_count(factorial(min(stop - start, 12)))
    middles = permutations(index.strip("()") for index in indices[start:stop])
    return [(*indices[:start], *middle, *rest) for middle in middles for rest in _orders(indices[stop:])]


def _renamed(term: ExpandedTerm, new: Callable[[str], str], factor: sp.Expr = sp.S.One) -> ExpandedTerm:
    factors = (IndexedName(each.name, *(tuple(map(new, indices)) for indices in each[1:])) for each in term.factors)
    return ExpandedTerm(factor * term.coefficient, tuple(factors))


def _symmetrised(term: ExpandedTerm) -> list[ExpandedTerm]:
    """Two marked indices on different factors, as in T[A,g,(a] eps[b),c,g], exchanged with the weight 1/2."""
    indices = term.count_indices()
    first, second = ([each for each in indices if mark in each] for mark in "()")
    if len(first) != 1 or len(second) != 1:
        return [term]
    a, b = first[0].strip("()"), second[0].strip("()")
    choices = {first[0]: a, second[0]: b}, {first[0]: b, second[0]: a}
    return [_renamed(term, lambda index, new=new: new.get(index, index), sp.S.Half) for new in choices]  # type: ignore[misc]


def _product(left: list[ExpandedTerm], right: list[ExpandedTerm]) -> list[ExpandedTerm]:
    _check_count(len(left) * len(right))
    terms = [ExpandedTerm(a.coefficient * b.coefficient, a.factors + b.factors) for a in left for b in right]
    for term in terms:
        size = max(sum(each.is_field for each in term.factors), len(term.factors) / _FACTORS_PER_FIELD)
        check("fields", size, "The number of fields in a term")
        rational = term.coefficient.as_coeff_Mul()[0]
        check("digits", 0.3 * (rational.p * rational.q).bit_length(), "The number of digits in a coefficient")
    return [each for term in terms for each in _symmetrised(term)]


def _copy(term: ExpandedTerm, copy: int) -> ExpandedTerm:
    """The term with summed indices of its own."""
    counts = term.count_indices()
    return _renamed(term, lambda index: f"{index}#{copy}" if counts[index] == 2 else index)


def _derivative(index: str, inside: list[ExpandedTerm]) -> list[ExpandedTerm]:
    _check_count(sum(each.is_field for term in inside for each in term.factors))
    terms = [
        ExpandedTerm(
            coefficient, (*factors[:k], each._replace(derivatives=(index, *each.derivatives)), *factors[k + 1 :])
        )
        for coefficient, factors in inside
        for k, each in enumerate(factors)
        if each.is_field
    ]
    if not terms:
        raise InputError(f"The derivative D[{index}] acts on no field.")
    return terms
