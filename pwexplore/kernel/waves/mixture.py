"""A short amplitude with parts in several waves: one on which orthogonalizing has something to show."""

from collections.abc import Sequence
from random import Random

from flint import fmpq

from ..spinors.amplitude import Amplitude, from_poly
from ..spinors.brackets import Poly
from ..spinors.printing import printed_sign
from ..spinors.ybasis import y_polys
from .identical import LegNames

# Simpler weights, such as 1, 2, 3, make a single wave of the sum in some channel of a common process.
_WEIGHTS = (4, 1, -2)


def mixture(legs: LegNames, derivatives: int) -> Amplitude:
    """A sum of the first, the middle and the last amplitude of the Y-basis, whatever the channel.

    Where identical particles cancel that sum, it is the first amplitude that they leave, if there is one.
    """
    signed = [{each: fmpq(printed_sign(each))} for poly in y_polys(legs.twice, derivatives) for each in poly]
    places = sorted({0, len(signed) // 2, len(signed) - 1})
    short = _weighted([signed[k] for k in places], _WEIGHTS if len(places) > 1 else (1,))
    short = -short if str(short).startswith("-") else short
    if legs.summed(short):
        return short
    # A sum with random weights cancels only if every amplitude does. That spares trying each of them in vain.
    random = Random(0)
    if not legs.summed(_weighted(signed, [random.getrandbits(64) for _ in signed])):
        return short
    return next(each for each in map(from_poly, signed) if legs.summed(each))


def _weighted(polys: Sequence[Poly], weights: Sequence[int]) -> Amplitude:
    """The polynomials share no term."""
    pairs = zip(polys, weights, strict=False)
    return from_poly({monomial: weight * x for poly, weight in pairs for monomial, x in poly.items()})
