"""The first energy at which the strength reaches 1, for many points at once.

With T(E) = Σ_p E^p T_p the largest singular value σ need not rise steadily, so a root finder could step over the
first crossing. But between two energies T is its chord plus a bend of known size, and σ is convex in T. So at the
fraction t of a step h that ends at the energy b,

    σ <= (1 - t) σ(start) + t σ(end) + t (1 - t) h² Σ_p |T_p| p (p - 1) b^(p-2) / 2

and each point moves on only as far as that stays below 1.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support.linear import Floats
from .family import Family

_CLOSE = 1e-11  # to 1, for a σ that counts as reaching it


def first_energies(family: Family, points: Floats) -> Floats:
    """In TeV, for each row of parameters. It is 0 if the bound is broken at every energy, and infinite if at none."""
    return family.in_chunks(partial(_first_energies, family), points)


def _first_energies(family: Family, columns: Floats) -> Floats:
    parts = {power: each(columns) for power, each in family.by_power.items()}
    norms = {power: np.sqrt(family.block_strengths(each)) for power, each in parts.items()}
    # Where the first of the powers would reach 1 on its own. If it is the only one, that is the answer.
    result = np.full(columns.shape[1], np.inf)
    with np.errstate(divide="ignore"):
        for power, each in norms.items():
            largest = each.max(axis=0)
            result = np.minimum(result, largest ** (-1 / power) if power else np.where(largest > 1, 0, np.inf))
    mixed = sum((each > 0).astype(int) for each in norms.values())
    hard = np.flatnonzero(np.any(np.greater(mixed, 1), axis=0) & (result > 0) & (result < np.inf))
    if len(hard):
        parts, norms = ({power: each[:, hard] for power, each in found.items()} for found in (parts, norms))
        result[hard] = _march(family, parts, norms, result[hard])
    return result


def _march(family: Family, parts: dict[int, NDArray[Any]], norms: dict[int, Floats], step: Floats) -> Floats:
    """`parts` has the elements of each T_p, and `norms` its σ in each block. The points lie along the last axis."""

    def sigma(energy: Floats, points: NDArray[np.intp]) -> Floats:
        elements: Any = sum(each[:, points] * energy**power for power, each in parts.items())
        return np.sqrt(family.block_strengths(elements))

    result, left = np.zeros(len(step)), np.arange(len(step))
    at_start = sigma(result, left)
    going = at_start.max(axis=0) < 1 - _CLOSE
    left, step, at_start = left[going], step[going], at_start[:, going]
    while len(left):
        start = result[left]
        end = start + step
        at_end = sigma(end, left)
        bend = step**2 * sum(x[:, left] * p * (p - 1) / 2 * end ** (p - 2) for p, x in norms.items() if p > 1)
        # The first t at which σ(start) + slope t - bend t² is 1, if there is one.
        room, slope = 1 - at_start, at_end - at_start + bend
        with np.errstate(divide="ignore", invalid="ignore"):
            roots = 2 * room / (slope + np.sqrt(slope**2 - 4 * bend * room))
        share = np.where((slope > 0) & (roots < 1), roots, 1).min(axis=0)
        moved = share * step
        result[left] = start + moved
        short = np.flatnonzero(share < 1)
        if len(short):
            at_end[:, short] = sigma(result[left[short]], left[short])
        # The next step ends where the secant through the last two values reaches 1.
        rise = at_end - at_start
        with np.errstate(divide="ignore", invalid="ignore"):
            step = moved * np.where(rise > 0, (1 - at_end) / rise, 4).min(axis=0, initial=4)
        going = (at_end.max(axis=0) < 1 - _CLOSE) & (step > _CLOSE * result[left])
        left, step, at_start = left[going], step[going], at_end[:, going]
    return result
