"""The partial waves of a four-leg numerator over s t u.

With x = sin²(θ/2) and s = 1, s t u is x (1 - x). An amplitude times a wave is then a polynomial in x, and its integral
from 0 to 1 is exact.
"""

from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ...kernel.phase_space import frame, moments, splits
from ...kernel.spinors.brackets import Poly

_RING = fmpq_mpoly_ctx.get(("cos", "sin"))  # of θ/2
_COS, _SIN = _RING.gens()
_ROTATION = [_COS, _SIN], [-_SIN, _COS], [_COS, _SIN], [-_SIN, _COS]  # u, v and their conjugates
_X = fmpq_poly([0, 1])
_POLES = _X * (1 - _X)


class AngularFunction(NamedTuple):
    """A polynomial in x, times the square root of `radicand`, which is 1, x, 1 - x or their product."""

    polynomial: fmpq_poly
    radicand: fmpq_poly

    @property
    def highest(self) -> int:
        """The 2J of its highest wave."""
        return 2 * self.polynomial.degree() + self.radicand.degree()


def angular_function(poly: Poly) -> AngularFunction:
    """Of a polynomial whose legs 1 and 2 go out."""
    return _in_x(frame.substitute(poly, *_ROTATION, _RING.constant))


def coordinate(numerator: AngularFunction, twice: tuple[int, ...], twice_j: int) -> fmpq:
    """That of the numerator over s t u, on the same waves as a contact's. `twice` has the helicities of its legs."""
    dual = _dual_wave((-twice[0], -twice[1]), twice[2] - twice[3], twice_j)
    integrand, remainder = divmod(numerator.polynomial * dual, _POLES)
    if remainder:
        raise ArithmeticError("An amplitude has a Coulomb pole, and so no partial waves.")
    return integrand.integral()(1)


@lru_cache(maxsize=4096)
def wave_norm(twice: tuple[int, ...], twice_j: int) -> fmpq:
    """The mean square of a pair's wave."""
    return moments.gram([splits.pair_wave(twice[0], twice[1], twice_j)])[0, 0]


@lru_cache(maxsize=4096)
def _dual_wave(outgoing: tuple[int, int], twice_m: int, twice_j: int) -> fmpq_poly:
    """The pair's wave, lowered to J_z = m and divided by its own squared norm, times the root of the other side."""
    function = splits.pair_wave(*outgoing, twice_j)
    for _ in range(twice_m, twice_j, 2):
        function = frame.ladder(function, up=False)
    u, v, ubar, vbar = _ROTATION
    wave, radicand = _in_x(function.compose(*u, *v, *ubar, *vbar) / frame.ladder_norm(twice_j, twice_m))
    return wave * radicand / (wave**2 * radicand).integral()(1)


def _in_x(function: fmpq_mpoly) -> AngularFunction:
    """The helicities fix whether the powers of the cosine and the sine are even or odd."""
    total, radicand = fmpq_poly(), fmpq_poly([1])
    for (cosines, sines), value in function.terms():
        total += value * (1 - _X) ** (cosines // 2) * _X ** (sines // 2)
        radicand = (1 - _X) ** (cosines % 2) * _X ** (sines % 2)
    return AngularFunction(total, radicand)
