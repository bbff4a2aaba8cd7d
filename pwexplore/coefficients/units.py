"""Energies, which are in TeV, and the unit of the coefficients."""

import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from ..kernel.spinors.notation import number
from ..support.errors import InputError, quote

Energy = float | str | Decimal | Fraction  # TeV, or text with a unit, such as "500 GeV"
Energies = Energy | ArrayLike
UNITS = ("TeV", "GeV")
_IN_TEV = {"mev": sp.Rational(1, 10**6), "gev": sp.Rational(1, 1000), "tev": sp.S.One, "pev": sp.Integer(1000)}
_NO_ENERGY = '√s must be a finite energy from 0 to 1e20 TeV: a number of TeV, or text such as "500 GeV".'


def read_unit(unit: Any) -> str:
    for each in UNITS:
        if isinstance(unit, str) and unit.strip().lower() == each.lower():
            return each
    raise InputError(f'The unit of the coefficients is "TeV" or "GeV", and {quote(unit)} is neither.')


def in_tev(dimension: int, unit: str) -> sp.Rational:
    """One `unit`^(4-d), in TeV^(4-d)."""
    return _IN_TEV[unit.lower()] ** (4 - dimension)


def unit_note(dimensions: Collection[int], unit: str) -> str:
    if set(dimensions) == {4}:
        return "The couplings have no unit, and the bound is the same at every energy."
    power = 4 - min(dimensions) if len(set(dimensions)) == 1 else "(4-d)"
    return f"Coefficients are in {unit}^{power}, and s is in TeV^2."


def energies(sqrt_s: Any, dimensions: Collection[int] = ()) -> NDArray[np.float64]:
    """√s in TeV, checked. It may be None where all `dimensions` are 4."""
    if sqrt_s is None and set(dimensions) == {4}:
        return np.array(1.0)
    if sqrt_s is None:
        raise InputError('The bound depends on √s. Give a finite energy, as in sqrt_s=2 or sqrt_s="500 GeV".')
    try:
        given = np.asarray(sqrt_s)
        if given.dtype.kind in "iuf":
            values = given.astype(float)
        else:
            values = np.array([_from_text(each) for each in given.astype(object).flat]).reshape(given.shape)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError(_NO_ENERGY) from None
    if not np.all((values >= 0) & (values <= 1e20)):
        raise InputError(_NO_ENERGY)
    return values


def _from_text(value: Any) -> float:
    if not isinstance(value, str):
        return float(value)
    match = re.fullmatch(r"(.*?)([MGTP]eV)\s*", value[:200], re.I | re.S)
    try:
        return float(number(match[1]) * _IN_TEV[match[2].lower()] if match else number(value))
    except InputError as error:
        raise InputError(f"{_NO_ENERGY} {error}") from None


def one_energy(sqrt_s: Any, dimensions: Collection[int] = ()) -> float:
    values = energies(sqrt_s, dimensions)
    if values.ndim:
        raise InputError("Give one energy √s, in TeV.")
    return float(values)


def plain(values: Any) -> Any:
    """A float for one energy, and an array for many."""
    return values if np.ndim(values) else float(values)
