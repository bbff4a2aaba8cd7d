"""The allowed region in the plane of two real coefficients."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.given import Given, Key
from ...coefficients.measured import Interval
from ...coefficients.models.model import Model, Unknown, is_gauge_key, read_model, with_couplings
from ...coefficients.models.symbolic import holds_symbols, listed
from ...coefficients.options import Options
from ...coefficients.three_field import only_left_out
from ...coefficients.units import Energy, one_energy
from ...support import tex
from ...support.errors import InputError
from ...support.linear import Floats
from ...support.notes import Remark
from ...support.printing import Typeset, lines
from ...support.sheet import Formula, Sheet
from ..allowed.allowed_set import AllowedSet, cone_of
from ..allowed.family import Family
from ..allowed.outline import Fan, fan, inner_polygon
from ..allowed.reach import interval
from ..exchange.family import is_curved
from ..exchange.outline import PlaneShape, curved_shape
from .edges import AnyEdge, Edge, edges_with_positivity, waves_of
from .positivity import positivity_notes, read_switch
from .projection import reach_text

_FAR = 1e3  # where the edge of a flat direction is looked for, in units of the one-coefficient bounds


@dataclass(frozen=True, eq=False, repr=False)
class Region(Typeset):
    """`boundary[k]` is a point in `unit`^(4-d), and `edges[edge_of[k]]` is the wave that sets it.

    With positivity the boundary is a polygon of allowed points, whose `corners` they are, and an edge sets the side
    that starts there. `outline` stays that of unitarity.

    Along a flat direction the boundary is infinite. The region is convex, unless three-field terms exchange.
    """

    unknowns: tuple[Unknown, ...]
    sqrt_s: float | None  # None where dimension-4 couplings were given no energy
    outline: Fan
    edges: tuple[AnyEdge, ...]
    edge_of: NDArray[np.intp]
    intervals: tuple[Interval | None, ...]  # of each coefficient when the other is zero, if any value is allowed
    dimensions: frozenset[int]
    states: str
    unit: str
    notes: list[str]
    corners: Floats | None = None

    @property
    def terms(self) -> tuple[Any, ...]:
        """The two operators or contacts, with None for a symbol."""
        return tuple(each.term for each in self.unknowns)

    @cached_property
    def boundary(self) -> Floats:
        return self.outline.boundary if self.corners is None else self.corners

    @property
    def intercepts(self) -> tuple[float, ...]:
        """The largest size of each coefficient when the other is zero, or NaN if it has no allowed value then."""
        return tuple(np.nan if each is None else abs(each.far) for each in self.intervals)

    def export(self, form: str) -> str:
        """The boundary as "text", "latex", "csv", "json" or "mathematica"."""
        labels = [
            [Formula(str(edge.incoming), edge.incoming.latex()), edge.J]
            if isinstance(edge, Edge)
            else [edge.source, ""]
            for edge in self.edges
        ]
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
        edges = (rf"{e.source.latex}:\quad {e.inequality.latex}" for e in self.edges)
        return lines([tex.sentence(f"{self._heading} The edges:"), *edges, *map(tex.sentence, self.notes)])

    def __str__(self) -> str:
        edges = (f"  {e.source.text}: {e.inequality.text}" for e in self.edges)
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
    positivity: bool = False,
) -> Region:
    """The values of two real coefficients that unitarity allows at this energy, with all others zero.

    With a `model`, as `pwexplore.extents` takes it, x and y are two of its symbols, and its numbers are held fixed.
    A model of gauge couplings alone, such as {"g2": 0.63}, holds those beside the terms x and y.
    With `positivity`, the values must also lie in the forward cone. Dimension-4 couplings need no energy.
    The options are those of `pwexplore.bounds`.
    """
    options = Options(flavour=flavour, states=states, unit=unit, names=names, exchange=exchange)
    whole = _model_of(x, y, model, options)
    positions = [whole.position(x), whole.position(y)]
    if positions[0] == positions[1]:
        raise InputError("Give two different coefficients.")
    plane = whole.real_parts(positions)
    for unknown, vertex in zip(plane.unknowns, plane.vertices, strict=True):
        if not unknown.dimensions:
            raise only_left_out([unknown.label.text])
        if not vertex:
            mend = "Its terms may cancel." if unknown.term is None else "Multiply it by I."
            raise InputError(f"{unknown.label.text} vanishes for a real coefficient. {mend}")
    energy = one_energy(sqrt_s, plane.dimensions)
    if not 1e-6 <= energy <= 1e6:
        raise InputError("Give one energy √s, from 1e-6 to 1e6 TeV.")

    waves = waves_of(plane)
    family = waves.family
    outline, intervals, on_shape = (curved_shape if is_curved(family) else _convex_shape)(family, energy)
    notes: list[str] = [*family.notes, *on_shape]
    cone = None
    edges: tuple[AnyEdge, ...]
    if read_switch(positivity):
        cone = cone_of(plane, (0, 1))
        notes += positivity_notes(plane, cone)
    if cone is None:
        corners, (edges, edge_of) = None, waves.edges(energy, outline.cut_off(_FAR))
    elif is_curved(family):
        raise InputError(
            "A three-field coefficient that varies makes the region non-convex, and positivity leaves out its square. "
            "Hold it fixed in a model, or test points with pw.prior."
        )
    else:
        allowed = AllowedSet(family, energy, positivity=True)
        corners, intervals = inner_polygon(allowed, _FAR), _intervals(allowed)
        edges, edge_of = edges_with_positivity(waves, allowed, corners)
    notes += _zero_notes(whole, positions)
    shown = None if sqrt_s is None else energy
    scope = plane.dimensions, options.states, options.unit
    return Region(plane.unknowns, shown, outline, edges, edge_of, intervals, *scope, notes, corners)


def _model_of(x: Key, y: Key, model: Any, options: Options) -> Model:
    if model is None:
        return read_model([x, y], options)
    items = listed(model, options.names) if hasattr(model, "items") else []
    numbers = [each for each in items if isinstance(each, Given) and not holds_symbols(each.value)]
    if items and len(numbers) == len(items) and all(is_gauge_key(each.key, options) for each in numbers):
        if is_gauge_key(x, options) or is_gauge_key(y, options):
            raise InputError('To vary one gauge coupling and hold another, give symbols, as in {"W": "c", "g2": "g"}.')
        return with_couplings(read_model([x, y], options), numbers)
    return read_model(model, options)


def _convex_shape(family: Family, energy: float) -> PlaneShape:
    allowed = AllowedSet(family, energy)
    return PlaneShape(fan(allowed), _intervals(allowed), [])


def _intervals(allowed: AllowedSet) -> tuple[Interval | None, ...]:
    axes = (allowed.section([k]) for k in (0, 1))
    return tuple(None if axis.centre is None else interval(axis, 0) for axis in axes)


def _zero_notes(model: Model, positions: list[int]) -> list[Remark]:
    """What a plane leaves out of a model."""
    zero = [each.label.text for k, each in enumerate(model.unknowns) if k not in positions]
    complex_ones = (model.unknowns[k] for k in positions if not model.unknowns[k].real)
    zero += [f"the imaginary part of {each.label.text}" for each in complex_ones if each.term is None]
    return [Remark(f"Held at zero: {', '.join(zero)}.", "fixed")] if zero else []
