"""The unitarity bound on a set of coefficients."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from ..coefficients.catalogue import THREE_FIELD_REASON
from ..coefficients.lagrangian import RANGE, Lagrangian, lagrangian
from ..coefficients.wcxf import from_wilson
from ..kernel.spinors.notation import number
from ..operators.contact import Contact
from ..operators.operator import Operator
from ..support.errors import InputError
from ..support.printing import Typeset, lines
from ..support.progress import track
from . import incoming, transitions
from .spectrum import Spectrum
from .tables import GaugeTable, gauge_tables
from .waves import Sector, Wave, energies, plain, wave_table

_SHOWN = 12  # waves in the printed form


@dataclass(frozen=True, eq=False, repr=False)
class Bounds(Typeset):
    """Every partial-wave bound on a Lagrangian. Energies are in TeV."""

    _lagrangian: Lagrangian
    _sectors: list[Sector]
    waves: tuple[Wave, ...]  # strongest first: by the energy at which they reach 1

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the X³ coefficients that were given. They have no contact bound."""
        return self._lagrangian.left_out

    @property
    def dimensions(self) -> tuple[int, ...]:
        return tuple(sorted({term.dimension for term, _ in self._lagrangian.terms}))

    def strength(self, sqrt_s: Any) -> Any:
        """The largest eigenvalue of K^J over all J, at one energy or an array of them. Unitarity asks <= 1."""
        values = energies(sqrt_s)
        largest = (sector.spectrum.values(values)[..., 0] for sector in self._sectors)
        return plain(np.max([np.zeros_like(values), *largest], axis=0))

    @property
    def sqrt_s_max(self) -> float:
        """The first energy at which the strength reaches 1."""
        return self.waves[0].sqrt_s_max if self.waves else np.inf

    def lambda_min(self, sqrt_s: Any) -> Any:
        """The lower bound on Λ at this energy, when the values given are the c in C = c / Λ^(d-4)."""
        if not self.sqrt_s_max:
            raise InputError("The dimension-4 couplings break unitarity at every energy, whatever Λ is.")
        return plain(energies(sqrt_s) / self.sqrt_s_max)

    def coefficient_max(self, sqrt_s: Any) -> Any:
        """The largest |C| allowed at this energy or, for several coefficients, the largest common factor."""
        with np.errstate(divide="ignore"):
            return plain(self._size / np.sqrt(self.strength(sqrt_s)))

    def crossover(self, limit: float | str) -> float:
        """The first energy at which `coefficient_max` falls to `limit`, such as a measured one."""
        value = number(limit)
        if not value.is_positive or not 1 / RANGE < value < RANGE:
            raise InputError("The limit must be a positive number, from 1e-60 to 1e60.")
        weights = [complex(unit) * float(value) / self._size for unit in self._lagrangian.vertex]
        return min((Spectrum(each.block, weights).limits[0] for each in self._sectors), default=np.inf)

    @property
    def coefficient(self) -> sp.Expr | None:
        """The value given, if it was a single number."""
        terms = self._lagrangian.terms
        return terms[0][1] if len(terms) == 1 else None

    @property
    def _size(self) -> float:
        return abs(complex(self.coefficient or 1))

    @cached_property
    def basis_states(self) -> Bounds:
        """The weaker bounds from the diagonal of K^J alone, as in the paper's master formula."""
        return _solve(self._lagrangian, couple=False)

    @cached_property
    def tables(self) -> list[GaugeTable]:
        """The coordinates on the orthogonal J-basis, for each process, channel and gauge component."""
        return gauge_tables(self._lagrangian.vertex)

    def export(self, form: str, *, sqrt_s: float | None = None) -> str:
        """The table of waves as "text", "latex", "csv", "json" or "mathematica", with the strength at `sqrt_s`."""
        notes, summary = self._notes(), {"sqrt_s_max_TeV": self.sqrt_s_max, "left_out": list(self.left_out)}
        if sqrt_s is not None:
            strength, scale = self.strength(sqrt_s), self.lambda_min(sqrt_s) if self.sqrt_s_max else np.inf
            summary |= {"sqrt_s_TeV": float(sqrt_s), "strength": strength, "lambda_min_TeV": scale}
            notes.append(f"At sqrt(s) = {sqrt_s:g} TeV the strength is {strength:.6g}, and Lambda >= {scale:.4g} TeV.")
        return wave_table(self.waves).export(form, notes, summary)

    def _notes(self) -> list[str]:
        if not self.sqrt_s_max:
            notes = ["Unitarity fails at every energy."]
        elif self.sqrt_s_max == np.inf:
            notes = ["Unitarity holds at every energy."]
        else:
            notes = [f"Unitarity holds up to sqrt(s) = {self.sqrt_s_max:.4g} TeV."]
        if self.left_out:
            notes.append(f"Left out: {', '.join(self.left_out)}, because {THREE_FIELD_REASON.replace('³', '3')}.")
        return notes

    def _more(self) -> list[str]:
        return [f"These are the strongest {_SHOWN} of {len(self.waves)} waves."] * (len(self.waves) > _SHOWN)

    def latex(self) -> str:
        notes = (rf"\text{{{note}}}" for note in self._notes() + self._more())
        return lines([*notes, wave_table(self.waves[:_SHOWN]).array()])

    def __str__(self) -> str:
        return wave_table(self.waves[:_SHOWN]).export("text", self._notes() + self._more()).rstrip()


def bounds(coefficients: Any, *, flavour: str | None = None) -> Bounds:
    """The unitarity bounds on a Lagrangian, over all channels.

    `coefficients` maps catalogue names, operators or contacts to values in TeV^(4-d), or is a `wilson.Wilson`.
    An operator with free flavour indices takes an array, or one number and a `flavour` assumption: "first"
    (every index 1), "third" (every index 3) or "universal" (δ_pr, and δ_pr δ_st).
    """
    if isinstance(coefficients, str | Operator | Contact):
        coefficients = {coefficients: 1}
    elif not isinstance(coefficients, Mapping):
        coefficients = from_wilson(coefficients)
    if not coefficients:
        raise InputError('There are no coefficients. Give at least one, as in {"phiBox": 1}.')
    return _solve(lagrangian(coefficients, flavour), couple=True)


def _solve(source: Lagrangian, *, couple: bool) -> Bounds:
    columns = incoming.coupled if couple else incoming.uncoupled
    blocks = transitions.blocks(list(source.vertex.values()), columns, couple=couple)
    sectors = [Sector(block, source) for block in blocks]
    waves = [Wave(each, k) for each in track("Finding eigenvalues", sectors) for k in range(len(each.spectrum.limits))]

    def weakness(wave: Wave) -> tuple[float, float]:
        # Rounding keeps equal waves in the order of their particles.
        finite = 0 < wave.sqrt_s_max < np.inf
        return float(f"{wave.sqrt_s_max:.9e}"), 0 if finite else -wave.strength_at(1)

    return Bounds(source, sectors, tuple(sorted(waves, key=weakness)))
