"""Numerical phase-space points, and amplitudes evaluated on them."""

from dataclasses import dataclass

import numpy as np

from ...support.linear import Complexes, Floats
from ..spinors import brackets
from ..spinors.amplitude import Amplitude, amplitude, twice_helicities
from ..spinors.process import channel_order, read_pair
from .frame import substitute


@dataclass(frozen=True, eq=False)
class PhasePoints:
    """Points of phase space at s = 1. The last axis of `u` and `v` runs over the final particles."""

    u: Complexes
    v: Complexes

    @property
    def momenta(self) -> Floats:
        """(E, px, py, pz) of each final particle, with the first incoming particle along +z."""
        plus, minus, across = abs(self.u) ** 2, abs(self.v) ** 2, self.u * self.v.conj()
        return np.stack([(plus + minus) / 2, across.real, across.imag, (plus - minus) / 2], axis=-1)

    def evaluate(self, value: Amplitude | str, incoming: tuple[int, int] = (1, 2)) -> Complexes:
        """An amplitude at each point. The legs that do not come in are the final particles, in order."""
        value, particles = amplitude(value), self.u.shape[-1] + 2
        twice_helicities(value, particles)
        order = channel_order(read_pair(incoming, particles), particles)
        spinors = [list(np.moveaxis(x, -1, 0)) for x in (self.u, self.v, self.u.conj(), self.v.conj())]
        total = np.zeros(self.u.shape[:-1], dtype=complex)
        for unit, poly in value.parts.items():
            total += complex(unit) * substitute(brackets.reorder(poly, order), *spinors, float)  # type: ignore[call-arg]
        return total


def angular_distribution(wave: Amplitude, incoming: tuple[int, int], cosines: Floats) -> Floats:
    """|B|² of a 2-to-2 amplitude against the cosine between the first incoming and the first final leg."""
    cos, sin = np.sqrt((1 + cosines) / 2) + 0j, np.sqrt((1 - cosines) / 2) + 0j
    return np.abs(PhasePoints(np.stack([cos, -sin], -1), np.stack([sin, cos], -1)).evaluate(wave, incoming)) ** 2


def dalitz(wave: Amplitude, incoming: tuple[int, int], spin: float, x: Floats, y: Floats) -> Floats:
    """|B|² of a 2-to-3 wave of spin J, averaged over the orientation of the final state.

    With final legs i < j < k, x is s_ij/s and y is s_jk/s.
    """
    # The third column of the U(3) matrix holds the invariants, and (u, v) span the plane orthogonal to it.
    third = np.sqrt(np.clip(np.stack([y, 1 - x - y, x], -1), 1e-12, None))
    first = np.cross(third, [0.0, 0.0, 1.0])
    first /= np.linalg.norm(first, axis=-1, keepdims=True)
    second = np.cross(third, first)
    # These nodes integrate spherical harmonics up to 2J exactly.
    cosines, weights = np.polynomial.legendre.leggauss(int(spin) + 1)
    turns = int(2 * spin) + 1
    phase = np.exp(2j * np.pi * np.arange(turns) / turns)[:, None]
    cos, sin = (np.sqrt((1 + sign * cosines) / 2)[:, None, None] for sign in (1, -1))
    first, second = first[..., None, None, :], second[..., None, None, :]
    points = PhasePoints(cos * first + sin * phase * second, cos * phase * second - sin * first)
    return (abs(points.evaluate(wave, incoming)) ** 2).mean(axis=-1) @ weights / 2
