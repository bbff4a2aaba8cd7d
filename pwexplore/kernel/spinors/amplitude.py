"""The amplitude: a polynomial in spinor brackets, of one helicity and one mass dimension."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import comb
from typing import Any

import sympy as sp

from ...support.errors import InputError
from ...support.limits import check
from ...support.scalars import ONE, Parts, combine, entries, exact, weighted, whole
from . import brackets, printing
from .brackets import UNIT, Monomial, Poly
from .straighten import straighten


@dataclass(frozen=True, eq=False, repr=False)
class Amplitude(printing.Typeset):
    """A contact amplitude with all legs incoming. Make one with `pwexplore.amplitude`.

    `==` compares spellings. `equals` also uses the Schouten identity and momentum conservation.
    """

    _parts: Parts[Monomial] = field(default_factory=dict)
    exact: bool = True  # False where the coefficients come from floating-point eigenvectors

    @property
    def dimension(self) -> int:
        """The mass dimension, which is the number of brackets in each term."""
        return brackets.degree(self._sample)

    def helicities(self, particles: int) -> tuple[sp.Rational, ...]:
        return tuple(sp.Rational(twice, 2) for twice in twice_helicities(self, particles))

    def conjugate(self) -> Amplitude:
        """The amplitude with <ij> and [ji] exchanged and its coefficients conjugated."""
        parts = combine((unit.conjugate(), brackets.conjugate(poly)) for unit, poly in self._parts.items())
        return Amplitude(parts, self.exact)

    def relabel(self, new: Mapping[int, int]) -> Amplitude:
        """The amplitude with each label i replaced by `new[i]`; `{1: 2, 2: 1}` exchanges two legs."""
        if not isinstance(new, Mapping):
            raise InputError("Give the new labels as a dict, such as {1: 2, 2: 1}.")
        images = [whole(new.get(label, label), "A label") for label in self._labels]
        if len(set(images)) < len(images) or min(images, default=1) < 1:
            raise InputError("Relabelling must give each leg a label of its own, from 1 upwards.")
        return self._map(lambda poly: brackets.relabel(poly, new))

    def reduce(self, particles: int) -> Amplitude:
        """The same amplitude, written in the Y-basis for this many particles."""
        twice_helicities(self, particles)
        return self._map(lambda poly: straighten(poly, particles))

    def equals(self, other: Amplitude | str, particles: int) -> bool:
        """Whether the two agree for all momenta of this many particles."""
        from .notation import amplitude

        return self.reduce(particles) == amplitude(other).reduce(particles)

    def latex(self) -> str:
        return self._print(printing.LATEX)

    def mathematica(self) -> str:
        """The amplitude in the paper's `ab[i,j]` and `sb[i,j]`."""
        return self._print(printing.MATHEMATICA)

    def __str__(self) -> str:
        return self._print(printing.TEXT)

    def __bool__(self) -> bool:
        return bool(self._parts)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, numbers.Number):
            other = constant(other)
        return self._parts == other._parts if isinstance(other, Amplitude) else NotImplemented

    def __hash__(self) -> int:
        return hash(frozenset(self._monomials)) if self.dimension else hash(value_of(self))

    def __add__(self, other: Any) -> Amplitude:
        return add([self, _coerce(other)])

    __radd__ = __add__

    def __neg__(self) -> Amplitude:
        return self._map(lambda poly: {monomial: -value for monomial, value in poly.items()})

    def __sub__(self, other: Any) -> Amplitude:
        return self + -_coerce(other)

    def __rsub__(self, other: Any) -> Amplitude:
        return -self + other

    def __mul__(self, other: Any) -> Amplitude:
        other = _coerce(other)
        check("power", self.dimension + other.dimension, "The number of brackets in a term")
        check("digits", self._digits + other._digits, "The number of digits in a coefficient")
        parts = combine(
            (left * right, brackets.multiply(a, b))
            for left, a in self._parts.items()
            for right, b in other._parts.items()
        )
        return Amplitude(parts, self.exact and other.exact)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Amplitude:
        return self * _coerce(other) ** -1

    def __rtruediv__(self, other: Any) -> Amplitude:
        return self**-1 * other

    def __pow__(self, exponent: Any) -> Amplitude:
        power = whole(exponent, "The power of an amplitude")
        check("power", abs(power), "The power")
        if power < 0:
            if self.dimension:
                raise InputError("Dividing by brackets makes a pole. A contact amplitude is a polynomial.")
            if not self:
                raise InputError("This divides by zero.")
            inverse = 1 / value_of(self)
            return constant(sp.radsimp(inverse) if len(self._parts) > 1 else inverse) ** -power
        check("terms", comb(max(len(self._monomials), 1) + power - 1, power), "The number of expanded terms")
        result = constant(1)
        for _ in range(power):
            result *= self
        return result

    @property
    def _sample(self) -> Monomial:
        return next((monomial for poly in self._parts.values() for monomial in poly), UNIT)

    @property
    def _monomials(self) -> set[Monomial]:
        return {monomial for poly in self._parts.values() for monomial in poly}

    @property
    def _labels(self) -> set[int]:
        return {label for monomial in self._monomials for side in monomial for pair in side for label in pair}

    @property
    def _digits(self) -> float:
        heights = (value.height_bits() for poly in self._parts.values() for value in poly.values())
        return 0.3 * max(heights, default=0)

    def _map(self, function: Callable[[Poly], Poly]) -> Amplitude:
        parts = {unit: image for unit, poly in self._parts.items() if (image := function(poly))}
        return Amplitude(parts, self.exact)

    def _print(self, style: printing.Style) -> str:
        terms = entries(self._parts)
        if not self.exact:
            terms = {monomial: value.evalf(12) for monomial, value in terms.items()}
        return printing.polynomial(terms, style)


class Amplitudes(printing.Typeset, tuple[Amplitude, ...]):
    """A sequence of amplitudes."""

    def latex(self) -> str:
        return printing.lines(each.latex() for each in self)

    def __str__(self) -> str:
        return "[" + ", ".join(map(str, self)) + "]"


def from_poly(poly: Poly) -> Amplitude:
    return Amplitude({ONE: poly} if poly else {})


def parts_of(amplitude: Amplitude) -> Parts[Monomial]:
    return amplitude._parts


def constant(number: Any) -> Amplitude:
    return Amplitude(combine([(exact(number), brackets.term())]))


def value_of(amplitude: Amplitude) -> sp.Expr:
    """The number that an amplitude without brackets stands for."""
    return entries(amplitude._parts).get(UNIT, sp.S.Zero)


def add(terms: list[Amplitude]) -> Amplitude:
    """The sum of amplitudes, which must share their helicities and their dimension."""
    present = [each for each in terms if each]
    for each in present[1:]:
        first, this = present[0]._sample, each._sample
        if brackets.spins(first) != brackets.spins(this):
            cause = "helicities. Each leg needs the same count of square minus angle brackets in every term"
        elif brackets.degree(first) != brackets.degree(this):
            cause = "mass dimensions. Every term needs the same number of brackets, with s_ij as two"
        else:
            continue
        a, b = (str(from_poly(brackets.term(*monomial))).lstrip("-") for monomial in (first, this))
        raise InputError(f"The terms {a} and {b} have different {cause}.")
    result = Amplitude(weighted((ONE, each._parts) for each in present), all(each.exact for each in terms))
    check("terms", len(result._monomials), "The number of expanded terms")
    check("digits", result._digits, "The number of digits in a coefficient")
    return result


def twice_helicities(amplitude: Amplitude, particles: int) -> tuple[int, ...]:
    """Twice the helicity of each leg, once the labels are known to fit the number of particles."""
    check_particles(particles)
    highest = max(amplitude._labels, default=0)
    if highest > particles:
        raise InputError(f"The label {highest} is out of range: the particles are 1 to {particles}.")
    spins = brackets.spins(amplitude._sample)
    return tuple(spins.get(label, 0) for label in range(1, particles + 1))


def check_particles(particles: int) -> None:
    if whole(particles, "The number of particles") < 4:
        raise InputError("A 2-to-N process needs at least 4 particles: two come in, and two or more go out.")
    check("particles", particles, "The number of particles")


def _coerce(value: Any) -> Amplitude:
    return value if isinstance(value, Amplitude) else constant(value)
