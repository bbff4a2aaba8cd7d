"""The unitarity bound on a set of coefficients: step 5 of the recipe, which keeps the strongest wave."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ....coefficients.catalogue.codes.naming import Names
from ....coefficients.given import Coefficients, Given, read_coefficients
from ....coefficients.lagrangian import Lagrangian, check_none_cancels, lagrangian
from ....coefficients.limit_unit import limit_on
from ....coefficients.measured import Limit, read_limit, signed_factors
from ....coefficients.options import Options
from ....coefficients.units import Energies, Energy, energies, one_energy, plain, unit_note
from ....support.errors import InputError
from ....support.linear import Floats
from ....support.progress import track
from ....support.sheet import Sheet, Tabulated
from ...exchange.scaling import first_energy, largest_factor
from ...exchange.solution import TreeSolution, tree_solution
from ...matrix.blocks import Block, blocks
from ...matrix.scope import more_states_matter, scope_note, transitions_of
from ...matrix.solution import Sector, Solution
from ...matrix.transitions import transitions
from .tables import GaugeTable, gauge_tables
from .wave_table import WaveReport, coupling_verdict, energy_verdict
from .waves import Wave, drivers

_PLACED = 24


@dataclass(frozen=True, eq=False, repr=False)
class Bounds(Tabulated):
    """Every partial-wave bound on a Lagrangian. Energies are in TeV, and coefficients in powers of `unit`.

    Where every coefficient has dimension 4, no method needs an energy.
    """

    _solution: Solution
    _sectors: list[Sector]
    waves: tuple[Wave, ...]  # strongest first: by the energy at which they reach 1
    states: str

    @property
    def lagrangian(self) -> Lagrangian:
        return self._solution.lagrangian

    @property
    def unit(self) -> str:
        return self.lagrangian.options.unit

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the X³ coefficients that were given without `exchange`. They have no contact bound."""
        return self.lagrangian.left_out

    @property
    def dimensions(self) -> tuple[int, ...]:
        return self.lagrangian.dimensions

    def strength(self, sqrt_s: Energies | None = None) -> Any:
        """The largest eigenvalue of T†T, at one energy or an array of them. Unitarity asks <= 1."""
        values = energies(sqrt_s, self.dimensions)
        largest = (sector.spectrum.values(values)[..., 0] for sector in self._sectors)
        return plain(np.max([np.zeros_like(values), *largest], axis=0))

    def a_max(self, sqrt_s: Energies | None = None) -> Any:
        """The largest |a_J|, which scalar codes quote: half the root of the strength. Unitarity asks <= 1/2."""
        return self.strength(sqrt_s) ** 0.5 / 2

    @property
    def sqrt_s_max(self) -> float:
        """The first energy at which the strength reaches 1."""
        return self.waves[0].sqrt_s_max if self.waves else np.inf

    def lambda_min(self, sqrt_s: Energies) -> Any:
        """The lower bound on Λ at this energy, when the values in TeV units are the c in C = c / Λ^(d-4)."""
        if not self.sqrt_s_max:
            raise InputError("The dimension-4 couplings break unitarity at every energy, whatever Λ is.")
        return plain(energies(sqrt_s) / self.sqrt_s_max)

    def coefficient_max(self, sqrt_s: Energies | None = None) -> Any:
        """The largest |C| allowed at this energy or, for several coefficients, the largest common factor.

        With exchange it is the first at which the strength reaches 1, with the sign that was given, and with the gauge
        couplings held at their values.
        """
        if isinstance(self._solution, TreeSolution):
            return plain(self._size * largest_factor(self._solution.scaled_blocks, energies(sqrt_s, self.dimensions)))
        with np.errstate(divide="ignore"):
            return plain(self._size / np.sqrt(self.strength(sqrt_s)))

    def crossover(self, limit: Limit) -> float:
        """The first energy at which `coefficient_max` falls to a measured limit, or to the far end of an interval.

        With exchange the sign can matter, so an interval gives the energy at which the first of its ends fails.
        """
        limit = limit_on(self.lagrangian, limit)
        if isinstance(self._solution, TreeSolution):
            factors = signed_factors(limit, complex(self.coefficient or 1))
            return min(first_energy(self._solution.scaled_blocks, each) for each in factors)
        return first_failure(self, read_limit(limit)[0] / self._size).sqrt_s

    def drivers(self, sqrt_s: Energy | None = None) -> dict[Any, float]:
        """Each coefficient's share of the strength, the largest first. The energy is `sqrt_s_max` by default.

        A share is (1/2) d ln(strength) / d ln|C|. The shares add up to 1, and destructive interference is negative.
        With exchange they are scaled so that they do.
        """
        if not self.waves:
            return {}
        energy = one_energy(sqrt_s) if sqrt_s is not None else self.sqrt_s_max if self.sqrt_s_max < np.inf else 1.0
        values = {sector: sector.spectrum.values(energy) for sector in self._sectors}
        largest = max(each[0] for each in values.values())
        strongest = [
            Wave(sector, k)
            for sector, each in values.items()
            for k in np.flatnonzero(each >= largest * (1 - 1e-9)).tolist()
        ]
        return drivers(strongest, energy)

    @property
    def coefficient(self) -> sp.Expr | None:
        """The value given, if it was a single number, apart from gauge couplings."""
        return self.lagrangian.coefficient

    @property
    def _size(self) -> float:
        return abs(complex(self.coefficient or 1))

    @cached_property
    def _by_coupling_limit(self) -> tuple[Wave, ...]:
        """No wave fails before the first of its block, so of the others only the strongest are put in their places."""
        placed = {wave for k, wave in enumerate(self.waves) if not wave._index or k < _PLACED}
        limits = {wave: float(f"{wave.coefficient_max(1):.9e}") for wave in placed}
        return tuple(sorted(self.waves, key=lambda wave: limits.get(wave, np.inf)))

    @cached_property
    def basis_states(self) -> Bounds:
        """The weaker bounds from the diagonal of T†T on pairs alone, as in the paper's master formula."""
        if self.lagrangian.exchanges:
            return _solve(tree_solution(self.lagrangian, coupled=False), "pairs", couple=False)
        vectors = [vector for entry in self.lagrangian.entries for vector in entry.vertex.values()]
        solution = Solution(self.lagrangian, transitions(vectors, all_states=False, coupled=False))
        return _solve(solution, "pairs", couple=False)

    @cached_property
    def tables(self) -> list[GaugeTable]:
        """The contacts' coordinates on the orthogonal J-basis, for each process, incoming pair and gauge component."""
        return list(gauge_tables(self.lagrangian.contact).values())

    @property
    def can_widen(self) -> bool:
        """Whether the bound over all states can be stronger than that on pairs."""
        return more_states_matter([self._solution.vertex])

    @property
    def notes(self) -> list[str]:
        """What the printed result says above its table."""
        scope = scope_note(self.states, self.can_widen)
        exchange = self._solution.notes if isinstance(self._solution, TreeSolution) else []
        return [self._verdict(), scope, *exchange, unit_note(self.dimensions, self.unit), *self.lagrangian.notes]

    def _verdict(self) -> str:
        if not self.waves:
            return "The amplitudes are zero, so there is no bound."
        if self.dimensions != (4,):
            return energy_verdict(self.sqrt_s_max)
        within, several = self.sqrt_s_max > 0, self.coefficient is None
        return coupling_verdict(self.coefficient_max(), coupling_limit(self), within=within, several=several)

    @property
    def _report(self) -> WaveReport:
        return WaveReport(self.waves, self.notes, couplings=self.dimensions == (4,))

    def export(self, form: str, *, sqrt_s: Energy | None = None) -> str:
        """The table of waves as "text", "latex", "csv", "json" or "mathematica", with the strength at `sqrt_s`."""
        summary: dict[str, Any] = {"sqrt_s_max_TeV": self.sqrt_s_max, "left_out": self.left_out, "unit": self.unit}
        summary |= {"states": self.states, "exchange": self.lagrangian.options.exchange}
        if sqrt_s is not None:
            energy = one_energy(sqrt_s)
            summary |= {"sqrt_s_TeV": energy, "strength": self.strength(energy), "a_max": self.a_max(energy)}
            summary["lambda_min_TeV"] = self.lambda_min(energy) if self.sqrt_s_max else np.inf
        return self._report.export(form, summary)

    def _printed(self) -> tuple[list[str], Sheet]:
        return self._report.printed()


def bounds(
    coefficients: Coefficients,
    *,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
    exchange: bool = False,
) -> Bounds:
    """The unitarity bounds on a Lagrangian, over all channels.

    `coefficients` maps catalogue names, operators or contacts to values in `unit`^(4-d), where `unit` is "TeV" or
    "GeV". It may also be a pandas Series, the path of a WCxf file or a param card, or a `wilson.Wilson`.
    An operator with free flavour indices takes an array, or one number and a `flavour` assumption: "first"
    (every index 1), "third" (every index 3) or "universal" (δ_pr, and δ_pr δ_st).
    The incoming `states` are "pairs", as in the paper, or "all", which adds those of three or more particles.
    With `names`, such as "SMEFT@NLO" or "SMEFTsim top, yc=0", the keys are the parameters of that code.
    With `exchange`, terms with three fields count, and so do the gauge couplings "g1", "g2" and "g3" beside them.
    """
    options = Options(flavour=flavour, states=states, unit=unit, names=names, exchange=exchange)
    return bounds_of(read_coefficients(coefficients, options.names), options)


def bounds_of(coefficients: Sequence[Given], options: Options) -> Bounds:
    source = lagrangian(coefficients, options)
    check_none_cancels(source)
    if source.exchanges:
        return _solve(tree_solution(source), options.states, couple=True)
    t = transitions_of([entry.vertex for entry in source.entries], options.states)
    return _solve(Solution(source, t), options.states, couple=True)


class Failure(NamedTuple):
    sqrt_s: float
    wave: Wave | None  # None where the amplitudes are zero


def first_failure(result: Bounds, factor: float) -> Failure:
    """Where T, times a factor, first breaks unitarity."""
    sectors = result._sectors if factor else []
    if len({power for each in sectors for power in each.spectrum.powers}) == 1:
        sectors = [wave._sector for wave in result.waves[:1]]  # the order of the waves does not depend on the factor
    scaled = [replace(each, block=_scaled(each.block, factor)) for each in sectors]
    wave = min((Wave(each, 0) for each in scaled if each.spectrum.limits), key=_weakness, default=None)
    return Failure(wave.sqrt_s_max if wave else np.inf, wave)


def signed_max(result: Bounds, sign: int, sqrt_s: Floats) -> Floats:
    """`coefficient_max` with a sign, for a real coefficient or a common factor of that sign."""
    if not isinstance(result._solution, TreeSolution):
        return sign * result.coefficient_max(sqrt_s)
    (factor,) = signed_factors((min(sign, 0), max(sign, 0)), complex(result.coefficient or 1))
    return sign * result._size * largest_factor(result._solution.scaled_blocks, sqrt_s, sign=int(np.sign(factor)))


def _scaled(block: Block, factor: float) -> Block:
    return replace(block, parts={each._replace(unit=factor * each.unit): part for each, part in block.parts.items()})


def _solve(solution: Solution, states: str, *, couple: bool) -> Bounds:
    found = blocks(solution.t, [solution.vertex], couple=couple)
    sectors = [Sector(solution, block, number) for number, block in enumerate(found, 1)]
    waves = [Wave(each, k) for each in track("Finding eigenvalues", sectors) for k in range(len(each.spectrum.limits))]
    return Bounds(solution, sectors, tuple(sorted(waves, key=_weakness)), states)


def _weakness(wave: Wave) -> tuple[float, float]:
    # Rounding keeps equal waves in the order of their particles.
    finite = 0 < wave.sqrt_s_max < np.inf
    return float(f"{wave.sqrt_s_max:.9e}"), 0 if finite else -float(f"{wave.strength_at(1):.9e}")


def limiting_waves(result: Bounds) -> tuple[Wave, ...]:
    """The waves, led by the one that sets the bound. For dimension-4 couplings that is `coefficient_max`.

    Where T has a linear and a quadratic part, the strongest wave at the given values need not be the first to fail.
    """
    solution = result._solution
    if result.dimensions == (4,) and isinstance(solution, TreeSolution) and all(solution.by_degree):
        return result._by_coupling_limit
    return result.waves


def coupling_limit(result: Bounds) -> sp.Expr | None:
    """`coefficient_max` of dimension-4 couplings in exact form, where that is short."""
    strength = result.waves[0].strength
    if strength.has(sp.Float, sp.CRootOf):
        return None
    linear, square = result._solution.by_degree if isinstance(result._solution, TreeSolution) else (True, False)
    if linear and square:
        return None
    size = sp.sqrtdenest(sp.sqrt(strength))
    limit = abs(result.coefficient or 1) / (sp.sqrt(size) if square else size)
    return limit if len(str(limit)) < 30 else None
