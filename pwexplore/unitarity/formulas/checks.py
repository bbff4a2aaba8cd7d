"""Formulas come from much rewriting, so each is compared with the numbers of T before anyone sees it."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...support.errors import InputError
from ...support.linear import Floats
from ...support.scalars import ONE, s, to_complex
from .conditions import Condition, points_at, sample, typical_sizes

ENERGY = 1.3  # TeV: not 1, so that a wrong power of s shows
_FUNCTIONS: dict[type, Any] = {sp.Abs: np.abs, sp.conjugate: np.conj, sp.re: np.real, sp.im: np.imag}


class Probe(NamedTuple):
    """Some values of the symbols, and the strength that T has there at `ENERGY`."""

    values: dict[sp.Expr, NDArray[Any]]
    strengths: Floats


def agree(found: Any, expected: Floats, what: str) -> None:
    if not np.allclose(found, expected, rtol=1e-6, atol=1e-12 * expected.max(initial=0)):
        raise InputError(
            f"{what} did not agree with the partial waves when checked, so nothing is shown. "
            "Try decimals in place of any unusual constant, and please report this."
        )


def check_all(binding: Sequence[Condition], found: Sequence[Condition]) -> Probe:
    """The binding conditions must give the strength of the whole T."""
    values = _values(found, 24)
    one_for_each_block = {each.block: each for each in found}.values()
    strengths = np.max([_eigenvalues(each, values)[:, 0] for each in one_for_each_block], axis=0)
    at = points_at(binding, values, ENERGY)
    agree(np.max([each.strengths(at)[:, -1] for each in binding], axis=0), strengths, "The inequalities")
    return Probe(values, strengths)


def check_formula(condition: Condition, value: sp.Expr | sp.Matrix, power: int = 1) -> None:
    """A strength must be an eigenvalue of its block of T†T. So must that of a matrix, taken to this power."""
    values = _values([condition], 3)
    numbers = {**values, s: np.full(3, ENERGY**2)}
    if isinstance(value, sp.MatrixBase):
        entries = np.array([[_number(each, numbers) * np.ones(3) for each in row] for row in value.tolist()])
        found = abs(np.linalg.eigvals(entries.transpose(2, 0, 1))).max(axis=1) ** power
    else:
        found = _number(value, numbers) * np.ones(3)
    eigenvalues = _eigenvalues(condition, values)
    nearest = eigenvalues[np.arange(3), abs(eigenvalues - found[:, None]).argmin(axis=1)]
    # A small eigenvalue has the round-off of the largest.
    agree(found + 1e-4 * eigenvalues[:, 0], nearest + 1e-4 * eigenvalues[:, 0], "A formula")


def _values(found: Sequence[Condition], count: int) -> dict[sp.Expr, NDArray[Any]]:
    """Seeded values at which the symbols matter alike. After the first three points, most are zero."""
    values: dict[sp.Expr, NDArray[Any]] = {}
    for variable, sampled in sample(typical_sizes(found), count, 3).items():
        own = sampled / variable.scale_at(ENERGY)
        if not variable.bar and abs(own[0]) < abs(values.get(variable.symbol, [np.inf])[0]):
            values[variable.symbol] = own
    return values | {ONE: np.ones(count)}


def _eigenvalues(condition: Condition, values: Mapping[sp.Expr, NDArray[Any]]) -> Floats:
    """Those of its block of T†T at each point, the largest first, with none of the algebra that made the formulas."""
    return np.linalg.svd(condition.block.at(ENERGY, condition.factor_values(values)), compute_uv=False) ** 2


def _number(value: sp.Expr, numbers: Mapping[sp.Expr, NDArray[Any]]) -> Any:
    """SymPy's own substitution is much slower."""
    if value.is_Symbol:
        return numbers[value]
    if value.is_number:
        return to_complex(value)
    parts = [_number(each, numbers) for each in value.args]
    if value.is_Add or value.is_Mul:
        return sum(parts) if value.is_Add else prod(parts)
    return np.power(*parts) if value.is_Pow else _FUNCTIONS[value.func](*parts)
