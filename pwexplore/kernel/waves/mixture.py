"""A short amplitude with parts in several waves: one on which orthogonalizing has something to show."""

from flint import fmpq

from ..spinors.amplitude import Amplitude, from_poly
from ..spinors.printing import printed_sign
from ..spinors.ybasis import y_polys
from .identical import LegNames

# Simpler weights, such as 1, 2, 3, make a single wave of the sum in some channel of a common process.
_WEIGHTS = (4, 1, -2)


def mixture(legs: LegNames, derivatives: int) -> Amplitude:
    """A sum of the first, the middle and the last amplitude of the Y-basis, whatever the channel.

    Where identical particles cancel that sum, it is the first amplitude that they leave, if there is one.
    """
    monomials = [monomial for poly in y_polys(legs.twice, derivatives) for monomial in poly]
    terms = [from_poly({monomial: fmpq(printed_sign(monomial))}) for monomial in monomials]
    places = sorted({0, len(terms) // 2, len(terms) - 1})
    total = sum((weight * terms[k] for weight, k in zip(_WEIGHTS, places, strict=False)), Amplitude())
    return next((each for each in [total, *terms] if legs.summed(each)), total)
