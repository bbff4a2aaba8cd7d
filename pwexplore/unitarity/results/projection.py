"""The shadow of the allowed set on the plane of two coefficients."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...coefficients.models.model import Unknown
from ...support.linear import Floats
from ...support.printing import Typeset
from ...support.sheet import Sheet
from ..allowed.allowed_set import AllowedSet
from ..allowed.outline import fan, inner_polygon, shadow
from .positivity import positivity_notes

_FAR = 1e6  # where a flat direction of `alone` is cut off, in units of the one-coefficient bounds


@dataclass(frozen=True, eq=False, repr=False)
class Projection(Typeset):
    """A convex region: the polygon with the corners `boundary`, moved freely along each row of `flat`.

    `alone` is the outline of the smaller region in which all other coefficients are zero. It may have no points.
    """

    unknowns: tuple[Unknown, ...]
    sqrt_s: float | None
    states: str
    unit: str
    boundary: Floats
    flat: Floats
    alone: Floats
    notes: list[str]
    by_unitarity: Floats | None = None  # the corners without positivity, where that counts

    @property
    def terms(self) -> tuple[Any, ...]:
        """The two operators or contacts, with None for a symbol."""
        return tuple(each.term for each in self.unknowns)

    def export(self, form: str) -> str:
        """The corners as "text", "latex", "csv", "json" or "mathematica"."""
        x, y = (each.label.text for each in self.unknowns)
        summary = {"x": x, "y": y, "flat": self.flat.tolist(), "unit": self.unit}
        return Sheet({"x": "C_x", "y": "C_y"}, self.boundary.tolist()).export(form, str(self).splitlines(), summary)

    def __str__(self) -> str:
        where = "" if self.sqrt_s is None else f" at sqrt(s) = {self.sqrt_s:g} TeV"
        endless = np.where(self.flat.any(axis=0), np.inf, 0)
        ends = zip(self.unknowns, self.boundary.min(axis=0) - endless, self.boundary.max(axis=0) + endless, strict=True)
        x, y = (f"{each.label.text} may {reach_text(low, high)}" for each, low, high in ends)
        flat = [f"The direction (x, y) = ({a:.4g}, {b:.4g}) is flat." for a, b in self.flat]
        return "\n".join([f"With the others floating{where}, x = {x}, and y = {y}.", *flat, *self.notes])


def reach_text(low: float, high: float) -> str:
    if low == high == 0:
        return "only be 0"
    return f"reach {high:.4g}" if np.isclose(-low, high, atol=0) else f"go from {low:.4g} to {high:.4g}"


def projection(allowed: AllowedSet, positions: list[int], sqrt_s: float | None) -> Projection:
    model, plane = allowed.family.model, allowed.section(positions)
    if plane.centre is None:
        alone = np.zeros((0, 2))
    elif plane.cone:
        alone = inner_polygon(plane, _FAR)
    else:
        alone = fan(plane).cut_off(_FAR)
    unknowns, options = tuple(model.unknowns[k] for k in positions), model.options
    corners, flat, _ = shadow(allowed, positions)
    notes = [*allowed.family.notes, *(positivity_notes(model, allowed.cone) if allowed.positivity else [])]
    wider = shadow(allowed.by_unitarity, positions).corners if allowed.cone else None
    return Projection(unknowns, sqrt_s, options.states, options.unit, corners, flat, alone, notes, wider)
