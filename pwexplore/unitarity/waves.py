"""One eigenvalue of K^J, and what it says about the scattering."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from ..coefficients.lagrangian import Lagrangian
from ..operators.states import Multiplet
from ..support.errors import InputError
from ..support.printing import Typeset, mathematica
from ..support.progress import track
from ..support.sheet import Formula, Sheet
from . import closed_form
from .incoming import VISIBLE, Incoming, superposition
from .spectrum import Spectrum
from .tables import GaugeTable, gauge_tables
from .transitions import Block


@dataclass(frozen=True, eq=False)
class Sector:
    """A block of T, with the Lagrangian that it comes from."""

    block: Block
    source: Lagrangian

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.block, [complex(unit) for unit in self.source.vertex])

    @cached_property
    def strengths(self) -> list[sp.Expr]:
        return closed_form.strengths(self.block, list(self.source.vertex), self.spectrum, self.source.rounded)


def energies(sqrt_s: Any) -> Any:
    """√s as a float array, checked."""
    try:
        values = np.asarray(sqrt_s, dtype=float) if not np.iscomplexobj(sqrt_s) else np.nan
    except (TypeError, ValueError, OverflowError):
        values = np.nan
    if not np.all((values >= 0) & (values <= 1e20)):
        raise InputError("√s must be a finite energy in TeV, from 0 to 1e20.")
    return values


def plain(values: Any) -> Any:
    """A float for one energy, and an array for many."""
    return values if np.ndim(values) else float(values)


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
        """The eigenvalue of K^J, in `pwexplore.s` (TeV²)."""
        return self._sector.strengths[self._index]

    def strength_at(self, sqrt_s: Any) -> Any:
        return plain(self._sector.spectrum.values(energies(sqrt_s))[..., self._index])

    @property
    def sqrt_s_max(self) -> float:
        """The first energy, in TeV, at which the strength reaches 1."""
        return self._sector.spectrum.limits[self._index]

    @cached_property
    def incoming(self) -> Incoming:
        """The state that saturates the bound, at the energy `sqrt_s_max`."""
        return superposition(self._state[0], self._sector.block.columns)

    @property
    def finals(self) -> dict[str, float]:
        """The outgoing particles of each final state and its share of the strength, the largest first."""
        return {" ".join(map(str, legs)): share for legs, share in self._finals.items()}

    def _finals_latex(self) -> str:
        shown = [r"\,".join(leg.latex() for leg in legs) for legs in list(self._finals)[:2]]
        return r",\ ".join(shown + [r"\dots"] * (len(self._finals) > 2))

    @cached_property
    def tables(self) -> list[GaugeTable]:
        """The gauge-component tables of the processes that its incoming particles start."""
        return gauge_tables(self._sector.source.vertex, [column[:2] for _, column in self.incoming._terms])

    @cached_property
    def _state(self) -> tuple[Any, Any]:
        return self._sector.spectrum.state(self._index)

    @cached_property
    def _finals(self) -> dict[tuple[Multiplet, ...], float]:
        weights = self._state[1] / self._state[1].sum()
        shares: dict[tuple[Multiplet, ...], float] = {}
        for k in np.flatnonzero(weights > VISIBLE**2):
            outgoing = (each.multiplet.conjugate for each in self._sector.block.rows[k].finals)
            legs = tuple(sorted(outgoing, key=lambda leg: (len(leg.name), leg.name, bool(leg.bar), leg)))
            shares[legs] = shares.get(legs, 0.0) + float(weights[k])
        return dict(sorted(shares.items(), key=lambda item: -round(item[1], 9)))

    def latex(self) -> str:
        return rf"{self.incoming.latex()},\ J = {self.J}:\quad {strength_cell(self.strength).latex} \le 1"

    def __str__(self) -> str:
        return f"{self.incoming}, J = {self.J}: {strength_cell(self.strength).text} <= 1"


def strength_cell(strength: sp.Expr) -> Formula:
    """A strength as tables show it, with floats and the roots of long polynomials cut to six digits."""
    if isinstance(strength, closed_form.Eigenvalue):
        return Formula("(numerical)", r"\text{(numerical)}")
    if strength.has(sp.CRootOf):
        strength = strength.evalf()
    short = strength.xreplace({x: sp.Float(x, 6) for x in strength.atoms(sp.Float)})
    return Formula(str(short), sp.latex(short), mathematica(strength))


def wave_table(waves: Sequence[Wave]) -> Sheet:
    columns = {
        "incoming": r"\text{incoming}",
        "representation": r"\text{representation}",
        "J": "J",
        "finals": r"\text{final states}",
        "strength": r"\text{strength} \le 1",
        "sqrt_s_max_TeV": r"\sqrt{s}_{\max}\ [\text{TeV}]",
    }
    rows = [
        [
            Formula(wave.incoming.describe(), wave.incoming.describe("latex")),
            wave.incoming.representation(),
            wave.J,
            Formula("; ".join(list(wave.finals)[:2] + ["…"] * (len(wave.finals) > 2)), wave._finals_latex()),
            strength_cell(wave.strength),
            wave.sqrt_s_max,
        ]
        for wave in track("Writing the table", waves)
    ]
    return Sheet(columns, rows)
