"""The allowed region of two coefficients: with the others at zero, or floating."""

from typing import Any

import numpy as np

from ..coefficients.models.model import Unknown
from ..coefficients.units import Energy, one_energy
from ..support.errors import InputError
from ..support.sheet import Formula
from ..unitarity.results.edges import Edge
from ..unitarity.results.projection import Projection
from ..unitarity.results.region import Region
from .chart import (
    COLOURS,
    DASHES,
    POSITIVITY,
    Axis,
    Chart,
    Dots,
    Line,
    Note,
    Shade,
    coefficient_label,
    energy_title,
    spin_colour,
    wave_label,
    with_unit,
    words,
)

_FAR = 1e3  # where a flat direction is cut off, in units of the one-coefficient bounds
_WIDEST = 8


def region_chart(region: Region, *, sqrt_s_frame: Energy | None = None) -> Chart:
    """The axes are those that fit the region at `sqrt_s_frame`."""
    energy, centre = region.sqrt_s or 1.0, region.outline.centre
    frame = energy if sqrt_s_frame is None else one_energy(sqrt_s_frame) or energy
    if not 1e-6 <= frame <= 1e6:
        raise InputError("The energy of the frame must be from 1e-6 to 1e6 TeV.")
    typical = np.median(region.outline.distances)
    points = region.outline.cut_off(_FAR * typical)
    widest = _WIDEST * typical * abs(region.outline.rays).max(axis=0)
    low, high = np.clip([points.min(axis=0), points.max(axis=0)], centre - widest, centre + widest)
    zoom = (frame / energy) ** np.array([4.0 - (each.dimension or 4) for each in region.unknowns])
    closed = _closed(points)
    title = energy_title(None if region.dimensions == {4} else energy, region.states)
    chart = _plane(title, region, (low + high) / 2, 0.6 * (high - low) * zoom, closed)
    if region.corners is not None:
        closed = _cut_by_positivity(chart, points, region.corners)
    for k, edge in enumerate(region.edges):
        own = np.append(region.edge_of == k, region.edge_of[0] == k)
        x, y = np.where((own | np.roll(own, 1))[:, None], closed, np.nan).T
        source = wave_label(edge.J, edge.incoming) if isinstance(edge, Edge) else edge.source
        label = Formula(f"{edge.inequality.text}\n{source.text}", f"{edge.inequality.latex}\n{source.latex}")
        dashes = DASHES[sum(edge.J == other.J for other in region.edges[:k]) % len(DASHES)]
        chart.lines.append(Line(x, y, label, POSITIVITY if edge.J is None else spin_colour(edge.J), 1.6, dashes))
    return chart


def projection_chart(shadow: Projection) -> Chart:
    outline = shadow.boundary if shadow.by_unitarity is None else shadow.by_unitarity
    alone = _closed(shadow.alone)
    shown = np.vstack([outline, np.quantile(alone, [0.1, 0.9], axis=0)]) if len(alone) else outline
    middle, size = (shown.max(axis=0) + shown.min(axis=0)) / 2, np.ptp(shown, axis=0)
    half = (1.25 if len(shadow.flat) else 0.6) * np.where(size > 1e-5 * size.max(), size, size.max() or 1)

    def swept(corners: Any) -> Any:
        """Along the flat directions, to beyond the axes."""
        if len(shadow.flat) == 2:
            return middle + 3 * half * np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
        if len(shadow.flat):
            along = shadow.flat[0] * 10 / abs(shadow.flat[0] / half).max()
            return np.array([corners[0] + along, corners[1] + along, corners[1] - along, corners[0] - along])
        return corners

    closed = _closed(swept(outline))
    chart = _plane(energy_title(shadow.sqrt_s, shadow.states), shadow, middle, half, closed)
    if shadow.by_unitarity is not None:
        closed = _cut_by_positivity(chart, swept(outline), swept(shadow.boundary))
    chart.lines.append(Line(closed[:, 0], closed[:, 1], words("the others floating"), COLOURS[2], 1.6))
    if len(alone):
        chart.lines.append(Line(alone[:, 0], alone[:, 1], words("the others at zero"), COLOURS[0], 1.1, DASHES[1]))
    if len(shadow.flat) == 2:
        chart.notes[:] = [Note(0.97, 0.93, "with the others floating, all is allowed")]
    return chart


def _cut_by_positivity(chart: Chart, outer: Any, inner: Any) -> Any:
    """Shade what lies between the outline from unitarity and the one from both conditions, which it gives closed."""
    outer, inner = _closed(outer), _closed(inner)
    shade = np.vstack([outer, inner[::-1] if _turn(inner) == _turn(outer) else inner])
    chart.shades.append(Shade(shade[:, 0], shade[:, 1], words("excluded by positivity")))
    chart.notes[:] = [each._replace(x=max(each.x, 0.42), text="excluded by unitarity") for each in chart.notes]
    if (np.ptp(inner, axis=0) <= 1e-4 * np.ptp(outer, axis=0)).all():
        chart.dots.append(Dots(inner[:1, 0], inner[:1, 1], words("the only allowed point"), POSITIVITY, 5))
    return inner


def _closed(corners: Any) -> Any:
    return np.vstack([corners, corners[:1]])


def _turn(closed: Any) -> float:
    """1 for an outline that runs against the clock, and -1 for one that runs with it."""
    return float(np.sign((closed[:-1, 0] * closed[1:, 1] - closed[1:, 0] * closed[:-1, 1]).sum()))


def unknown_label(unknown: Unknown, unit: str) -> Formula:
    """A symbol that stands on terms of several dimensions has no unit."""
    name = unknown.label if unknown.term is None else coefficient_label(unknown.term)
    return with_unit(name, unknown.dimension or 4, unit)


def _plane(title: Formula, source: Region | Projection, middle: Any, half: Any, closed: Any) -> Chart:
    """Axes that reach `half` to each side of the `middle`, shaded outside a closed outline."""
    across, up = (
        Axis(unknown_label(unknown, source.unit), low, high)
        for unknown, low, high in zip(source.unknowns, middle - half, middle + half, strict=True)
    )
    closed = closed - middle
    # The frame runs against the outline, which leaves a hole.
    far = 2 * np.maximum(abs(closed).max(axis=0), 50 * half)
    frame = far * np.array([[-1, -1], [-1, 1], [1, 1], [1, -1], [-1, -1]])[:: -1 if _turn(closed) < 0 else 1]
    shade = middle + np.vstack([closed, frame])
    corner = 0.97 if (closed / half).sum(axis=1).max() < (closed / half @ [-1, 1]).max() + 1e-6 else 0.2
    return Chart(title, across, up, shades=[Shade(shade[:, 0], shade[:, 1])], notes=[Note(corner, 0.93, "excluded")])
