"""Exact numbers, and vectors over them.

A number is a rational combination of *units* such as 1, i and √2. A vector is held as one rational vector for
each unit (its *parts*), so that all heavy work runs on FLINT's rationals.
"""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from functools import lru_cache
from typing import Any, TypeVar

import sympy as sp
from flint import fmpq

from .errors import InputError, LimitError, quote

K = TypeVar("K", bound=Hashable)
Parts = dict[sp.Expr, dict[K, fmpq]]

s = sp.Symbol("s", positive=True)
ONE = sp.S.One
_MOST_UNITS = 64


def to_sympy(value: fmpq) -> sp.Rational:
    return sp.Rational.from_coprime_ints(int(value.p), int(value.q))


def exact(value: Any) -> sp.Expr:
    """A finite number as SymPy holds it. A float counts as the decimal that it prints as."""
    if isinstance(value, sp.Expr):
        if value.is_number and value.is_finite:
            return value.xreplace({x: exact(float(x)) for x in value.atoms(sp.Float)})
    elif isinstance(value, bool):
        pass
    elif isinstance(value, numbers.Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    elif isinstance(value, numbers.Real):
        if abs(float(value)) < float("inf"):
            return sp.Rational(repr(float(value)))
    elif isinstance(value, numbers.Complex):
        return exact(value.real) + sp.I * exact(value.imag)
    raise InputError(f"Expected a finite number, and got {quote(value)}.")


def whole(value: Any, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number, and {quote(value)} is not.")
    return int(value)


@lru_cache(maxsize=4096)
def split(number: sp.Expr) -> tuple[tuple[sp.Expr, fmpq], ...]:
    """The units of a number, each with its rational factor."""
    terms = (term.as_coeff_Mul(rational=True) for term in sp.Add.make_args(sp.expand(number)))
    return tuple((unit, fmpq(factor.p, factor.q)) for factor, unit in terms if factor)


def accumulate(total: dict[K, Any], vector: Mapping[K, Any], factor: Any = 1) -> None:
    """Add `factor * vector` to `total`, keeping no zeros."""
    for key, value in vector.items():
        if new := total.get(key, 0) + factor * value:
            total[key] = new
        else:
            total.pop(key, None)


def combine(terms: Iterable[tuple[sp.Expr, Mapping[K, fmpq]]]) -> Parts[K]:
    """The sum of number times rational vector over the terms."""
    total: Parts[K] = {}
    for number, vector in terms:
        for unit, factor in split(number):
            accumulate(total.setdefault(unit, {}), vector, factor)
        if len(total) > _MOST_UNITS:
            raise LimitError(f"The coefficients hold more than {_MOST_UNITS} different roots. Use decimals.")
    return {unit: vector for unit, vector in total.items() if vector}


def weighted(terms: Iterable[tuple[sp.Expr, Parts[K]]]) -> Parts[K]:
    """The sum of number times vector over the terms."""
    return combine((number * unit, vector) for number, parts in terms for unit, vector in parts.items())


def entries(parts: Parts[K]) -> dict[K, sp.Expr]:
    """A vector with its parts put back together."""
    total: dict[K, sp.Expr] = {}
    for unit, vector in parts.items():
        for key, value in vector.items():
            term = to_sympy(value) * unit
            total[key] = total[key] + term if key in total else term
    return total
