"""The convex set of parameters that unitarity allows at one energy."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...support.conic import Cone
from ...support.errors import InputError
from .family import Family
from .floating import UNPROVEN, Programme, Reach
from .spectrum import Floats

_GAP = 1e-5  # the most by which an allowed point may fall short of the dual bound, in units of that bound
_INSIDE = 1 - 1e-13  # keeps a point on the boundary allowed, whatever the round-off


class AllowedSet:
    """Where the strength is at most 1, and any further `restriction` holds.

    The cones of a restriction act on the model's parameters, then on the weight of its fixed part, and then on any
    variables of their own. They have no offset, and must not tell apart two points that have the same amplitudes.
    Only the `parameters` that are listed are coordinates of the set, and the others are zero.
    """

    def __init__(
        self, family: Family, energy: float, restriction: Sequence[Cone] = (), parameters: Sequence[int] | None = None
    ) -> None:
        self.family, self.energy, self.restriction = family, energy, restriction
        count = len(family.model.parameters)
        self.parameters = list(range(count) if parameters is None else parameters)
        self.symmetric = not family.model.fixed and not restriction  # whether -x is allowed with x
        self._t = family.at(energy)
        kept = [*self.parameters, count]
        cones = [
            each._replace(matrix=each.matrix.tocsc()[:, [*kept, *range(count + 1, each.matrix.shape[1])]])
            for each in restriction
        ]
        self._programme = Programme(family, self._t.matrix[:, kept], cones)
        self.units = self._programme.units[:-1]  # a typical size of each coordinate

    def section(self, coordinates: Sequence[int]) -> "AllowedSet":
        """Its part in which all other coordinates are zero."""
        return AllowedSet(self.family, self.energy, self.restriction, [self.parameters[k] for k in coordinates])

    def embedded(self, points: Floats) -> Floats:
        """With all the model's parameters along the last axis."""
        full = np.zeros((*points.shape[:-1], len(self.family.model.parameters)))
        full[..., self.parameters] = points
        return full

    def strength(self, points: Floats) -> Floats:
        return self.family.strength(self._t, self.embedded(points))

    def flat_directions(self, coordinates: Sequence[int]) -> Floats:
        """Those in which the amplitudes cancel and one of these coordinates moves, the shortest first."""
        moving = [row for row in self._programme.flat if row[list(coordinates)].any()]
        return np.array(sorted(moving, key=np.count_nonzero)).reshape(-1, len(self.units))

    @cached_property
    def centre(self) -> Floats | None:
        """An allowed point whose strength is below 1: the origin, if that will do. None if the set is empty."""
        origin = np.zeros(len(self.units))
        if not self.family.model.fixed or (not self.restriction and self.strength(origin[None])[0] < 0.8):
            return origin
        # If the fixed part may have a weight w > 1 at the point x, the strength at x / w is at most 1 / w².
        weight = np.append(origin, 1)
        point, bound = self._programme.maximize(weight, weight > 0, 2, at_most=True)
        if point[-1] > 1 and self.strength(point[None, :-1] / point[-1])[0] < 1:
            return point[:-1] / point[-1]
        if not bound < 1 + _GAP:
            raise InputError(UNPROVEN)
        return None

    def require_points(self) -> Floats:
        """The centre of a set that must not be empty."""
        if self.centre is None:
            model = self.family.model
            names = ", ".join(model.unknowns[k].label.text for k in self.parameters[:8] if k < len(model.unknowns))
            where = "" if model.dimensions == {4} else f" at √s = {self.energy:g} TeV"
            raise InputError(
                f"No values of {names} are allowed{where}: the numbers that are held fixed already break the bound. "
                "Make those smaller, or give them symbols too."
            )
        return self.centre

    def distances(self, rays: Floats) -> Floats:
        """The multiple of each ray that leads from the centre to where the strength is 1. Infinite if it is flat."""
        centre, sizes = self.require_points(), self._programme.sizes(rays)
        result, steep = np.full(len(rays), np.inf), rays[sizes > 0]
        if not self.family.model.fixed:
            result[sizes > 0] = _INSIDE / np.sqrt(self.strength(steep))
            return result
        low, high = np.zeros(len(steep)), 2 * self._programme.radius / sizes[sizes > 0]
        for _ in range(48):
            middle = (low + high) / 2
            inside = self.strength(centre + middle[:, None] * steep) <= _INSIDE
            low, high = np.where(inside, middle, low), np.where(inside, high, middle)
        result[sizes > 0] = low
        return result

    def on_ray(self, ray: Floats) -> Floats:
        """Where a ray from the centre, which must not be flat, reaches the strength 1."""
        return self.require_points() + self.distances(ray[None])[0] * ray

    def farthest(self, direction: Floats) -> Reach:
        """The largest product with a direction, to which no flat direction adds. It is checked by its dual bound."""
        centre = self.require_points()
        if len(centre) == 1 and not self.restriction:
            point = self.on_ray(direction)
            return Reach(point, float(point @ direction))
        found, bound = self._programme.maximize(np.append(direction, 0), np.append(centre != 0, True), 1)
        point = found[:-1]
        if self.strength(point[None])[0] > _INSIDE or not self.restriction:
            point = self.on_ray(point - centre)
        if not abs(bound - point @ direction) <= _GAP * max(abs(bound), abs(direction * self.units).max()):
            raise InputError(UNPROVEN)
        return Reach(point, max(bound, float(point @ direction)))
