"""The allowed set in a plane: its section, where the other parameters are zero, and its shadow, where they float."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...support.linear import Floats
from ...support.progress import muted, report
from .allowed_set import AllowedSet
from .floating import Reach

_DIRECTIONS = 720
_GAP = 4e-4  # between a polygon and the true outline, in units of its size in that direction
_POINT = 1e-6  # a distance that counts as none, in units of the whole


class Fan(NamedTuple):
    """Rays from a point inside a section, and the multiple of each that reaches the strength 1."""

    centre: Floats
    rays: Floats
    distances: Floats  # infinite along a flat direction

    @property
    def boundary(self) -> Floats:
        with np.errstate(invalid="ignore"):
            return self.centre + np.where(self.rays, self.distances[:, None] * self.rays, 0)

    def cut_off(self, distance: float) -> Floats:
        """The boundary, with no point beyond this multiple of its ray."""
        return self.centre + np.minimum(self.distances, distance)[:, None] * self.rays


class Shadow(NamedTuple):
    """A convex polygon, moved freely along each row of `flat`."""

    corners: Floats
    flat: Floats
    contacts: Floats  # allowed points on its sides, in their order around it


def fan(plane: AllowedSet) -> Fan:
    """The rays are evenly spread once each axis is scaled to the section, so a flat direction is one of them."""
    own_sizes = plane.distances(np.eye(2)) if plane.symmetric else plane.units
    angles = np.arange(_DIRECTIONS) * 2 * np.pi / _DIRECTIONS
    rays = np.stack([np.cos(angles), np.sin(angles)], axis=1).round(15)
    rays *= np.where(own_sizes < np.inf, own_sizes, 1)
    return Fan(plane.require_points(), rays, plane.distances(rays))


def shadow(allowed: AllowedSet, coordinates: list[int]) -> Shadow:
    """It holds every allowed point, since each of its sides is a dual bound."""
    units = allowed.units[coordinates]
    known: dict[tuple[float, ...], Reach] = {}

    def farthest(normal: Floats) -> Reach:
        if allowed.symmetric and (opposite := known.get(tuple(-normal))):
            return known.setdefault(tuple(normal), Reach(-opposite.point, opposite.bound))
        direction = np.zeros(len(allowed.units))
        direction[coordinates] = normal / units
        with muted():
            point, bound = allowed.farthest(direction)
        return known.setdefault(tuple(normal), Reach(point[coordinates] / units, bound))

    moves = allowed.flat_directions(coordinates)[:, coordinates] / units
    if not len(moves):
        corners = _polygon(farthest)
        normals = sorted(known, key=lambda each: np.arctan2(each[1], each[0]))
        return Shadow(corners * units, np.zeros((0, 2)), np.array([known[each].point for each in normals]) * units)
    _, sizes, rows = np.linalg.svd(moves / np.linalg.norm(moves, axis=1, keepdims=True))
    if (sizes > 1e-6).sum() == 2:
        return Shadow(np.zeros((2, 2)), np.eye(2), np.zeros((0, 2)))
    along = np.where(abs(rows[0]) > 1e-9, rows[0], 0)
    normal = np.array([-along[1], along[0]])
    ends = np.array([farthest(each).bound * each for each in (normal, -normal)])
    contacts = np.array([each.point for each in known.values()])
    return Shadow(ends * units, along[None] * units / abs(along * units).max(), contacts * units)


def inner_polygon(plane: AllowedSet, far: float) -> Floats:
    """Allowed points around a section that positivity has cut. A flat direction ends at `far`, in its units."""
    _, flat, contacts = shadow(plane, [0, 1])
    if len(flat):
        along = far * flat[0] / abs(flat[0] / plane.units).max()
        return np.array([contacts[0] - along, contacts[0] + along, contacts[1] + along, contacts[1] - along])
    apart = abs((contacts - np.roll(contacts, 1, axis=0)) / plane.units).max(axis=1) > 10 * _POINT
    return contacts[apart] if apart.any() else contacts[:1]


def _polygon(farthest: Callable[[Floats], Reach]) -> Floats:
    """A box around a convex set, cut by more and more tangents.

    Between two points of contact the outline lies in the triangle of their chord and their tangents. While that
    triangle is high, it is cut by the tangent that is parallel to the chord.
    """
    normals = np.array([[1.0, 0], [0, 1], [-1, 0], [0, -1]])
    contacts = [farthest(each) for each in normals]
    right, top, left, bottom = (each.bound for each in contacts)
    corners = np.array([[right, top], [-left, top], [-left, -bottom], [right, -bottom]])
    middle, least = np.mean([each.point for each in contacts], axis=0), _POINT * max(1, abs(corners).max())
    waiting = [(contacts[k - 1].point, contacts[k].point) for k in range(4)]
    while waiting:
        report("Tracing the outline", len(corners) / (len(corners) + 8 * len(waiting)))
        start, end = waiting.pop()
        if np.linalg.norm(end - start) < least:
            continue
        normal = np.array([end[1] - start[1], start[0] - end[0]]) / np.linalg.norm(end - start)
        enough = start @ normal + _GAP * (start - middle) @ normal + least
        if (corners @ normal).max() > enough:
            point, bound = farthest(normal)
            corners = _cut(corners, normal, bound)
            if point @ normal > start @ normal + least:
                waiting += [(start, point), (point, end)]
    # Several tangents through one corner of the set leave it more than once.
    apart = np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1) > 1e-6 * least
    return corners[apart] if apart.any() else corners[:1]


def _cut(corners: Floats, normal: Floats, bound: float) -> Floats:
    """The part of a convex polygon whose product with a normal is at most a bound."""
    excess, kept = corners @ normal - bound, []
    for k, corner in enumerate(corners):
        if excess[k - 1] * excess[k] < 0:
            kept.append(corner + (corners[k - 1] - corner) * excess[k] / (excess[k] - excess[k - 1]))
        if excess[k] <= 0:
            kept.append(corner)
    return np.array(kept) if kept else corners
