"""The amplitude that users hold."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from ...support.errors import InputError
from ...support.limits import check
from ...support.printing import Typeset, lines
from ...support.scalars import ONE, combine, whole
from . import brackets, printing
from .brackets import Poly
from .notation import read_polynomial
from .polynomial import BracketSum, constant, monomials, printed, sample
from .straighten import straighten


class Amplitude(BracketSum, Typeset):
    """A contact amplitude with all legs incoming. Make one with `pwexplore.amplitude`.

    `==` compares spellings. `equals` also uses the Schouten identity and momentum conservation.
    """

    def helicities(self, particles: int) -> tuple[sp.Rational, ...]:
        return tuple(sp.Rational(twice, 2) for twice in twice_helicities(self, particles))

    def conjugate(self) -> Amplitude:
        """The amplitude with <ij> and [ji] exchanged and its coefficients conjugated."""
        parts = combine((unit.conjugate(), brackets.conjugate(poly)) for unit, poly in self.parts.items())
        return Amplitude(parts, self.exact)

    def relabel(self, new: Mapping[int, int]) -> Amplitude:
        """The amplitude with each label i replaced by `new[i]`; `{1: 2, 2: 1}` exchanges two legs."""
        if not isinstance(new, Mapping):
            raise InputError("Give the new labels as a dict, such as {1: 2, 2: 1}.")
        images = {label: whole(new.get(label, label), "A label") for label in _labels(self)}
        if len(set(images.values())) < len(images) or min(images.values(), default=1) < 1:
            raise InputError("Relabelling must give each leg a label of its own, from 1 upwards.")
        return self._map(lambda poly: brackets.relabel(poly, images))

    def reduce(self, particles: int) -> Amplitude:
        """The same amplitude, written in the Y-basis for this many particles."""
        count = len(twice_helicities(self, particles))
        return self._map(lambda poly: straighten(poly, count))

    def equals(self, other: Amplitude | str, particles: int) -> bool:
        """Whether the two agree for all momenta of this many particles."""
        return self.reduce(particles) == amplitude(other).reduce(particles)

    def latex(self) -> str:
        return printed(self, printing.LATEX, digits=5)

    def mathematica(self) -> str:
        """The amplitude in the paper's `ab[i,j]` and `sb[i,j]`."""
        return printed(self, printing.MATHEMATICA)


class Amplitudes(Typeset, tuple[Amplitude, ...]):
    """A sequence of amplitudes."""

    def latex(self) -> str:
        return lines(each.latex() for each in self)

    def __str__(self) -> str:
        return "[" + ", ".join(map(str, self)) + "]"


def amplitude(text: Amplitude | str | complex) -> Amplitude:
    """Read an amplitude such as `-2<13>[35] - <14>[45]`, `s12^2` or `<1|2+3|4]`."""
    if isinstance(text, Amplitude):
        return text
    return Amplitude((read_polynomial(text) if isinstance(text, str) else constant(text)).parts)


def from_poly(poly: Poly) -> Amplitude:
    return Amplitude({ONE: poly} if poly else {})


def twice_helicities(value: Amplitude, particles: int) -> tuple[int, ...]:
    """Twice the helicity of each leg, once the labels are known to fit the number of particles."""
    count = read_particles(particles)
    highest = max(_labels(value), default=0)
    if highest > count:
        raise InputError(f"The label {highest} is out of range: the particles are 1 to {count}.")
    spins = brackets.spins(sample(value))
    return tuple(spins.get(label, 0) for label in range(1, count + 1))


def read_particles(particles: int) -> int:
    count = whole(particles, "The number of particles")
    if count < 4:
        raise InputError("A 2-to-N process needs at least 4 particles: two come in, and two or more go out.")
    check("particles", count, "The number of particles")
    return count


def _labels(value: Amplitude) -> set[int]:
    return {label for monomial in monomials(value) for side in monomial for pair in side for label in pair}
