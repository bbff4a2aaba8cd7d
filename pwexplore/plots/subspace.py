"""The overlaps of the waves of one J, and their shapes over phase space."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from ..kernel.waves.subspace import Subspace
from .chart import GREY, INK, spin_colour
from .matplotlib_drawing import COLUMN, Picture, draw, paper_style
from .shapes import angular_chart, chosen_waves, dalitz_labels, dalitz_values


def plot_subspace(space: Subspace, waves: Sequence[int] | None, ax: Axes | None) -> Figure:
    """A heat map of overlaps, with Dalitz plots for three final particles; for two, the angular distribution.

    Given axes take the heat map alone.
    """
    chosen = chosen_waves(space, waves)
    if space.particles == 4:
        return draw(angular_chart(space), ax)
    if ax is not None:
        _overlaps(ax, space)
        return ax.figure  # type: ignore[return-value]
    rows = -(-len(chosen) // 3) if space.particles == 5 else 0
    with paper_style():
        figure = Picture(figsize=(COLUMN, 2.2 + 1.25 * rows), layout="constrained")
        panels = figure.subplots(2 if rows else 1, squeeze=False, height_ratios=[1.6, rows] if rows else None)[:, 0]
        _overlaps(panels[0], space)
        if rows:
            _dalitz(panels[1], space, chosen)
    return figure


def _fading(colour: str) -> LinearSegmentedColormap:
    return LinearSegmentedColormap.from_list("fading", [to_rgba(colour, 0), to_rgba(colour, 1)])


def _overlaps(axes: Axes, space: Subspace) -> None:
    size, values, colour = len(space), space.overlaps, spin_colour(space.J)
    picture = np.where(values[..., None] < 0, _fading(GREY)(-0.9 * values), _fading(colour)(0.75 * values))
    axes.imshow(picture, interpolation="none")
    places = range(size) if size <= 8 else (0, size - 1)
    names = [f"$B_{{{k + 1}}}$" for k in places]
    axes.set(xticks=places, xticklabels=names, yticks=places, yticklabels=names)
    axes.tick_params(length=0)
    if size <= 4:
        for (i, j), value in np.ndenumerate(values):
            axes.text(j, i, f"${round(value, 2) + 0:g}$", ha="center", va="center", fontsize="small")
    axes.set_title(f"Overlaps at $J = {space.J}$ (grey: negative)", fontsize="small")


def _dalitz(axes: Axes, space: Subspace, chosen: list[int]) -> None:
    axes.set_axis_off()
    across, up = (f"${each.latex}$" for each in dalitz_labels(space))
    for place, wave in enumerate(chosen):
        left, low = 1.35 * (place % 3), -1.35 * (place // 3)
        outline = Polygon([(left, low), (left + 1, low), (left, low + 1)], fill=False, edgecolor=INK, linewidth=0.6)
        axes.add_patch(outline)
        extent = (left, left + 1, low, low + 1)
        shades = _fading(spin_colour(space.J))
        image = axes.imshow(dalitz_values(space, wave), shades, vmin=0, vmax=1, origin="lower", extent=extent)
        image.set_clip_path(outline)
        axes.text(left + 0.55, low + 0.6, f"$|B_{{{wave + 1}}}|^2$", fontsize="small")
        axes.text(left + 0.5, low - 0.04, across, ha="center", va="top", fontsize="x-small")
        axes.text(left - 0.03, low + 0.5, up, ha="right", va="center", rotation=90, fontsize="x-small")
    axes.set(xlim=(-0.25, 3.75), ylim=(-0.25 - 1.35 * ((len(chosen) - 1) // 3), 1.02), aspect="equal")
    axes.set_title("Dalitz plots, averaged over orientation, from zero to each peak", fontsize="small")
