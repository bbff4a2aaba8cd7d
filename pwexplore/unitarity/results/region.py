"""The allowed region in the plane of two real coefficients."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.given import Key
from ...coefficients.measured import Interval
from ...coefficients.model import Model, Unknown, read_model
from ...coefficients.options import Options
from ...coefficients.symbolic import Factor
from ...coefficients.three_field import only_left_out
from ...coefficients.units import Energy, one_energy
from ...support import tex
from ...support.errors import InputError
from ...support.notes import Remark
from ...support.printing import Typeset, lines
from ...support.scalars import ONE
from ...support.sheet import Formula, Sheet
from ..exchange.family import family_of, is_curved
from ..exchange.outline import PlaneShape, curved_shape
from ..formulas.checks import agree
from ..formulas.conditions import Condition, conditions, points_at
from ..formulas.printers import Notation
from ..formulas.writing import written
from ..matrix.allowed import AllowedSet
from ..matrix.family import Family
from ..matrix.incoming import Incoming
from ..matrix.outline import Fan, fan
from ..matrix.reach import interval
from ..matrix.spectrum import Floats
from .projection import reach_text

_FAR = 1e3  # where the edge of a flat direction is looked for, in units of the one-coefficient bounds


@dataclass(frozen=True)
class Edge:
    """The wave that sets a stretch of the boundary, and its inequality."""

    J: sp.Rational
    incoming: Incoming
    inequality: Formula  # with `text` and `latex`


@dataclass(frozen=True, eq=False, repr=False)
class Region(Typeset):
    """`boundary[k]` is a point in `unit`^(4-d), and `edges[edge_of[k]]` is the wave that sets it.

    Along a flat direction the boundary is infinite. The region is convex, unless three-field terms exchange.
    """

    unknowns: tuple[Unknown, ...]
    sqrt_s: float | None  # None where dimension-4 couplings were given no energy
    outline: Fan
    edges: tuple[Edge, ...]
    edge_of: NDArray[np.intp]
    intervals: tuple[Interval | None, ...]  # of each coefficient when the other is zero, if any value is allowed
    dimensions: frozenset[int]
    states: str
    unit: str
    notes: list[str]

    @property
    def terms(self) -> tuple[Any, ...]:
        """The two operators or contacts, with None for a symbol."""
        return tuple(each.term for each in self.unknowns)

    @cached_property
    def boundary(self) -> Floats:
        return self.outline.boundary

    @property
    def intercepts(self) -> tuple[float, ...]:
        """The largest size of each coefficient when the other is zero, or NaN if it has no allowed value then."""
        return tuple(np.nan if each is None else abs(each.far) for each in self.intervals)

    def export(self, form: str) -> str:
        """The boundary as "text", "latex", "csv", "json" or "mathematica"."""
        labels = [[Formula(str(edge.incoming), edge.incoming.latex()), edge.J] for edge in self.edges]
        rows = [[*point, *labels[k]] for point, k in zip(self.boundary.tolist(), self.edge_of, strict=True)]
        columns = {"x": "C_x", "y": "C_y", "incoming": r"\text{incoming}", "J": "J"}
        sheet = Sheet(columns, rows, lambda k: {"inequality": self.edges[self.edge_of[k]].inequality})
        x, y = (each.label.text for each in self.unknowns)
        summary = {"x": x, "y": y, "unit": self.unit, "states": self.states}
        return sheet.export(form, [self._heading, *self.notes], summary)

    @property
    def _heading(self) -> str:
        names = [each.label.text if each.term is None else axis for each, axis in zip(self.unknowns, "xy", strict=True)]
        x, y = ("has no allowed value" if ends is None else f"may {reach_text(*ends)}" for ends in self.intervals)
        if x.startswith("may reach"):
            y = y.removeprefix("may reach ")
        where = "At every energy" if self.dimensions == {4} else f"At sqrt(s) = {self.sqrt_s:g} TeV"
        return f"{where}, {names[0]} alone {x}, and {names[1]} alone {y}."

    def latex(self) -> str:
        edges = (rf"{e.incoming.latex()},\ J = {e.J}:\quad {e.inequality.latex}" for e in self.edges)
        return lines([tex.sentence(f"{self._heading} The edges:"), *edges, *map(tex.sentence, self.notes)])

    def __str__(self) -> str:
        edges = (f"  {e.incoming}, J = {e.J}: {e.inequality.text}" for e in self.edges)
        return "\n".join([f"{self._heading} The edges:", *edges, *self.notes])


def region(
    x: Key,
    y: Key,
    sqrt_s: Energy | None = None,
    *,
    model: Any = None,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
    exchange: bool = False,
) -> Region:
    """The values of two real coefficients that unitarity allows at this energy, with all others zero.

    With a `model`, as `pwexplore.extents` takes it, x and y are two of its symbols, and its numbers are held fixed.
    Dimension-4 couplings need no energy. The options are those of `pwexplore.bounds`.
    """
    options = Options(flavour=flavour, states=states, unit=unit, names=names, exchange=exchange)
    whole = read_model([x, y] if model is None else model, options)
    positions = [whole.position(x), whole.position(y)]
    if positions[0] == positions[1]:
        raise InputError("Give two different coefficients.")
    plane = whole.real_parts(positions)
    for unknown, vertex in zip(plane.unknowns, plane.vertices, strict=True):
        if not unknown.dimensions:
            raise only_left_out([unknown.label.text])
        if not vertex:
            raise InputError(f"{unknown.label.text} vanishes for a real coefficient. Multiply it by I.")
    energy = one_energy(sqrt_s, plane.dimensions)
    if not 1e-6 <= energy <= 1e6:
        raise InputError("Give one energy √s, from 1e-6 to 1e6 TeV.")

    waves = _waves_of(plane)
    outline, intervals, on_shape = (curved_shape if is_curved(waves.family) else _convex_shape)(waves.family, energy)
    edges, edge_of = waves.edges(energy, outline.cut_off(_FAR))
    notes: list[str] = [*waves.family.notes, *on_shape, *_zero_notes(whole, positions)]
    shown = None if sqrt_s is None else energy
    return Region(
        plane.unknowns, shown, outline, edges, edge_of, intervals, plane.dimensions, options.states, options.unit, notes
    )


def _convex_shape(family: Family, energy: float) -> PlaneShape:
    allowed = AllowedSet(family, energy)
    axes = (allowed.section([k]) for k in (0, 1))
    return PlaneShape(fan(allowed), tuple(None if axis.centre is None else interval(axis, 0) for axis in axes), [])


def _zero_notes(model: Model, positions: list[int]) -> list[Remark]:
    """What a plane leaves out of a model."""
    zero = [each.label.text for k, each in enumerate(model.unknowns) if k not in positions]
    complex_ones = (model.unknowns[k] for k in positions if not model.unknowns[k].real)
    zero += [f"the imaginary part of {each.label.text}" for each in complex_ones if each.term is None]
    return [Remark(f"Held at zero: {', '.join(zero)}.", "fixed")] if zero else []


class _Waves:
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


_waves_of = lru_cache(maxsize=8)(_Waves)  # a slider asks for one plane at many energies
