"""The incoming state of a wave, and its name."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...operators.gauge import groups
from ...operators.states import Legs
from ...support.printing import Typeset
from .transitions import Ket

VISIBLE = 1e-7  # smaller amplitudes in an eigenvector are round-off
_PRINTED = 0.005  # smaller ones would print as 0.00


class Component(NamedTuple):
    amplitude: complex
    ket: Ket


@dataclass(frozen=True, repr=False)
class Incoming(Typeset):
    """The normalised state that saturates a wave."""

    _components: tuple[Component, ...]  # one for each set of particles, the largest first
    _fixed: bool = True  # False where the amplitudes depend on couplings that have no values

    @property
    def pairs(self) -> list[tuple[complex, tuple[str, ...]]]:
        """Each set of particles in the state with its amplitude, the largest first.

        Three or more particles have several waves of one J. Their amplitude is then the norm of their part.
        Amplitudes that depend on symbols are NaN.
        """
        return [
            (amplitude if self._fixed else complex("nan"), _names(ket, "text")) for amplitude, ket in self._components
        ]

    @property
    def isospin(self) -> sp.Rational | None:
        """None for a basis state, which mixes representations."""
        highest = self._components[0].ket.isospin.highest
        return sp.Rational(highest[0], 2) if highest else None

    @property
    def colour(self) -> str | None:
        """The SU(3) representation, such as "1", "8" or "3bar"."""
        highest = self._components[0].ket.colour.highest
        if not highest:
            return None
        return f"{groups.dimension(highest)}bar" if highest[1] > highest[0] else str(groups.dimension(highest))

    @property
    def multiplicity(self) -> int:
        """The number of states in its gauge multiplet."""
        ket = self._components[0].ket
        return groups.dimension(ket.isospin.highest) * groups.dimension(ket.colour.highest) if ket.colour.highest else 1

    def leading(self, style: str = "text") -> str:
        """The largest set of particles, as "text", "latex" or "unicode"."""
        return _particles(self._components[0].ket, style)

    def summary(self, style: str = "text") -> str:
        """The largest set of particles, a sign of any others, and the representation."""
        latex = style == "latex"
        more = "" if len(self._components) == 1 else r" + \dots" if latex else " + …"
        labels = self.representation(style)
        return self.leading(style) + more + ((r"\ " if latex else " ") + f"({labels})" if labels else "")

    def describe(self, style: str = "text") -> str:
        """The particles with their amplitudes. A long superposition shows its two largest terms."""
        terms = [each for each in self._components if abs(each.amplitude) >= _PRINTED]
        if len(terms) == 1:
            return self.leading(style)
        shown = terms if len(terms) <= 3 else terms[:2]
        space, dots = (r"\,", r"\dots") if style == "latex" else (" ", "…")
        if self._fixed:
            pieces, comma = [_signed(amplitude) + space + _particles(ket, style) for amplitude, ket in shown], " "
            dots = "+ " + dots
        else:
            pieces, comma = [_particles(ket, style) for _, ket in shown], ",\\ " if style == "latex" else ", "
        return comma.join(pieces if shown is terms else [*pieces, dots]).removeprefix("+ ")

    def representation(self, style: str = "text") -> str:
        """The isospin and colour, each where the particles carry any."""
        if self.isospin is None or self.colour is None:
            return ""
        particles = [each for _, ket in self._components for each in ket.particles]
        isospin, colour = f"isospin {self.isospin}", f"colour {self.colour}"
        if style == "latex":
            size = self.colour.removesuffix("bar")
            isospin = f"I = {self.isospin}"
            colour = rf"\mathbf{{{size}}}_c" if size == self.colour else rf"\overline{{\mathbf{{{size}}}}}_c"
        labels = []
        if any(each.su2.size > 1 for each in particles):
            labels.append(isospin)
        if any(each.su3.size > 1 for each in particles):
            labels.append(colour)
        return (",\\ " if style == "latex" else ", ").join(labels)

    def latex(self) -> str:
        labels = self.representation("latex")
        return rf"{self.describe('latex')}\ ({labels})" if labels else self.describe("latex")

    def __str__(self) -> str:
        return f"{self.describe()} ({self.representation()})" if self.representation() else self.describe()


def superposition(vector: NDArray[np.complex128], kets: Sequence[Ket], *, fixed: bool = True) -> Incoming:
    """The state with these amplitudes, the largest of them made real and positive."""
    phased = vector / np.exp(1j * np.angle(vector[abs(vector).round(9).argmax()]))
    merged: dict[Legs, Component] = {}
    for k in np.flatnonzero(abs(vector) > VISIBLE).tolist():
        amplitude, particles = complex(phased[k]), kets[k].particles
        if particles in merged:
            amplitude = complex(np.hypot(abs(amplitude), abs(merged[particles].amplitude)))
        merged[particles] = Component(amplitude if len(particles) == 2 else complex(abs(amplitude)), kets[k])
    return Incoming(tuple(sorted(merged.values(), key=lambda each: -round(abs(each.amplitude), 9))), fixed)


def particle_sets(state: Incoming) -> list[Legs]:
    """The particles of each term, the largest term first."""
    return [ket.particles for _, ket in state._components]


def _signed(amplitude: complex) -> str:
    if min(abs(amplitude.real), abs(amplitude.imag)) >= _PRINTED:
        return f"+ ({amplitude.real:.2f}{amplitude.imag:+.2f}i)"
    part, unit = (amplitude.imag, "i") if abs(amplitude.imag) > abs(amplitude.real) else (amplitude.real, "")
    return f"{'-' if part < 0 else '+'} {abs(amplitude):.2f}{unit}"


def _particles(ket: Ket, style: str) -> str:
    if style != "text" and all(each.name.isdigit() for each in ket.particles):
        return f"({', '.join(sorted((each.name for each in ket.particles), key=int))})"
    return (r"\," if style == "latex" else " ").join(_names(ket, style))


def _names(ket: Ket, style: str) -> tuple[str, ...]:
    """The particles, with their gauge indices where the ket stands for no multiplet."""
    names = [str(each) if style == "text" else getattr(each, style)() for each in ket.particles]
    for k, state in enumerate(ket.states):
        if state.indices and not ket.isospin.highest:
            names[k] += f"[{state.indices}]"
    return tuple(names)
