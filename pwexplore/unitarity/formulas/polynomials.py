"""Polynomials in the symbols of a Lagrangian: FLINT's while they are worked on, and plain records in results.

A *variable* is a symbol or its conjugate, times the positive constant and the powers of s and π that come with it in
T. So T is linear in the variables, with rational coefficients and the imaginary unit.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from numpy.typing import NDArray

from ...support.scalars import s, to_complex, to_sympy


class Variable(NamedTuple):
    symbol: sp.Expr  # 1 for a constant
    bar: bool | None  # None where the symbol is real
    scale: sp.Expr
    bare: bool = False  # A product of two symbols is two bare ones, times the symbol 1 with their scale.

    @property
    def conjugate(self) -> "Variable":
        return self if self.bar is None else self._replace(bar=not self.bar)

    @property
    def plain(self) -> "Variable":
        """Itself or its conjugate, whichever has no bar."""
        return self._replace(bar=False) if self.bar else self

    @property
    def power(self) -> int:
        """That of √s."""
        return _split_scale(self.scale)[1]

    def scale_at(self, sqrt_s: float) -> float:
        return _split_scale(self.scale)[0] * sqrt_s**self.power


@lru_cache(maxsize=1024)
def _split_scale(scale: sp.Expr) -> tuple[float, int]:
    constant, power = scale.as_coeff_exponent(s)
    return to_complex(constant).real, int(2 * power)


class VariableProduct(NamedTuple):
    factor: fmpq
    imaginary: bool  # whether it has a factor i
    variables: tuple[Variable, ...]


Polynomial = tuple[VariableProduct, ...]
Points = Mapping[Variable, NDArray[Any]]  # the values of each variable at some points


class Ring:
    """Polynomials in an eigenvalue x, the imaginary unit and some variables with their conjugates."""

    def __init__(self, variables: Iterable[Variable]) -> None:
        self.variables = list(dict.fromkeys(each for given in variables for each in (given, given.conjugate)))
        context = fmpq_mpoly_ctx.get(("v", 2 + len(self.variables)), "lex")
        self.x, self.i, *generators = context.gens()
        self.zero = context.constant(0)
        self.generators = dict(zip(self.variables, generators, strict=True))

    def reduced(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """With i² = -1."""
        return poly % (self.i**2 + 1)

    def record(self, poly: fmpq_mpoly) -> Polynomial:
        """A reduced polynomial that does not hold x."""
        return tuple(
            VariableProduct(factor, bool(powers[1]), self._product(powers[2:])) for powers, factor in poly.terms()
        )

    def _product(self, powers: tuple[Any, ...]) -> tuple[Variable, ...]:
        return tuple(self.variables[k] for k, power in enumerate(powers) if power for _ in range(power))


def evaluate(poly: Polynomial, points: Points) -> NDArray[np.complex128]:
    total = np.zeros_like(next(iter(points.values())))
    for factor, imaginary, variables in poly:
        term: Any = float(factor) * (1j if imaginary else 1)
        for each in variables:
            term = term * points[each]
        total += term
    return total


def variables_of(polys: Iterable[Polynomial]) -> list[Variable]:
    """The variables that occur, without their bars."""
    return list(dict.fromkeys(each.plain for poly in polys for term in poly for each in term.variables))


def expression(poly: Polynomial, common: sp.Expr = sp.S.One) -> sp.Expr:
    """In SymPy, with each variable divided by `common`, and with z conj(z) written as |z|²."""
    terms = []
    for factor, imaginary, variables in poly:
        factors = [
            to_sympy(factor),
            sp.I if imaginary else 1,
            *(each.scale / common for each in variables if not each.bare),
        ]
        plain = [each.symbol for each in variables if not each.bar]
        for each in variables:
            if each.bar and each.symbol in plain:
                plain.remove(each.symbol)
                factors.append(sp.Abs(each.symbol, evaluate=False) ** 2)
            elif each.bar:
                factors.append(sp.conjugate(each.symbol))
        terms.append(sp.Mul(*factors, *plain))
    return sp.Add(*terms)
