"""Each coefficient's bound alone against its bound while the others float."""

import numpy as np

from ..support.sheet import Formula
from ..unitarity.results.extents import Extents
from .chart import COLOURS, Axis, Bars, Chart, Dots, energy_title, row_axis, with_unit, words


def extents_chart(result: Extents) -> Chart:
    """Bars from zero to the largest size or, where the sign matters, over the allowed interval."""
    items = list(result.values())
    symmetric = items[0].symmetric
    name = Formula("largest |C|", r"|C|_{\max}") if symmetric else Formula("allowed values", r"\text{allowed values}")
    dimensions = frozenset().union(*(each.unknown.dimensions for each in items))
    label = with_unit(name, min(dimensions), result.unit)
    if len(dimensions) > 1:
        label = Formula(f"{name.text} [{result.unit}^(4-d)]", rf"{name.latex}\ [\mathrm{{{result.unit}}}^{{4-d}}]")
    if symmetric:
        ends = np.array([[(0, each.alone), (0, each.floating)] for each in items])
        finite = [each for each in ends[..., 1].flat if each < np.inf] or [1.0]
        log = max(finite) > 20 * min(finite)
        across = Axis(label, min(finite) / 3, max(finite) * 3, True) if log else Axis(label, 0, 1.25 * max(finite))
    else:
        ends = np.array([[each.interval_alone or (np.nan, np.nan), each.interval] for each in items])
        shown = np.append(ends[np.isfinite(ends)], 0)
        margin = 0.12 * np.ptp(shown) or 1.0
        across = Axis(label, shown.min() - margin, shown.max() + margin)
    up = row_axis(each.unknown.label for each in items)
    chart = Chart(energy_title(result.sqrt_s, result.states, positivity=result.positivity), across, up)
    for k, (shift, text, colour) in enumerate(
        [(-0.19, "alone", COLOURS[0]), (0.19, "the others floating", COLOURS[2])]
    ):
        rows = np.flatnonzero(~np.isnan(ends[:, k, 1]))  # a coefficient that exchanges does not float
        starts = None if symmetric else ends[rows, k, 0]
        if len(rows):
            chart.bars.append(Bars(rows + shift, ends[rows, k, 1], words(text), colour, 0.36, starts=starts))
        if len(points := rows[ends[rows, k, 0] == ends[rows, k, 1]]):  # where one value is allowed, there is no bar
            chart.dots.append(Dots(ends[points, k, 0], points + shift, None, colour))
    return chart
