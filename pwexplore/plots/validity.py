"""For each measured limit, the range of energies in which it obeys unitarity."""

import numpy as np

from ..support.sheet import Formula
from ..unitarity.validity.sheet import criterion_label, key_cell, limit_cell
from ..unitarity.validity.table import Validity
from .chart import COLOURS, Axis, Bars, Chart, energy_title, words

_COLOURS = (COLOURS[0], COLOURS[3], COLOURS[1])


def validity_chart(result: Validity, log: bool | None = None) -> Chart:
    energies = np.array([[each.sqrt_s for each in row.criteria] for row in result.values()])
    finite = energies[(energies > 0) & (energies < np.inf)].tolist() or [1.0]
    label = Formula("√s [TeV] up to which the limit is unitary", r"\text{unitary up to}\ \sqrt{s}\ [\mathrm{TeV}]")
    if max(finite) > 20 * min(finite) if log is None else log:
        across = Axis(label, min(finite) / 3, max(finite) * 2, True)
    else:
        across = Axis(label, 0, 1.1 * max(finite))

    names = []
    for key, row in result.items():
        name, limit = key_cell(key, row), limit_cell(row)
        names.append(Formula(f"{name.text} {limit.text}", rf"{name.latex} \in {limit.latex}"))
    up = Axis(words(""), len(names) - 0.4, -0.6, names=tuple(names))
    chart = Chart(energy_title(None, result.states), across, up)
    height = 0.76 / len(result.levels)
    for k, level in enumerate(result.levels):
        places = np.arange(len(names)) + height * (k + 0.5) - 0.38
        criterion = criterion_label(level)
        legend = Formula(criterion.text.replace("<=", "≤"), criterion.latex)
        chart.bars.append(Bars(places, energies[:, k], legend, _COLOURS[k], 0.95 * height, "at every energy"))
    return chart
