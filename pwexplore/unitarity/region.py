"""The allowed region in the plane of two real coefficients."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..coefficients.given import Term, term_of
from ..coefficients.units import energies
from ..support.errors import InputError
from ..support.printing import Typeset, lines
from ..support.sheet import Formula, Sheet
from .family import Family
from .incoming import Incoming
from .spectrum import Floats

_DIRECTIONS = 720
_FLAT = 1e-12  # a strength this small, in units of the two one-coefficient bounds, is a flat direction


@dataclass(frozen=True)
class Edge:
    """The wave that sets a stretch of the boundary."""

    J: sp.Rational
    incoming: Incoming


@dataclass(frozen=True, eq=False, repr=False)
class Region(Typeset):
    """A convex region. `boundary[k]` is a point in TeV^(4-d), and `edges[edge_of[k]]` is the wave that sets it.

    Along a flat direction the boundary is infinite.
    """

    terms: tuple[Term, Term]
    sqrt_s: float
    boundary: Floats
    edges: tuple[Edge, ...]
    edge_of: NDArray[np.intp]
    intercepts: tuple[float, float]  # the largest size of each coefficient when the other is zero

    def export(self, form: str) -> str:
        """The boundary as "text", "latex", "csv", "json" or "mathematica"."""
        labels = [Formula(str(edge.incoming), edge.incoming.latex()) for edge in self.edges]
        rows = [
            [*point, labels[k], self.edges[k].J] for point, k in zip(self.boundary.tolist(), self.edge_of, strict=True)
        ]
        sheet = Sheet({"x": "C_x", "y": "C_y", "incoming": r"\text{incoming}", "J": "J"}, rows)
        return sheet.export(form, [self._heading], {"x": self.terms[0].label, "y": self.terms[1].label})

    @property
    def _heading(self) -> str:
        x, y = self.intercepts
        return f"At sqrt(s) = {self.sqrt_s:g} TeV, x alone may reach {x:.4g}, and y alone {y:.4g}."

    def latex(self) -> str:
        edges = (rf"{edge.incoming.latex()},\ J = {edge.J}" for edge in self.edges)
        return lines([rf"\text{{{self._heading} The edges:}}", *edges])

    def __str__(self) -> str:
        return "\n".join([f"{self._heading} The edges:", *(f"  {e.incoming}, J = {e.J}" for e in self.edges)])


def region(x: Any, y: Any, sqrt_s: float, *, flavour: str | None = None) -> Region:
    """The values of two real coefficients that unitarity allows at this energy, with all others zero."""
    if np.ndim(energies(sqrt_s)) or not 1e-6 <= float(sqrt_s) <= 1e6:
        raise InputError("Give one energy √s, from 1e-6 to 1e6 TeV.")
    terms = term_of(x), term_of(y)
    unit = _at_one_tev(*terms, flavour)
    # The strength depends on the energy only through C s^((d-4)/2).
    shrink = float(sqrt_s) ** np.array([4 - term.dimension for term in unit.terms])
    across, up = (unit.intercepts * shrink).tolist()
    return Region(terms, float(sqrt_s), unit.boundary * shrink, unit.edges, unit.edge_of, (across, up))


@lru_cache(maxsize=8)
def _at_one_tev(x: Term, y: Term, flavour: str | None) -> Region:
    check = Family([x, y], 1.0, flavour, "pairs", "TeV")
    alone = check.strength(check.parameters_of(np.eye(2)))
    if not alone.all():
        raise InputError(f"{(x, y)[alone.argmin()].label} vanishes for a real coefficient. Multiply it by I.")
    intercepts = alone**-0.5
    # The region is symmetric through the origin, so half the directions are enough.
    angles = np.arange(_DIRECTIONS // 2) * 2 * np.pi / _DIRECTIONS
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=1) * intercepts
    table = check.by_block(check.parameters_of(directions)).T
    strengths = table.max(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        half = directions / np.sqrt(np.where(strengths > _FLAT, strengths, 0))[:, None]

    # Of the blocks that tie, name those that cover the most of the boundary.
    sets = table >= strengths[:, None] * (1 - 1e-9) - _FLAT
    edge_of = np.full(len(angles), -1)
    edges: list[Edge] = []
    while (edge_of < 0).any():
        best = int(sets[edge_of < 0].sum(axis=0).argmax())
        covered = np.flatnonzero(sets[:, best] & (edge_of < 0))
        edge_of[covered] = len(edges)
        block = check.blocks[best]
        edges.append(
            Edge(
                sp.Rational(block.twice_j, 2),
                check.saturating(best, check.parameters_of(directions[covered[len(covered) // 2]])),
            )
        )
    return Region((x, y), 1.0, np.vstack([half, -half]), tuple(edges), np.tile(edge_of, 2), tuple(intercepts))
