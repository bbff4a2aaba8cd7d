"""What sets each stretch of a region's boundary: a partial wave, or positivity."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...coefficients.models.model import Model
from ...coefficients.models.symbolic import Factor
from ...support.errors import InputError
from ...support.linear import Floats
from ...support.scalars import ONE
from ...support.sheet import Formula
from ..allowed.allowed_set import AllowedSet
from ..exchange.family import family_of
from ..formulas.checks import agree
from ..formulas.conditions import Condition, conditions, points_at
from ..formulas.printers import Notation
from ..formulas.writing import written
from ..matrix.incoming import Incoming
from .positivity import Positivity

_ON_WAVE = 0.99  # the least strength in the middle of a side that follows a wave, which it cuts as a chord


@dataclass(frozen=True)
class Edge:
    """The wave that sets a stretch of the boundary, and its inequality."""

    J: sp.Rational
    incoming: Incoming
    inequality: Formula  # with `text` and `latex`

    @property
    def source(self) -> Formula:
        return Formula(f"{self.incoming}, J = {self.J}", rf"{self.incoming.latex()},\ J = {self.J}")


@dataclass(frozen=True)
class PositivityEdge:
    """A stretch that positivity sets. It holds all waves, so it has no `J`."""

    source: Formula
    inequality: Formula
    J = None


AnyEdge = Edge | PositivityEdge
_UNLISTED = PositivityEdge(Formula("positivity", r"\text{positivity}"), Formula("no formula", r"\text{no formula}"))


class PlaneWaves:
    """The inequalities of a model with two real unknowns. They hold at every energy."""

    def __init__(self, model: Model) -> None:
        self.family = family_of(model)
        if not self.family.blocks:
            raise InputError(" ".join(["The amplitudes are zero, so there is no region.", *self.family.notes[1:2]]))
        labels = [each.symbol or Formula(axis, axis) for each, axis in zip(model.unknowns, "xy", strict=True)]
        self._symbols = [sp.Symbol(each.text, real=True) for each in labels]
        self._notation = Notation(dict(zip(self._symbols, labels, strict=True)), [], frozenset(self._symbols))
        factors = [Factor(each, None) for each in (*self._symbols, ONE)]
        multipliers = [tuple(factors[k] for k in own) for own in self.family.monomials]
        self._conditions = conditions(self.family.blocks, multipliers)
        self._inequalities: dict[Condition, Formula] = {}

    def edges(self, energy: float, points: Floats) -> tuple[tuple[Edge, ...], NDArray[np.intp]]:
        """The strongest wave at each point. Of equally strong ones, it names those that cover the most points."""
        at = points_at(self._conditions, dict(zip(self._symbols, points.T, strict=True)), energy)
        table = np.array([each.strengths(at)[:, -1] for each in self._conditions])
        agree(table.max(axis=0), self.family.strength(self.family.at(energy), points), "The edges of the region")
        strongest = table >= table.max(axis=0) - 1e-9
        edge_of = np.full(len(points), -1)
        edges: list[Edge] = []
        while (edge_of < 0).any():
            best = int(strongest[:, edge_of < 0].sum(axis=1).argmax())
            condition, covered = self._conditions[best], np.flatnonzero(strongest[best] & (edge_of < 0))
            edge_of[covered] = len(edges)
            if condition not in self._inequalities:
                self._inequalities[condition] = written(condition, self._notation).inequality
            middle = {variable: values[covered[[len(covered) // 2]]] for variable, values in at.items()}
            edges.append(Edge(condition.J, condition.incoming(middle), self._inequalities[condition]))
        return tuple(edges), edge_of


waves_of = lru_cache(maxsize=8)(PlaneWaves)  # a slider asks for one plane at many energies


def edges_with_positivity(
    waves: PlaneWaves, allowed: AllowedSet, corners: Floats
) -> tuple[tuple[AnyEdge, ...], NDArray[np.intp]]:
    """For the side of a polygon that starts at each corner."""
    middles = (corners + np.roll(corners, -1, axis=0)) / 2
    if len(allowed.flat_directions([0, 1])):
        middles = middles[[0, 0, 2, 2]]  # the other two sides only close a strip, far away
    cone = Positivity(allowed.family.model, allowed.cone)
    sides: dict[int, AnyEdge] = {}
    if len(on_waves := np.flatnonzero(allowed.strength(middles) > _ON_WAVE)):
        edges, edge_of = waves.edges(allowed.energy, middles[on_waves])
        sides = {k: edges[own] for k, own in zip(on_waves.tolist(), edge_of, strict=True)}
    for k in set(range(len(corners))) - sides.keys():
        bound = cone.tight(middles[k], allowed.units)
        if bound is None:
            sides[k] = _UNLISTED
        else:
            text, latex = bound.scattering.text, bound.scattering.latex
            sides[k] = PositivityEdge(
                Formula(f"positivity of {text}", rf"\text{{positivity of }}{latex}"), bound.condition
            )
    around = [sides[k] for k in range(len(corners))]
    different = list(dict.fromkeys(around))
    return tuple(different), np.array([different.index(each) for each in around])
