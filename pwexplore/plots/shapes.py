"""The shapes of waves over phase space, as numbers to draw."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..kernel.phase_space import kinematics
from ..kernel.spinors.process import read_pair
from ..kernel.waves.subspace import Subspace
from ..support.errors import InputError
from ..support.sheet import Formula
from .chart import Axis, Chart, Line, spin_colour, words

MOST_WAVES = 6


def chosen_waves(space: Subspace, waves: Sequence[int] | None) -> list[int]:
    chosen = list(range(min(len(space), MOST_WAVES)) if waves is None else waves)
    if not 0 < len(chosen) <= MOST_WAVES or not set(chosen) <= set(range(len(space))):
        raise InputError(f"Choose 1 to {MOST_WAVES} waves, by their positions from 0 to {len(space) - 1}.")
    return chosen


def angular_chart(space: Subspace) -> Chart:
    """Two final particles have one wave for each J, so there are no overlaps to show."""
    pair = read_pair(space.incoming, 4)
    legs = f"{pair[0]}{min({1, 2, 3, 4} - set(pair))}"
    cosines = np.linspace(-1, 1, 121)
    values = kinematics.angular_distribution(space.amplitudes[0], pair, cosines)
    line = Line(cosines, values / values.max(), Formula(f"J = {space.J}", f"J = {space.J}"), spin_colour(space.J), 1.6)
    across = Axis(Formula(f"cos θ{legs}", rf"\cos\theta_{{{legs}}}"), -1, 1)
    return Chart(words(""), across, Axis(Formula("|B|² / its peak", r"|B|^2 / |B|^2_{\max}"), 0, 1.05), [line])


def dalitz_labels(space: Subspace) -> tuple[Formula, Formula]:
    i, j, k = (label for label in range(1, 6) if label not in read_pair(space.incoming, 5))
    return Formula(f"s{i}{j}/s", f"s_{{{i}{j}}}/s"), Formula(f"s{j}{k}/s", f"s_{{{j}{k}}}/s")


def dalitz_values(space: Subspace, wave: int, cells: int = 48) -> Any:
    """|B|² over its peak on a square grid, from the bottom row up. Cells past the edge take the value on it."""
    x, y = np.meshgrid(*[(np.arange(cells) + 0.5) / cells] * 2)
    inside = np.maximum(x + y, 1)
    pair = read_pair(space.incoming, 5)
    values = kinematics.dalitz(space.amplitudes[wave], pair, float(space.J), x / inside, y / inside)
    return values / values.max()
