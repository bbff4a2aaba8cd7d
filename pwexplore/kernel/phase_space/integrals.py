"""The inner product of amplitudes over the final state."""

from collections.abc import Sequence
from functools import lru_cache
from math import factorial

import sympy as sp
from flint import fmpq, fmpq_mat

from ...support.errors import InputError, quote
from ...support.scalars import s, to_sympy
from ..spinors import brackets
from ..spinors.amplitude import Amplitude, amplitude, read_particles, twice_helicities
from ..spinors.brackets import Poly
from ..spinors.process import channel_order, read_pair
from ..spinors.straighten import straighten_all
from . import angles, frame, moments


def volume(finals: int) -> sp.Expr:
    """The volume of N-body phase space: s^(N-2) / (2 (4π)^(2N-3) (N-1)! (N-2)!)."""
    finals = angles.read_finals(finals)
    return to_sympy(volume_factor(finals)) * scaling(finals, 0)


def volume_factor(finals: int) -> fmpq:
    return fmpq(1, 2 * 4 ** (2 * finals - 3) * factorial(finals - 1) * factorial(finals - 2))


@lru_cache(maxsize=256)
def scaling(finals: int, dimension: int) -> sp.Expr:
    """The powers of s and π in the integral of two amplitudes whose mass dimensions add up to `dimension`."""
    return s ** sp.Rational(2 * finals - 4 + dimension, 2) / sp.pi ** (2 * finals - 3)


def inner(
    a: Amplitude | str, b: Amplitude | str, particles: int, incoming: Sequence[int] = (1, 2), method: str = "moments"
) -> sp.Expr:
    """The integral of conj(a) b over the final state, with no factor for identical particles.

    `method` is "moments", the closed form, or "angles", the paper's parametrization.
    """
    if method not in ("moments", "angles"):
        raise InputError(f'The method is "moments" or "angles", and {quote(method)} is neither.')
    a, b, particles = amplitude(a), amplitude(b), read_particles(particles)
    if twice_helicities(a, particles) != twice_helicities(b, particles) and a and b:
        raise InputError("The two amplitudes have different helicities, so they belong to different processes.")
    order, finals = channel_order(read_pair(incoming, particles), particles), particles - 2
    if not (a and b):
        return sp.S.Zero
    left, right = ([brackets.reorder(poly, order) for poly in each.parts.values()] for each in (a, b))
    if method == "angles":
        table = [[angles.integral(x, y, finals) for y in right] for x in left]
        factor = s ** sp.Rational(a.dimension + b.dimension, 2)
    else:
        means = moments.gram([frame.expand(poly, finals) for poly in left + right]) * volume_factor(finals)
        table = [[to_sympy(mean) for mean in row[len(left) :]] for row in means.tolist()[: len(left)]]
        factor = scaling(finals, a.dimension + b.dimension)
    total = sp.Add(
        *(
            first.conjugate() * second * value
            for first, row in zip(a.parts, table, strict=True)
            for second, value in zip(b.parts, row, strict=True)
        )
    )
    return (total if a.exact and b.exact else total.evalf()) * factor


def metric(polys: Sequence[Poly], incoming: tuple[int, int], particles: int) -> fmpq_mat:
    """The inner products of many amplitudes of one kind, in units of `scaling`."""
    # In the Y-basis whose last labels come in, most brackets are a single u or v, so few moments are needed.
    order, finals = channel_order(incoming, particles), particles - 2
    monomials, rows = straighten_all([brackets.reorder(poly, order) for poly in polys], particles)
    means = moments.gram([frame.expand(brackets.term(*each), finals) for each in monomials])
    return rows * means * rows.transpose() * volume_factor(finals)
