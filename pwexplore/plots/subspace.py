"""The overlaps of the waves of one J, and their shapes over phase space."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from ..kernel.phase_space import kinematics
from ..kernel.spinors.process import read_pair
from ..kernel.waves.subspace import Subspace
from ..support.errors import InputError
from ..support.printing import SUBSCRIPTS
from .style import INK, Picture, framed, note, spin_colour

MOST_WAVES = 6
_GRID = 48
_NEGATIVE = "#8a8f98"


def plot_subspace(space: Subspace, *, waves: Sequence[int] | None = None) -> Figure:
    """A heat map of overlaps, with Dalitz plots for three final particles; for two, the angular distribution.

    `waves` lists the positions of up to six waves to draw.
    """
    chosen = list(range(min(len(space), MOST_WAVES)) if waves is None else waves)
    if not 0 < len(chosen) <= MOST_WAVES or not set(chosen) <= set(range(len(space))):
        raise InputError(f"Choose 1 to {MOST_WAVES} waves, by their positions from 0 to {len(space) - 1}.")
    figure = Picture(figsize=({4: 6.0, 5: 9.2}.get(space.particles, 3.6), 2.7))
    if space.particles == 4:
        _angular(figure, space)
    else:
        _overlaps(figure, space)
    if space.particles == 5:
        _dalitz(figure, space, chosen)
    return figure


def _name(letter: str, *labels: int) -> str:
    return letter + "".join(map(str, labels)).translate(SUBSCRIPTS)


def _fading(colour: str) -> LinearSegmentedColormap:
    """A colour that fades to nothing, so that it suits a light page and a dark one."""
    return LinearSegmentedColormap.from_list("fading", [to_rgba(colour, 0), to_rgba(colour, 1)])


def _overlaps(figure: Figure, space: Subspace) -> None:
    width, size, colour = figure.get_figwidth(), len(space), spin_colour(space.J)
    axes = figure.add_axes((0.45 / width, 0.12, 2.0 / width, 0.74))
    axes.set_axis_off()
    values = space.overlaps
    picture = np.where(values[..., None] < 0, _fading(_NEGATIVE)(-0.9 * values), _fading(colour)(0.75 * values))
    axes.imshow(picture, interpolation="none", aspect="auto")
    for k in range(size) if size <= 8 else (0, size - 1):
        note(axes, -0.5 - 0.03 * size, k, _name("B", k + 1), ha="right", va="center")
        note(axes, k, size - 0.5 + 0.03 * size, _name("B", k + 1), ha="center", va="top")
    if size <= 4:
        for (i, j), value in np.ndenumerate(values):
            note(axes, j, i, f"{round(value, 2) + 0:g}".replace("-", "−"), ha="center", va="center")
    note(axes, 0, 1.06, f"Overlaps at J = {space.J} (grey: negative)", transform=axes.transAxes)


def _angular(figure: Figure, space: Subspace) -> None:
    """Two final particles have one wave for each J, so there are no overlaps to show."""
    pair = read_pair(space.incoming, 4)
    first_final = min({1, 2, 3, 4} - set(pair))
    axes = framed(
        figure, (0.15, 0.22, 0.82, 0.72), f"cos θ between particles {pair[0]} and {first_final}", "|B|² / its peak"
    )
    cosines = np.linspace(-1, 1, 201)
    values = kinematics.angular_distribution(space.amplitudes[0], pair, cosines)
    axes.plot(cosines, values / values.max(), color=spin_colour(space.J), linewidth=2, clip_on=False)
    axes.set(xlim=(-1, 1), ylim=(0, None), xticks=[-1, 0, 1])
    axes.locator_params(axis="y", nbins=4)


def _dalitz(figure: Figure, space: Subspace, chosen: list[int]) -> None:
    pair, colour = read_pair(space.incoming, 5), spin_colour(space.J)
    i, j, k = (label for label in range(1, 6) if label not in pair)
    axes = figure.add_axes((0.33, 0.0, 0.67, 0.9))
    axes.set_axis_off()
    x, y = np.meshgrid(*[(np.arange(_GRID) + 0.5) / _GRID] * 2)
    inside = np.maximum(x + y, 1)  # cells across the edge take the value on it
    shades = _fading(colour)
    for place, wave in enumerate(chosen):
        values = kinematics.dalitz(space.amplitudes[wave], pair, float(space.J), x / inside, y / inside)
        left = 1.3 * place
        outline = Polygon([(left, 0), (left + 1, 0), (left, 1)], fill=False, edgecolor=INK, linewidth=0.7)
        axes.add_patch(outline)
        image = axes.imshow(
            values / values.max(),
            shades,
            vmin=0,
            vmax=1,
            origin="lower",
            extent=(left, left + 1, 0, 1),
            interpolation="none",
        )
        image.set_clip_path(outline)
        note(axes, left + 0.62, 0.62, f"|{_name('B', wave + 1)}|²", fontsize=10)
        note(axes, left + 0.5, -0.05, _name("s", i, j) + "/s", ha="center", va="top")
        note(axes, left - 0.04, 0.5, _name("s", j, k) + "/s", ha="right", va="center", rotation=90)
    axes.set(xlim=(-0.25, 1.3 * max(len(chosen), 3) - 0.2), ylim=(-0.22, 1.05), aspect="equal", anchor="W")
    figure.text(
        0.355, 0.905, "Dalitz plots, averaged over orientation, from zero to each wave's peak", color=INK, fontsize=9
    )
