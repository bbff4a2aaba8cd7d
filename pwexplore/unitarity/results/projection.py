"""The shadow of the allowed set on the plane of two coefficients."""

from dataclasses import dataclass

import numpy as np

from ...coefficients.given import Term
from ...support import tex
from ...support.printing import Typeset, lines
from ...support.progress import muted, report
from ...support.sheet import Sheet
from ..matrix.floating import AllowedSet
from ..matrix.spectrum import Floats

_GAP = 5e-4  # between the polygon and the true outline, in units of its size in that direction
_DIRECTIONS = 360


@dataclass(frozen=True, eq=False, repr=False)
class Projection(Typeset):
    """A convex region: the polygon with the corners `boundary`, moved freely along each row of `flat`.

    `alone` is the outline of the smaller region in which all other coefficients are zero.
    """

    terms: tuple[Term, Term]
    sqrt_s: float | None
    states: str
    unit: str
    boundary: Floats
    flat: Floats
    alone: Floats
    notes: list[str]

    def export(self, form: str) -> str:
        """The corners as "text", "latex", "csv", "json" or "mathematica"."""
        summary = {"x": self.terms[0].label, "y": self.terms[1].label, "flat": self.flat.tolist(), "unit": self.unit}
        return Sheet({"x": "C_x", "y": "C_y"}, self.boundary.tolist()).export(form, str(self).splitlines(), summary)

    def latex(self) -> str:
        return lines(map(tex.sentence, str(self).splitlines()))

    def __str__(self) -> str:
        where = "" if self.sqrt_s is None else f" at sqrt(s) = {self.sqrt_s:g} TeV"
        x, y = np.where(self.flat.any(axis=0), np.inf, abs(self.boundary).max(axis=0))
        heading = f"With the others floating{where}, x = {self.terms[0].label} may reach {x:.4g}"
        flat = [f"The direction (x, y) = ({a:.4g}, {b:.4g}) is flat." for a, b in self.flat]
        return "\n".join([f"{heading}, and y = {self.terms[1].label} {y:.4g}.", *flat, *self.notes])


def projection(allowed: AllowedSet, positions: tuple[int, int], sqrt_s: float | None, notes: list[str]) -> Projection:
    family, own = allowed.family, list(positions)
    plane = np.eye(len(family.parameters))[own]
    strengths = family.strength(plane)
    units = np.where(strengths > 0, strengths, 1) ** -0.5

    def farthest(normal: Floats) -> Floats:
        with muted():
            return allowed.farthest((normal / units) @ plane)[own] / units

    moves = allowed.flat_directions(own)[:, own] / units
    flat = np.zeros((0, 2))
    if len(moves):
        _, sizes, rows = np.linalg.svd(moves / np.linalg.norm(moves, axis=1, keepdims=True))
        flat = np.eye(2) if (sizes > 1e-6).sum() == 2 else np.where(abs(rows[:1]) > 1e-9, rows[:1], 0)
    if len(flat) == 2:
        half = np.zeros((1, 2))
    elif len(flat) == 1:
        normal = np.array([-flat[0, 1], flat[0, 0]])
        half = (farthest(normal) @ normal) * normal[None]
    else:
        corners = [farthest(np.array([1.0, 0.0]))]
        waiting = [-corners[0]]
        # Each side of the polygon is pushed out to the outline, until it moves no further.
        while waiting:
            report("Tracing the outline", len(corners) / (len(corners) + 8 * len(waiting)))
            side = waiting[-1] - corners[-1]
            normal = np.array([side[1], -side[0]]) / np.linalg.norm(side)
            point = farthest(normal)
            if (point - corners[-1]) @ normal > _GAP * (point @ normal):
                waiting.append(point)
            else:
                corners.append(waiting.pop())
        half = np.array(corners[:-1])

    angles = np.arange(_DIRECTIONS) * 2 * np.pi / _DIRECTIONS
    rays = np.stack([np.cos(angles), np.sin(angles)], axis=1) * units
    alone = rays / np.sqrt(np.maximum(family.strength(rays @ plane), 1e-12))[:, None]
    flat = flat * units
    flat /= abs(flat).max(axis=1, keepdims=True, initial=0)
    terms = family.terms[own[0]], family.terms[own[1]]
    return Projection(terms, sqrt_s, family.states, family.unit, np.vstack([half, -half]) * units, flat, alone, notes)
