"""Exact numbers, and vectors over them.

A number is a rational combination of *units* such as 1, i and √2. A vector is held as one rational vector for
each unit (its *parts*), so that all heavy work runs on FLINT's rationals.
"""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import Any, TypeVar

import sympy as sp
from flint import fmpq

from .errors import InputError, LimitError, quote
from .limits import check

K = TypeVar("K", bound=Hashable)
Parts = dict[sp.Expr, dict[K, fmpq]]

s = sp.Symbol("s", positive=True)
ONE = sp.S.One
RANGE = 1e60  # squares of coefficients, times powers of the energy, must stay within floating point
_MOST_UNITS = 64


def to_sympy(value: fmpq) -> sp.Rational:
    return sp.Rational.from_coprime_ints(int(value.p), int(value.q))


def exact(value: Any) -> sp.Expr:
    """A finite number as SymPy holds it. A float counts as the decimal that it prints as."""
    if isinstance(value, sp.Rational):
        return value
    if isinstance(value, sp.Expr):
        if value.is_number and value.is_finite:
            return value.xreplace({x: exact(float(x)) for x in value.atoms(sp.Float)})
    elif isinstance(value, bool):
        pass
    elif isinstance(value, Decimal):
        if value.is_finite():
            check("digits", len(value.as_tuple().digits) + abs(value.adjusted()), "The number of digits in a number")
            return sp.Rational(*value.as_integer_ratio())
    elif isinstance(value, numbers.Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    elif isinstance(value, numbers.Real):
        if abs(float(value)) < float("inf"):
            return sp.Rational(*Decimal(repr(float(value))).as_integer_ratio())
    elif isinstance(value, numbers.Complex):
        return exact(value.real) + sp.I * exact(value.imag)
    raise InputError(f"Expected a finite number, and got {quote(value)}.")


def whole(value: Any, what: str) -> int:
    if isinstance(value, Decimal | Fraction):
        value = exact(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number, and {quote(value)} is not.")
    return int(value)


@lru_cache(maxsize=4096)
def split(number: sp.Expr) -> tuple[tuple[sp.Expr, fmpq], ...]:
    """The units of a number, each with its rational factor."""
    terms = [term.as_coeff_Mul(rational=True) for term in sp.Add.make_args(number)]
    if not all(unit.is_Atom for _, unit in terms):  # expanding is slow, and a + b i does not need it
        terms = [term.as_coeff_Mul(rational=True) for term in sp.Add.make_args(sp.expand(number))]
    return tuple((unit, fmpq(factor.p, factor.q)) for factor, unit in terms if factor)


@lru_cache(maxsize=1024)
def _unit_product(a: sp.Expr, b: sp.Expr) -> tuple[tuple[sp.Expr, fmpq], ...]:
    return split(a * b)


@lru_cache(maxsize=1024)
def _evaluated(number: sp.Expr) -> complex:
    return complex(number)


def to_complex(number: sp.Expr) -> complex:
    """As `complex`, and much faster for a + b i."""
    terms = split(number)
    if any(unit not in (ONE, sp.I) or x.height_bits() > 900 for unit, x in terms):
        return _evaluated(number)
    return sum((_evaluated(unit) * float(factor) for unit, factor in terms), 0j)


def accumulate(total: dict[K, Any], vector: Mapping[K, Any], factor: Any = 1) -> None:
    """Add `factor * vector` to `total`, keeping no zeros."""
    for key, value in vector.items():
        if new := total.get(key, 0) + factor * value:
            total[key] = new
        else:
            total.pop(key, None)


def combine(terms: Iterable[tuple[sp.Expr, Mapping[K, fmpq]]]) -> Parts[K]:
    """The sum of number times rational vector over the terms."""
    return weighted((number, {ONE: vector}) for number, vector in terms)


def weighted(terms: Iterable[tuple[sp.Expr, Mapping[sp.Expr, Mapping[K, fmpq]]]]) -> Parts[K]:
    """The sum of number times vector over the terms."""
    total: Parts[K] = {}
    for number, parts in terms:
        for (first, x), (second, vector) in product(split(number), parts.items()):
            for unit, y in _unit_product(first, second):
                accumulate(total.setdefault(unit, {}), vector, x * y)
            if len(total) > _MOST_UNITS:
                raise LimitError(f"The coefficients hold more than {_MOST_UNITS} different roots. Use decimals.")
    return {unit: vector for unit, vector in total.items() if vector}


def entries(parts: Parts[K]) -> dict[K, sp.Expr]:
    """A vector with its parts put back together."""
    total: dict[K, sp.Expr] = {}
    for unit, vector in parts.items():
        for key, value in vector.items():
            term = to_sympy(value) * unit
            total[key] = total[key] + term if key in total else term
    return total


def is_round_off(error: Any, size: Any, largest: Any) -> Any:
    """Whether an imaginary part, say, is what floating point leaves beside its own size or the largest one given."""
    return (abs(error) <= 1e-6 * abs(size)) | (abs(error) <= 1e-10 * largest)
