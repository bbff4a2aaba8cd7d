"""How far one unknown can go in an allowed set: the interval of a real one, and the largest size of a complex one."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ...coefficients.measured import Interval
from ...support.linear import Floats
from .allowed_set import GAP, AllowedSet

_ZERO = 2e-6  # of an interval, or of the set's unit if that is less: what a solver cannot tell from zero
_ROUND_OFF = 1e-14  # in units of the set: what is left where the equations of a cone make a coordinate zero
_TINY = 1e-30  # in units of the set: what a search along a line cannot tell from zero
_NARROW = 1e-2  # in units of the set: an interval of which a solver gives too few digits
_STEP = np.pi / 16  # of the scan over a phase


def interval(allowed: AllowedSet, coordinate: int) -> Interval:
    if len(allowed.flat_directions([coordinate])):
        return Interval(-np.inf, np.inf)
    axis = np.eye(1, len(allowed.units), coordinate)[0]
    if allowed.cone:
        return _in_cone(allowed, axis, coordinate)
    high = float(allowed.farthest(axis).point[coordinate])
    return Interval(-high if allowed.symmetric else float(allowed.farthest(-axis).point[coordinate]), high)


def _in_cone(allowed: AllowedSet, axis: Floats, coordinate: int) -> Interval:
    """Positivity puts many ends at zero, which a solver only comes near. Small fixed numbers put others close to it."""
    unit, directions = allowed.units[coordinate], (-axis, axis)
    points = [allowed.farthest(each).point for each in directions]
    if allowed.is_exact:
        least = _TINY * unit
    else:
        if all(abs(each[coordinate]) < _NARROW * unit for each in points):
            points = [allowed.pushed(point, each) for point, each in zip(points, directions, strict=True)]
        least = max(_ZERO * min(unit, max(abs(each[coordinate]) for each in points)), _ROUND_OFF * unit)
    return Interval(*(float(each[coordinate]) if abs(each[coordinate]) > least else 0.0 for each in points))


def unresolved(allowed: AllowedSet, coordinate: int, ends: Interval) -> float:
    """The error of an interval so narrow that the solver's errors in the other coordinates show. Otherwise zero."""
    error = float(GAP * allowed.units[coordinate])
    return error if len(allowed.units) > 1 and 0 < abs(ends.far) < 100 * error else 0.0


def farthest_from_zero(allowed: AllowedSet, own: list[int]) -> tuple[float, Floats | None]:
    """The largest size of the unknown whose real part, and any imaginary part, these are, and a point that has it.

    With no such point, the size is infinite along a flat direction, and NaN in an empty set.
    """
    if allowed.centre is None:
        return np.nan, None
    if len(allowed.flat_directions(own)):
        return np.inf, None
    # If the unknown is all there is, a ray finds the boundary exactly, and with no solver.
    by_rays = len(own) == len(allowed.units) and not allowed.cone

    @cache
    def reach(phase: float) -> Floats:
        direction = np.zeros(len(allowed.units))
        direction[own] = np.round([np.cos(phase), np.sin(phase)], 15)[: len(own)]
        return allowed.on_ray(direction) if by_rays else allowed.farthest(direction).point

    def size(phase: float) -> float:
        return float(np.linalg.norm(reach(phase)[own]))

    def along(phase: float) -> float:
        return float(reach(phase)[own] @ [np.cos(phase), np.sin(phase)])

    if len(own) == 1:
        best = 0.0 if allowed.symmetric else max(0.0, np.pi, key=size)
    elif all(abs(along(phase) - along(0)) <= 1e-7 * along(0) for phase in (1.0, 2.3, 4.0)[: 3 - allowed.symmetric]):
        best = 0.0  # a rotation of the fields takes up the phase, as it mostly does
    else:
        best = _best_phase(size, np.pi if allowed.symmetric else 2 * np.pi)
    return size(best), reach(best)


def _best_phase(size: Callable[[float], float], period: float) -> float:
    """From a scan, whose three highest peaks are refined."""
    from scipy.optimize import minimize_scalar  # it takes long to load

    phases = np.arange(0, period - _STEP / 2, _STEP)
    sizes = np.array([size(each) for each in phases])
    is_peak = (sizes >= np.roll(sizes, 1)) & (sizes >= np.roll(sizes, -1)) & (sizes >= 0.95 * sizes.max())
    peaks = sorted(phases[is_peak], key=size)[-3:]
    refined = [minimize_scalar(lambda x: -size(x), bounds=(each - _STEP, each + _STEP)).x for each in peaks]
    return max(*peaks, *refined, key=size)
