"""The allowed region in the plane of two real coefficients."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ...coefficients.catalogue.codes.naming import Names
from ...coefficients.given import Given, Key, Term, read_keys
from ...coefficients.options import Options
from ...coefficients.symbolic import symbol_name, symbolic
from ...coefficients.units import Energy, in_tev, one_energy, unit_note
from ...support import tex
from ...support.errors import InputError
from ...support.printing import Typeset, lines
from ...support.scalars import s
from ...support.sheet import Formula, Sheet
from ..formulas.conditions import Condition, conditions, typical_sizes
from ..formulas.polynomials import Points
from ..formulas.writing import written
from ..matrix.incoming import Incoming
from ..matrix.scope import more_states_matter, scope_note
from ..matrix.spectrum import Floats

_DIRECTIONS = 720
_FLAT = 1e-12  # a strength this small, in units of the two one-coefficient bounds, is a flat direction


@dataclass(frozen=True)
class Edge:
    """The wave that sets a stretch of the boundary, and its inequality."""

    J: sp.Rational
    incoming: Incoming
    inequality: Formula  # with `text` and `latex`


@dataclass(frozen=True, eq=False, repr=False)
class Region(Typeset):
    """A convex region. `boundary[k]` is a point in `unit`^(4-d), and `edges[edge_of[k]]` is the wave that sets it.

    Along a flat direction the boundary is infinite.
    """

    terms: tuple[Term, Term]
    sqrt_s: float | None  # None where dimension-4 couplings were given no energy
    boundary: Floats
    edges: tuple[Edge, ...]
    edge_of: NDArray[np.intp]
    intercepts: tuple[float, float]  # the largest size of each coefficient when the other is zero
    states: str
    unit: str
    notes: list[str]

    def export(self, form: str) -> str:
        """The boundary as "text", "latex", "csv", "json" or "mathematica"."""
        labels = [[Formula(str(edge.incoming), edge.incoming.latex()), edge.J] for edge in self.edges]
        rows = [[*point, *labels[k]] for point, k in zip(self.boundary.tolist(), self.edge_of, strict=True)]
        columns = {"x": "C_x", "y": "C_y", "incoming": r"\text{incoming}", "J": "J"}
        sheet = Sheet(columns, rows, lambda k: {"inequality": self.edges[self.edge_of[k]].inequality})
        summary = {"x": self.terms[0].label, "y": self.terms[1].label, "unit": self.unit, "states": self.states}
        return sheet.export(form, [self._heading, *self.notes], summary)

    @property
    def _heading(self) -> str:
        x, y = self.intercepts
        couplings = all(term.dimension == 4 for term in self.terms)
        where = "At every energy" if couplings else f"At sqrt(s) = {self.sqrt_s:g} TeV"
        return f"{where}, x alone may reach {x:.4g}, and y alone {y:.4g}."

    def latex(self) -> str:
        edges = (rf"{e.incoming.latex()},\ J = {e.J}:\quad {e.inequality.latex}" for e in self.edges)
        return lines([tex.sentence(f"{self._heading} The edges:"), *edges, *map(tex.sentence, self.notes)])

    def __str__(self) -> str:
        edges = (f"  {e.incoming}, J = {e.J}: {e.inequality.text}" for e in self.edges)
        return "\n".join([f"{self._heading} The edges:", *edges, *self.notes])


class _Outline(NamedTuple):
    """A region at √s = 1 TeV."""

    boundary: Floats
    edges: tuple[Edge, ...]
    edge_of: NDArray[np.intp]
    intercepts: Floats
    notes: list[str]


def region(
    x: Key,
    y: Key,
    sqrt_s: Energy | None = None,
    *,
    flavour: str | None = None,
    states: str = "pairs",
    unit: str = "TeV",
    names: Names = None,
) -> Region:
    """The values of two real coefficients that unitarity allows at this energy, with all others zero.

    Dimension-4 couplings need no energy. The options are those of `pwexplore.bounds`.
    """
    options = Options(flavour=flavour, states=states, unit=unit, names=names)
    across, up = read_keys([x, y], names)[1]
    energy = one_energy(sqrt_s, [across.dimension, up.dimension])
    if not 1e-6 <= energy <= 1e6:
        raise InputError("Give one energy √s, from 1e-6 to 1e6 TeV.")
    labels = symbol_name(x, across) or "x", symbol_name(y, up) or "y"
    outline = _at_one_tev((across, up), labels, options)
    # The strength depends on the energy only through C s^((d-4)/2).
    shrink = energy ** np.array([4.0 - across.dimension, 4.0 - up.dimension])
    width, height = (outline.intercepts * shrink).tolist()
    shown = None if sqrt_s is None else energy
    edges = outline.edges, outline.edge_of
    return Region(
        (across, up), shown, outline.boundary * shrink, *edges, (width, height), states, options.unit, [*outline.notes]
    )


@lru_cache(maxsize=8)
def _at_one_tev(terms: tuple[Term, Term], names: tuple[str, str], options: Options) -> _Outline:
    symbols = [sp.Symbol(name, real=True) for name in names]
    source = symbolic(list(map(Given, terms, symbols)), options)
    found = conditions(source, options)
    scales = {each: complex(each.scale.subs(s, 1)) for each in typical_sizes(found)}

    def at(values: Floats) -> Points:
        return {each: scale * values[:, symbols.index(each.symbol)] for each, scale in scales.items()}

    for term, symbol in zip(terms, symbols, strict=True):
        if all(each.symbol != symbol for each in scales):
            raise InputError(f"{term.label} vanishes for a real coefficient. Multiply it by I.")
    sizes = np.array([1 / float(in_tev(term.dimension, options.unit)) for term in terms])
    intercepts = sizes / np.sqrt(_strongest(found, at(np.diag(sizes))))
    angles = np.arange(_DIRECTIONS) * 2 * np.pi / _DIRECTIONS
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=1) * intercepts
    strengths = _strongest(found, at(directions))
    with np.errstate(divide="ignore", invalid="ignore"):
        boundary = directions / np.sqrt(np.where(strengths > _FLAT, strengths, 0))[:, None]

    # Of the conditions that tie, name those that cover the most of the boundary.
    table = np.array([each.strengths(at(directions))[:, -1] for each in found])
    sets = table >= table.max(axis=0) * (1 - 1e-9) - _FLAT
    edge_of = np.full(len(angles), -1)
    edges: list[Edge] = []
    while (edge_of < 0).any():
        best = int(sets[:, edge_of < 0].sum(axis=1).argmax())
        covered = np.flatnonzero(sets[best] & (edge_of < 0))
        edge_of[covered] = len(edges)
        state = found[best].incoming(at(directions[covered[[len(covered) // 2]]]))
        edges.append(Edge(found[best].J, state, written(found[best], [], source.real).inequality))
    scope = scope_note(options.states, more_states_matter(list(source.vertices.values())))
    notes = [scope, unit_note([term.dimension for term in terms], options.unit), *source.notes]
    return _Outline(boundary, tuple(edges), edge_of, intercepts, notes)


def _strongest(found: list[Condition], points: Points) -> Floats:
    """From the matrices, which keep more digits than a formula does where two eigenvalues meet."""
    matrices = {id(each.matrix): each.matrix for each in found}.values()
    sizes = [abs(np.linalg.eigvalsh(each.at(points))).max(axis=1) ** (2 if each.signed else 1) for each in matrices]
    return np.max(sizes, axis=0)
