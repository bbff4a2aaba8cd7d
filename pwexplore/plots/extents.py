"""Each coefficient's bound alone against its bound while the others float."""

import numpy as np

from ..coefficients.labels import short_latex
from ..support.sheet import Formula
from ..unitarity.results.extents import Extents
from .chart import COLOURS, Axis, Bars, Chart, energy_title, with_unit, words


def extents_chart(result: Extents) -> Chart:
    items = list(result.values())
    alone, floating = np.array([[each.alone, each.floating] for each in items]).T
    finite = [each for each in (*alone, *floating) if each < np.inf] or [1.0]
    dimensions = {each.term.dimension for each in items}
    label = with_unit(Formula("largest |C|", r"|C|_{\max}"), min(dimensions), result.unit)
    if len(dimensions) > 1:
        label = Formula(f"largest |C| [{result.unit}^(4-d)]", rf"|C|_{{\max}}\ [\mathrm{{{result.unit}}}^{{4-d}}]")
    log = max(finite) > 20 * min(finite)
    across = Axis(label, min(finite) / 3, max(finite) * 3, True) if log else Axis(label, 0, 1.25 * max(finite))
    names = tuple(Formula(each.term.label, short_latex(each.term)) for each in items)
    chart = Chart(
        energy_title(result.sqrt_s, result.states), across, Axis(words(""), len(items) - 0.4, -0.6, names=names)
    )
    rows = np.arange(len(items))
    chart.bars.append(Bars(rows - 0.19, alone, words("alone"), COLOURS[0], 0.36))
    chart.bars.append(Bars(rows + 0.19, floating, words("the others floating"), COLOURS[2], 0.36))
    return chart
