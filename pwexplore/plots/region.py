"""The allowed region of two coefficients."""

import numpy as np
from matplotlib.figure import Figure

from ..unitarity.region import Region
from .style import (
    DASHES,
    INK,
    Picture,
    coefficient_unit,
    framed,
    note,
    round_ticks,
    side_legend,
    spin_colour,
    tick_label,
    wave_label,
)

_FAR = 1e4  # where a flat direction is cut off, in units of the one-coefficient bounds
_WIDEST = 8


def plot_region(region: Region, *, sqrt_s_frame: float | None = None) -> Figure:
    """The region and the wave on each edge. The axes are those that fit the region at `sqrt_s_frame`."""
    figure = Picture(figsize=(9.2, 4.5))
    labels = (f"{term.label[:36]}{coefficient_unit(term.dimension)}" for term in region.terms)
    axes = framed(figure, (0.095, 0.13, 0.6, 0.8), *labels)
    intercepts = np.array(region.intercepts)
    points = np.nan_to_num(region.boundary / intercepts, posinf=np.inf, neginf=-np.inf)
    flat = ~np.isfinite(points).all(axis=1)
    angles = np.linspace(0, 2 * np.pi, len(points), endpoint=False)
    points[flat] = _FAR * np.stack([np.cos(angles), np.sin(angles)], axis=1)[flat]

    zoom = ((sqrt_s_frame or region.sqrt_s) / region.sqrt_s) ** np.array(
        [4.0 - each.dimension for each in region.terms]
    )
    width, height = 1.15 * np.minimum(abs(points).max(axis=0), _WIDEST) * intercepts * zoom
    axes.set(xlim=(-width, width), ylim=(-height, height))
    points = points * intercepts
    outside = [(-width, -height), (-width, height), (width, height), (width, -height), (-width, -height)]
    shade = np.vstack([points, points[:1], np.array(outside) * 10 * _FAR / zoom.min()])
    axes.fill(*shade.T, color=INK, alpha=0.08, linewidth=0)
    for line in (axes.axhline, axes.axvline):
        line(0, color=INK, linewidth=0.5, alpha=0.25)
    closed = np.vstack([points, points[:1]])
    for k, edge in enumerate(region.edges):
        own = np.append(region.edge_of == k, region.edge_of[0] == k)
        axes.plot(
            *np.where((own | np.roll(own, 1))[:, None], closed, np.nan).T,
            color=spin_colour(edge.J),
            linewidth=2.2,
            linestyle=DASHES[sum(edge.J == other.J for other in region.edges[:k]) % len(DASHES)],
            label=wave_label(edge.J, edge.incoming),
        )
    note(axes, 0, 1.02, f"√s = {region.sqrt_s:.3g} TeV; the shaded side is excluded", transform=axes.transAxes)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(round_ticks())
        axis.set_major_formatter(tick_label)
    side_legend(axes, "the wave that sets each edge")
    return figure
