"""One eigenvalue of K = T†T, and what it says about the scattering."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ....coefficients.units import Energies, Energy, energies, one_energy, plain
from ....operators.states import Legs
from ....operators.vertex import Process
from ....support.errors import InputError
from ....support.printing import Typeset
from ...matrix.closed_form import Eigenvalue
from ...matrix.incoming import VISIBLE, Incoming, particle_sets, superposition
from ...matrix.solution import Sector
from .cells import particles_cell, strength_cell
from .tables import GaugeTable, gauge_tables


@dataclass(frozen=True, eq=False, repr=False)
class Wave(Typeset):
    """One partial-wave bound, `strength <= 1`. It stands for a whole gauge multiplet of incoming states."""

    _sector: Sector
    _index: int

    @property
    def J(self) -> sp.Rational:
        return sp.Rational(self._sector.block.twice_j, 2)

    @property
    def strength(self) -> sp.Expr:
        """The eigenvalue, in `pwexplore.s` (TeV²)."""
        return self._sector.strengths[self._index]

    def strength_at(self, sqrt_s: Energies) -> Any:
        return plain(self._sector.spectrum.values(energies(sqrt_s))[..., self._index])

    def coefficient_max(self, sqrt_s: Energies) -> Any:
        """As `Bounds.coefficient_max`, from this wave alone."""
        solution = self._sector.solution
        size = abs(complex(solution.lagrangian.coefficient or 1))
        return plain(size * solution.wave_factor(self._sector, self._index, energies(sqrt_s)))

    @property
    def sqrt_s_max(self) -> float:
        """The first energy, in TeV, at which the strength reaches 1."""
        return self._sector.spectrum.limits[self._index]

    @cached_property
    def incoming(self) -> Incoming:
        """The state that saturates the bound, at the energy `sqrt_s_max`."""
        return superposition(self._state[0], self._sector.block.columns.kets)

    @property
    def finals(self) -> dict[str, float]:
        """The outgoing particles of each final state and its share of the strength, the largest first."""
        return {" ".join(map(str, legs)): share for legs, share in self.final_legs.items()}

    @property
    def exchanged(self) -> tuple[str, ...]:
        """The fields that are exchanged in its processes. There are none where all of those are contacts."""
        return tuple(str(field) for (field,) in self.exchanged_legs)

    def drivers(self, sqrt_s: Energy | None = None) -> dict[Any, float]:
        """Each coefficient's share of this wave's strength, as in `Bounds.drivers`."""
        return drivers([self], self._energy if sqrt_s is None else one_energy(sqrt_s))

    @cached_property
    def tables(self) -> list[GaugeTable]:
        """The gauge-component tables of the processes that its incoming pairs start, the largest `share` first."""
        block, (vector, image) = self._sector.block, self._state
        shares: dict[tuple[Process, Legs], float] = defaultdict(float)
        for source, (rows, columns, values) in block.elements().items():
            parts = (image[rows].conj() * values * vector[columns]).real * self._energy**source.power
            parts /= np.vdot(image, image).real
            for k in np.flatnonzero(abs(parts) > VISIBLE**2):
                incoming, outgoing = block.columns.kets[columns[k]].particles, block.rows.kets[rows[k]].particles
                legs = tuple(sorted([*incoming, *(each.conjugate for each in outgoing)]))
                shares[Process(legs, source.power + 4 - len(legs)), incoming] += float(parts[k])
        found = gauge_tables(self._sector.solution.lagrangian.contact, set(particle_sets(self.incoming)))
        order = sorted(found, key=lambda key: -round(shares[key], 9))
        return [replace(found[key], share=shares[key]) for key in order]

    @property
    def _energy(self) -> float:
        return self._sector.spectrum.energy_of(self._index)

    @cached_property
    def _state(self) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
        return self._sector.spectrum.state(self._index, self._energy)

    @cached_property
    def final_legs(self) -> dict[Legs, float]:
        weights = abs(self._state[1] / np.linalg.norm(self._state[1])) ** 2
        shares: dict[Legs, float] = defaultdict(float)
        for k in np.flatnonzero(weights > VISIBLE**2):
            outgoing = self._sector.block.rows.kets[k].particles
            legs = tuple(sorted(outgoing, key=lambda leg: (len(leg.name), leg.name, bool(leg.bar), leg)))
            shares[legs] += float(weights[k])
        return dict(sorted(shares.items(), key=lambda item: -round(item[1], 9)))

    @cached_property
    def exchanged_legs(self) -> list[Legs]:
        return [(each,) for each in self._sector.solution.exchanged(self._sector.block, *self._state)]

    def latex(self) -> str:
        lines = rf",\ \text{{exchanging }}{particles_cell(self.exchanged_legs).latex}" if self.exchanged else ""
        return rf"{self.incoming.latex()},\ J = {self.J}{lines}:\quad {strength_cell(self.strength).latex} \le 1"

    def __str__(self) -> str:
        lines = f", exchanging {particles_cell(self.exchanged_legs).text}" if self.exchanged else ""
        return f"{self.incoming}, J = {self.J}{lines}: {strength_cell(self.strength).text} <= 1"


def drivers(waves: Sequence[Wave], energy: float) -> dict[Any, float]:
    """(1/2) d ln(strength) / d ln|c| for each coefficient c, averaged over waves of equal strength.

    They are scaled to add up to 1, as those of contacts do by themselves.
    """
    solution, total = waves[0]._sector.solution, 0.0
    for wave in waves:
        if not wave.strength_at(energy):
            raise InputError("The strength is zero at this energy, so no coefficient drives it.")
        vector, image = wave._sector.spectrum.state(wave._index, energy)
        total += solution.contributions(wave._sector.block, vector, image, energy) / np.vdot(image, image).real
    if abs(np.sum(total)) < 1e-9:
        raise InputError("The strength is stationary as all coefficients grow together, so they have no shares.")
    shares = np.round(np.asarray(total) / np.sum(total), 14) + 0.0
    return {solution.lagrangian.entries[k].key: float(shares[k]) for k in np.argsort(-shares.round(10), kind="stable")}


def folded(waves: Sequence[Wave]) -> list[list[Wave]]:
    """The waves in order, each together with its conjugate where that is another wave of the same strength."""
    groups: list[list[Wave]] = []
    waiting: dict[tuple[Any, ...], list[Wave]] = {}
    names: dict[Sector, tuple[Any, Any]] = {}
    for wave in waves:
        if wave._sector not in names:
            kets = wave._sector.block.columns.kets
            weak, strong = kets[0].isospin.highest, kets[0].colour.highest
            own = frozenset(ket.particles for ket in kets)
            opposite = frozenset(tuple(sorted(each.conjugate for each in legs)) for legs in own)
            names[wave._sector] = (own, weak, strong), (opposite, weak, strong[::-1])
        name, conjugate = names[wave._sector]
        partner = waiting.pop((name, wave.J, wave._index), None)
        if partner and name != conjugate and np.isclose(wave.strength_at(1), partner[0].strength_at(1), atol=0):
            partner.append(wave)
        else:
            groups.append(waiting.setdefault((conjugate, wave.J, wave._index), [wave]))
    return groups


def full_data(wave: Wave) -> dict[str, Any]:
    """What the table's text cuts short. docs/library.md describes the keys."""
    sector, state, matrix = wave._sector, wave.incoming, None
    if wave._index == 0 and any(isinstance(each, Eigenvalue) for each in sector.strengths):
        pairs = zip(sector.spectrum.powers.tolist(), sector.spectrum.matrices.tolist(), strict=True)
        matrix = [{"power": power, "T": entries} for power, entries in pairs]
    formula = None if isinstance(wave.strength, Eigenvalue) else wave.strength
    return {
        "incoming_state": [{"particles": names, "amplitude": amplitude} for amplitude, names in state.pairs],
        "isospin": state.isospin,
        "colour": state.colour,
        "multiplicity": state.multiplicity,
        "final_states": [{"particles": list(map(str, legs)), "share": x} for legs, x in wave.final_legs.items()],
        **({"exchanged": list(wave.exchanged)} if sector.solution.lagrangian.options.exchange else {}),
        "formula": formula.evalf() if formula is not None and formula.has(sp.CRootOf) else formula,
        "block": sector.number,
        "eigenvalue": wave._index + 1,
        "matrix": matrix,
    }
