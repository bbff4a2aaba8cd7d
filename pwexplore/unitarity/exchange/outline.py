"""Where the strength reaches 1, if T is quadratic in the parameters: along a ray, and all round in a plane.

The allowed set need not be convex, nor even be in sight of the origin.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...coefficients.measured import Interval
from ...support.errors import InputError
from ...support.linear import Floats
from ...support.progress import report
from ..allowed.family import Family, LinearMap
from ..allowed.outline import Fan
from .scaling import first_crossing

Strength = Callable[[Floats], Floats]  # of each row of parameters
_FARTHEST = 4.0  # on a grid, a coordinate is its typical size times the sinh of at most this: 27 sizes
_COARSE, _FINE = 61, 121  # lines of the grid in each direction
_PHASES = 32  # in each round of a scan


class Contour(NamedTuple):
    """The outline of one connected part of a plane. It may cross a ray of its fan more than once."""

    fan: Fan
    cut: bool  # whether the part goes on beyond the grid, where the outline is closed by hand
    others: list[Floats]  # a point on each further outline: of another part, or of a hole


@dataclass(frozen=True)
class CurvedSet:
    """The parameters of a family with products for which the strength is at most 1."""

    family: Family
    energy: float

    @cached_property
    def _t(self) -> LinearMap:
        return self.family.at(self.energy)

    def strength(self, points: Floats) -> Floats:
        report("Tracing the outline", 0)
        return self.family.strength(self._t, points)

    @cached_property
    def sizes(self) -> Floats:
        """For each parameter, a value at which an element of T reaches 1: alone, or else beside another."""
        largest = np.zeros(self._t.matrix.shape[1])
        elements = self._t.matrix.tocoo()
        np.maximum.at(largest, elements.col, abs(elements.data))
        columns = [(set(each), x ** (1 / len(each))) for each, x in zip(self.family.monomials, largest, strict=True)]
        count = len(self.family.model.parameters)
        alone = [max(x for own, x in columns if own == {k}) for k in range(count)]
        for k in range(count):
            beside = [x**2 / (alone[min(own - {k})] or x) for own, x in columns if k in own and len(own) == 2 and x]
            alone[k] = alone[k] or max(beside, default=1)
        return 1 / np.array(alone)

    def distances(self, start: Floats, rays: Floats) -> Floats:
        """The first multiple of each ray at which the strength reaches 1, from a `start` where it is below."""
        # T is quadratic along a ray, so three points give its three terms.
        back, here, on = (self.family.columns(start + step * rays) for step in (-1, 0, 1))
        terms = [dict(enumerate(each)) for each in (here, (on - back) / 2, (on + back) / 2 - here)]
        inverse = np.zeros(len(rays))
        for block in self.family.blocks:
            constant, linear, square = (block.at(self.energy, each) for each in terms)
            inverse = first_crossing(constant, linear, square, inverse)
        with np.errstate(divide="ignore"):
            return 1 / inverse

    def stretch(self, parameter: int) -> Interval | None:
        """The allowed values of one parameter around zero, or else nearest to zero, while the others are zero."""
        size = self.sizes[parameter]
        axis = size * np.eye(1, len(self.sizes), parameter)
        steps = np.array(sorted(np.sinh(np.linspace(-_FARTHEST, _FARTHEST, 10 * _FINE + 1).round(12)), key=abs))
        inside = steps[self.strength(steps[:, None] * axis) < 1]
        if not len(inside):
            return None
        down, up = self.distances(inside[0] * axis, np.vstack([-axis, axis])).tolist()
        return Interval(float(size * (inside[0] - down)), float(size * (inside[0] + up)))

    def largest_size(self, own: list[int]) -> float:
        """That of an unknown alone, with these parameters. A complex one takes its best phase."""
        origin = np.zeros(len(self.sizes))
        if len(own) == 1 or self.strength(origin[None])[0] >= 1:
            ends = self.stretch(own[0])
            return np.nan if ends is None else abs(ends.far)
        best, width = 0.0, np.pi
        for _ in range(4):
            phases = best + np.linspace(-width, width, _PHASES + 1)
            rays = np.zeros((len(phases), len(origin)))
            rays[:, own] = self.sizes[own[0]] * np.stack([np.cos(phases), np.sin(phases)], axis=1)
            found = self.distances(origin, rays)
            best, width = phases[found.argmax()], 2 * width / _PHASES
            if found.max() <= found.min() * (1 + 1e-9):
                break  # a rotation of the fields takes up the phase, as it mostly does
        return float(self.sizes[own[0]] * found.max())

    def contour(self) -> Contour | None:
        """That of the largest allowed part of a plane, or None if no point of the grid is allowed."""
        coarse = np.linspace(-_FARTHEST, _FARTHEST, _COARSE).round(12)
        allowed = _on_grid(self.strength, self.sizes, coarse, coarse) <= 1
        if not allowed.any():
            return None
        step, axes = coarse[1] - coarse[0], []
        for used in (coarse[allowed.any(axis=0)], coarse[allowed.any(axis=1)]):
            low, high = np.clip([used[0] - 2 * step, used[-1] + 2 * step], -_FARTHEST, _FARTHEST)
            # The fine grid keeps the lines that met allowed points, since the part may be narrower than a cell.
            axes.append(np.union1d(np.linspace(low, high, _FINE).round(12), used))
        outer, *others = sorted(_loops(self.strength, self.sizes, *axes), key=lambda each: -abs(_area(each)))
        points = outer if _area(outer) > 0 else outer[::-1]
        distances = np.linalg.norm(points / self.sizes, axis=1) + 1e-300
        fan = Fan(np.zeros(2), points / distances[:, None], distances)
        return Contour(fan, bool((self.strength(points) < 1 - 1e-6).any()), [each[0] for each in others])


class PlaneShape(NamedTuple):
    outline: Fan
    intervals: tuple[Interval | None, ...]  # of each coordinate when the other is zero
    notes: list[str]


def curved_shape(family: Family, energy: float) -> PlaneShape:
    allowed = CurvedSet(family, energy)
    contour = allowed.contour()
    if contour is None:
        raise InputError(
            "No allowed values were found: the numbers that are held fixed already break the bound. "
            "Make those smaller, or give them symbols too."
        )
    notes = ["T is quadratic in a three-field coefficient, so the region need not be convex."]
    if contour.cut:
        x, y = abs(contour.fan.boundary).max(axis=0)
        notes.append(f"It goes on beyond what was traced, which ends at |x| = {x:.3g} and |y| = {y:.3g}.")
    if contour.others:
        x, y = contour.others[0]
        notes.append(
            f"This is its largest part. Another outline passes through ({x:.4g}, {y:.4g}): test points with a prior."
        )
    return PlaneShape(contour.fan, (allowed.stretch(0), allowed.stretch(1)), notes)


def _on_grid(strength: Strength, sizes: Floats, across: Floats, up: Floats) -> Floats:
    points = np.stack(np.meshgrid(across, up), axis=-1)
    return strength(sizes * np.sinh(points.reshape(-1, 2))).reshape(points.shape[:2])


def _loops(strength: Strength, sizes: Floats, across: Floats, up: Floats) -> list[Floats]:
    """Each crosses the grid's lines between an allowed node and an excluded one, where bisection finds the place."""
    from contourpy import contour_generator

    excluded = np.pad(_on_grid(strength, sizes, across, up) > 1, 1, constant_values=True)
    lines = contour_generator(z=excluded.astype(float), line_type="Separate").lines(0.5)
    middles = np.vstack([np.asarray(each)[:-1] for each in lines])
    first, second = np.floor(middles).astype(int), np.ceil(middles).astype(int)
    swap = excluded[first[:, 1], first[:, 0]][:, None]

    def place(nodes: NDArray[np.intp]) -> Floats:
        x, y = np.pad(across, 1, mode="edge"), np.pad(up, 1, mode="edge")
        return sizes * np.sinh(np.stack([x[nodes[:, 0]], y[nodes[:, 1]]], axis=1))

    inside, outside = place(np.where(swap, second, first)), place(np.where(swap, first, second))
    for _ in range(30):
        middle = (inside + outside) / 2
        within = (strength(middle) <= 1 - 1e-12)[:, None]
        inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
    return np.split(inside, np.cumsum([len(each) - 1 for each in lines])[:-1])


def _area(loop: Floats) -> float:
    following = np.roll(loop, -1, axis=0)
    return float((loop[:, 0] * following[:, 1] - following[:, 0] * loop[:, 1]).sum() / 2)
