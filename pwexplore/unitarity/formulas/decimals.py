"""Decimals for a formula whose exact numbers are too long to read, as where a factor holds a measured coupling."""

from math import factorial, gcd

import sympy as sp

from ...support.scalars import s
from ...support.sheet import Formula
from .printers import Notation

_LONGEST = 10**7  # of what is left of a number without its small prime factors
_SMALL_FACTORS = factorial(30) ** 40
_DIGITS = 6


def has_long_numbers(value: sp.Basic) -> bool:
    """Phase space, group theory and units give large numbers too, but only products of small ones."""
    sizes = (abs(each.p) * each.q for each in value.atoms(sp.Rational))
    return any(size // gcd(size, _SMALL_FACTORS) > _LONGEST for size in sizes)


def decimal_inequality(strength: sp.Expr, notation: Notation) -> Formula:
    """As in |ctW| s ≤ 6.93965."""
    factor, rest = _apart(strength)
    powers = [each.as_base_exp() for each in sp.Mul.make_args(rest)]
    if all(exponent.is_even for _, exponent in powers):
        factor = sp.sqrt(factor)
        rest = sp.Mul(*((base if base.is_nonnegative else _size(base)) ** (power / 2) for base, power in powers))
    energy = sp.Mul(*(each for each in sp.Mul.make_args(rest) if each.free_symbols == {s}))
    size = rest / energy
    left, limit = notation.show(size), notation.show(_decimal(1 / factor))
    if energy != 1:
        power = notation.show(energy)
        if size.is_Add:
            left = Formula(f"({left.text})", rf"\left({left.latex}\right)")
        left = Formula(f"{left.text} {power.text}", rf"{left.latex}\,{power.latex}")
    return Formula(f"{left.text} ≤ {limit.text}", rf"{left.latex} \le {limit.latex}")


def in_decimals(value: sp.Expr) -> sp.Expr:
    factor, rest = _apart(value)
    return _decimal(factor) * rest


def _size(value: sp.Expr) -> sp.Expr:
    return value if isinstance(value, sp.Abs) else sp.Abs(value, evaluate=False)


def _decimal(number: sp.Expr) -> sp.Expr:
    return number if number.is_Integer and abs(number) < 10**_DIGITS else number.evalf(_DIGITS)


def _apart(value: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """An exact number, and the rest in decimals. In each sum, the term with the largest factor has the factor 1."""
    if value.is_number:
        return value, sp.S.One
    if isinstance(value, sp.Abs):
        factor, rest = _apart(value.args[0])
        return abs(factor), _size(rest)
    if value.is_Pow:
        factor, rest = _apart(value.base)
        if not value.exp.is_Integer:
            return abs(factor) ** value.exp, (sp.sign(factor) * rest) ** value.exp
        return factor**value.exp, rest**value.exp
    if not (value.is_Mul or value.is_Add):
        return sp.S.One, value
    parts = [_apart(each) for each in value.args]
    if value.is_Mul:
        return sp.Mul(*(factor for factor, _ in parts)), sp.Mul(*(rest for _, rest in parts))
    largest = max((factor for factor, _ in parts), key=lambda each: abs(each).evalf())
    scale = largest if largest.is_real else abs(largest)
    return scale, sp.Add(*(_decimal(factor / scale) * rest for factor, rest in parts))
