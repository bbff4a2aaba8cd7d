"""The convex set of parameters that unitarity allows at one energy, alone or with positivity."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from ...coefficients.models.model import Model
from ...cone.forward_cone import ForwardCone
from ...support.errors import InputError
from ...support.linear import Floats
from .family import Family
from .floating import Programme, Reach

GAP = 1e-5  # the most by which an allowed point may fall short of the dual bound, in units of the way there
_INWARDS = (0, 1e-8, 1e-7, 1e-6)  # in units of the set. On its boundary only formulas can test a point quickly
_SMALLEST = 1e-40  # in units of the set: a search along an axis tells sizes apart down to about this
_INSIDE = 1 - 1e-13  # keeps a point on the boundary allowed, whatever the round-off


class AllowedSet:
    """Where the strength is at most 1 and, with `positivity`, the point lies in the forward cone.

    Only the `parameters` that are listed are coordinates of the set, and the others are zero.
    """

    def __init__(
        self, family: Family, energy: float, *, positivity: bool = False, parameters: Sequence[int] | None = None
    ) -> None:
        self.family, self.energy, self.positivity = family, energy, positivity
        model = family.model
        self.parameters = list(range(len(model.parameters)) if parameters is None else parameters)
        # A section has a cone of its own, since it may lie on a face of the whole one, where no solver is accurate.
        self.cone = cone_of(model, tuple(self.parameters)) if positivity else None
        self.symmetric = not model.fixed and not self.cone  # whether -x is allowed with x
        self._reached: dict[tuple[float, ...], Reach] = {}
        self._t = family.at(energy)
        self._programme = Programme(family, self._t.matrix[:, [*self.parameters, len(model.parameters)]], self.cone)
        self.units = self._programme.units[:-1]  # a typical size of each coordinate

    def section(self, coordinates: Sequence[int]) -> "AllowedSet":
        """Its part in which all other coordinates are zero."""
        parameters = [self.parameters[k] for k in coordinates]
        return AllowedSet(self.family, self.energy, positivity=self.positivity, parameters=parameters)

    @property
    def by_unitarity(self) -> "AllowedSet":
        """The set without positivity."""
        return AllowedSet(self.family, self.energy, parameters=self.parameters)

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
        if not self.family.model.fixed or (self.strength(origin[None])[0] < 0.8 and self._is_positive(origin)):
            return origin
        if (
            self.cone
            and self.cone.complete
            and any(each.value == -self.cone.symbols[-1] for each in self.cone.conditions)
        ):
            return None
        # If the fixed part may have a weight w > 1 at the point x, the strength at x / w is at most 1 / w².
        weight = np.append(origin, 1)
        # Positivity takes a small fixed part as seriously as a large one, so the solver must see it enlarged.
        most = max(2, 0.1 * self._programme.units[-1]) if self.cone else 2
        point, bound = self._programme.maximize(weight, weight > 0, most, at_most=True)
        if point[-1] > 1 and self.strength(point[None, :-1] / point[-1])[0] < 1:
            inside = self._in_cone(point[:-1] / point[-1], lambda moved: moved)
            if inside is None:
                raise InputError(self._programme.unproven)
            return inside
        if not bound < 1 + GAP:
            raise InputError(self._programme.unproven)
        return None

    def require_points(self) -> Floats:
        """The centre of a set that must not be empty."""
        if self.centre is None:
            model = self.family.model
            names = ", ".join(model.unknowns[k].label.text for k in self.parameters[:8] if k < len(model.unknowns))
            where = "" if model.dimensions == {4} else f" at √s = {self.energy:g} TeV"
            if self.cone and self.by_unitarity.centre is not None:
                raise InputError(
                    f"No values of {names} are allowed{where}: with the numbers that are held fixed, all that pass "
                    "unitarity break positivity. Check the signs of those numbers, or give them symbols too."
                )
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
        key = tuple(direction.tolist())  # the size of an unknown and its interval ask for the same directions
        if key not in self._reached:
            self._reached[key] = self._farthest(direction)
        return self._reached[key]

    @property
    def is_exact(self) -> bool:
        """Whether it is a line, whose ends are found with no solver."""
        return len(self.units) == 1 and (not self.cone or not self.family.model.fixed or self.cone.complete)

    def _farthest(self, direction: Floats) -> Reach:
        centre = self.require_points()
        if len(centre) == 1 and not (self.cone and self.family.model.fixed):
            has_room = not self.cone or self.cone.holds(np.append(direction, 0))
            point = self.on_ray(direction) if has_room else centre
            return Reach(point, float(point @ direction))
        if self.is_exact:
            point = self.pushed(centre, direction)
            return Reach(point, float(point @ direction))
        found, bound = self._programme.maximize(np.append(direction, 0), np.append(centre != 0, True), 1)
        point = self._allowed_near(found[:-1])
        size = max(abs(bound - centre @ direction), abs(direction * self.units).max())
        if not abs(bound - point @ direction) <= GAP * size:
            raise InputError(self._programme.unproven)
        return Reach(point, max(bound, float(point @ direction)))

    def pushed(self, point: Floats, axis: Floats) -> Floats:
        """An allowed point, moved along an axis for as long as it stays so. This is as good at every scale."""
        step = np.append(axis, 0)
        if self.cone and abs(self.cone.lifted.settled(step) - step).max() > 1e-9:
            return point  # an equation holds it
        k = int(abs(axis).argmax())
        smallest, moved = _SMALLEST * self.units[k], point.copy()

        def is_allowed(size: float) -> bool:
            moved[k] = smallest * np.sinh(size)
            return self.strength(moved[None])[0] <= _INSIDE and self._is_positive(moved)

        beyond = point[k] + np.sign(axis[k]) * 2 * self._programme.radius * self.units[k]
        inside, outside = np.arcsinh(np.array([point[k], beyond]) / smallest)
        best = point
        while abs(outside - inside) > 1e-11:
            if is_allowed(middle := (inside + outside) / 2):
                inside, best = middle, moved.copy()
            else:
                outside = middle
        return best

    def _is_positive(self, point: Floats) -> bool:
        return not self.cone or bool(self.cone.contains(np.append(point, 1)[None])[0])

    def _pulled_back(self, point: Floats) -> Floats:
        return self.on_ray(point - self.require_points()) if self.strength(point[None])[0] > _INSIDE else point

    def _allowed_near(self, point: Floats) -> Floats:
        """A solver's point, which may lie just outside, as an allowed one."""
        centre = self.require_points()
        if not self.cone:
            return self.on_ray(point - centre)
        if (inside := self._in_cone(point, self._pulled_back)) is not None:
            return inside
        # A cone too thin for the solver to find its inside still holds the centre, so go back towards that.
        inside, outside = centre, self._pulled_back(point)
        for _ in range(40):
            middle = (inside + outside) / 2
            if self._is_positive(middle):
                inside = middle
            else:
                outside = middle
        return inside

    def _in_cone(self, point: Floats, mended: Callable[[Floats], Floats]) -> Floats | None:
        """A point, moved inwards until it passes the cone's own test, or None. `mended` keeps it within unitarity."""
        if not self.cone:
            return point
        inside = self.cone.lifted.inside
        inside = inside / (abs(inside / self._programme.units).max() or 1)
        for share in _INWARDS[0 if self.cone.complete else 1 :]:
            # A step that is small for the solver can change the weight of a small fixed part by far too much.
            for weight in dict.fromkeys([1, 1 + share * inside[-1]]):
                moved = self.cone.lifted.settled(np.append(mended((point + share * inside[:-1]) / weight), 1))
                if self.cone.contains(moved[None])[0] and abs(moved[-1] - 1) < 1e-12:
                    return moved[:-1]
        return None


@lru_cache(maxsize=16)  # a slider asks for one plane at many energies
def cone_of(model: Model, parameters: tuple[int, ...]) -> ForwardCone | None:
    """None where positivity says nothing."""
    cone = ForwardCone([*(model.vertices[k] for k in parameters), model.fixed])
    return cone if len(cone.free) <= len(parameters) else None
