"""The arithmetic of polynomials in spinor brackets, of one helicity and one mass dimension."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import comb
from typing import Any, Self

import sympy as sp

from ...support.errors import InputError
from ...support.limits import check
from ...support.scalars import ONE, Parts, combine, entries, exact, weighted, whole
from . import brackets, printing
from .brackets import UNIT, Monomial, Poly


@dataclass(frozen=True, eq=False, repr=False)
class BracketSum:
    """Brackets with exact coefficients: one rational polynomial for each unit, such as 1, i or √2."""

    parts: Parts[Monomial] = field(default_factory=dict)
    exact: bool = True  # False where the coefficients come from floating-point eigenvectors

    @property
    def dimension(self) -> int:
        """The mass dimension, which is the number of brackets in each term."""
        return brackets.degree(sample(self))

    def __str__(self) -> str:
        return printed(self, printing.TEXT)

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, numbers.Number):
            other = constant(other)
        return self.parts == other.parts if isinstance(other, BracketSum) else NotImplemented

    def __hash__(self) -> int:
        return hash(frozenset(monomials(self))) if self.dimension else hash(value_of(self))

    def __add__(self, other: Any) -> Self:
        total = add([self, _coerce(other)])
        return type(self)(total.parts, total.exact)

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self._map(lambda poly: {monomial: -value for monomial, value in poly.items()})

    def __sub__(self, other: Any) -> Self:
        return self + -_coerce(other)

    def __rsub__(self, other: Any) -> Self:
        return -self + other

    def __mul__(self, other: Any) -> Self:
        other = _coerce(other)
        check("power", self.dimension + other.dimension, "The number of brackets in a term")
        check("digits", _digits(self) + _digits(other), "The number of digits in a coefficient")
        parts = combine(
            (left * right, brackets.multiply(a, b))
            for left, a in self.parts.items()
            for right, b in other.parts.items()
        )
        return type(self)(parts, self.exact and other.exact)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Self:
        return self * _coerce(other) ** -1

    def __rtruediv__(self, other: Any) -> Self:
        return self**-1 * other

    def __pow__(self, exponent: Any) -> Self:
        power = whole(exponent, "The power of an amplitude")
        check("power", abs(power), "The power")
        if power < 0:
            if self.dimension:
                raise InputError("Dividing by brackets makes a pole. A contact amplitude is a polynomial.")
            if not self:
                raise InputError("This divides by zero.")
            inverse = 1 / value_of(self)
            return type(self)(constant(sp.radsimp(inverse) if len(self.parts) > 1 else inverse).parts) ** -power
        check("terms", comb(max(len(monomials(self)), 1) + power - 1, power), "The number of expanded terms")
        result = type(self)(constant(1).parts)
        for _ in range(power):
            result *= self
        return result

    def _map(self, function: Callable[[Poly], Poly]) -> Self:
        return type(self)({unit: image for unit, poly in self.parts.items() if (image := function(poly))}, self.exact)


def constant(number: Any) -> BracketSum:
    return BracketSum(combine([(exact(number), brackets.term())]))


def value_of(value: BracketSum) -> sp.Expr:
    """The number that a polynomial without brackets stands for."""
    return entries(value.parts).get(UNIT, sp.S.Zero)


def sample(value: BracketSum) -> Monomial:
    """One term, which shows the helicities and the dimension of all."""
    return next((monomial for poly in value.parts.values() for monomial in poly), UNIT)


def monomials(value: BracketSum) -> set[Monomial]:
    return {monomial for poly in value.parts.values() for monomial in poly}


def printed(value: BracketSum, style: printing.Style, digits: int = 12) -> str:
    """`digits` is the length of a floating-point coefficient. With fewer than 12, a long decimal is cut short too."""
    terms = entries(value.parts)
    fractions = (x for vector in value.parts.values() for x in vector.values())
    long_decimal = digits < 12 and any(x.p.bit_length() > 24 and x.q > 10**6 and 10**30 % x.q == 0 for x in fractions)
    if long_decimal or not value.exact:
        terms = {monomial: number.evalf(digits) for monomial, number in terms.items()}
    return printing.polynomial(terms, style)


def add(terms: Sequence[BracketSum]) -> BracketSum:
    """The sum of polynomials, which must share their helicities and their dimension."""
    present = [each for each in terms if each]
    for each in present[1:]:
        first, this = sample(present[0]), sample(each)
        if brackets.spins(first) != brackets.spins(this):
            cause = "helicities. Each leg needs the same count of square minus angle brackets in every term"
        elif brackets.degree(first) != brackets.degree(this):
            cause = "mass dimensions. Every term needs the same number of brackets, with s_ij as two"
        else:
            continue
        a, b = (printing.polynomial({monomial: ONE}, printing.TEXT).lstrip("-") for monomial in (first, this))
        raise InputError(f"The terms {a} and {b} have different {cause}.")
    result = BracketSum(weighted((ONE, each.parts) for each in present), all(each.exact for each in terms))
    check("terms", len(monomials(result)), "The number of expanded terms")
    check("digits", _digits(result), "The number of digits in a coefficient")
    return result


def _digits(value: BracketSum) -> float:
    heights = (number.height_bits() for poly in value.parts.values() for number in poly.values())
    return 0.3 * max(heights, default=0)


def _coerce(value: Any) -> BracketSum:
    return value if isinstance(value, BracketSum) else constant(value)
