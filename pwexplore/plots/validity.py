"""For each measured limit, the range of energies in which it obeys unitarity."""

import numpy as np

from ..support.sheet import Formula, interval_formula
from ..unitarity.validity.sheet import criterion_label, key_cell, limit_cell, unit_cell
from ..unitarity.validity.table import Validity
from .chart import COLOURS, Axis, Bars, Chart, energy_title, row_axis

_COLOURS = (COLOURS[0], COLOURS[3], COLOURS[1])


def validity_chart(result: Validity, log: bool | None = None) -> Chart:
    energies = np.array([[each.sqrt_s for each in row.criteria] for row in result.values()])
    finite = energies[(energies > 0) & (energies < np.inf)].tolist() or [1.0]
    label = Formula("unitary up to √s [TeV]", r"\text{unitary up to}\ \sqrt{s}\ [\mathrm{TeV}]")
    if max(finite) > 20 * min(finite) if log is None else log:
        across = Axis(label, min(finite) / 3, max(finite) * 2, True)
    else:
        across = Axis(label, 0, 1.1 * max(finite))

    units = {unit_cell(row) for row in result.values()}
    names = []
    for key, row in result.items():
        name, limit = key_cell(key, row), interval_formula(*row.limit) if len(units) == 1 else limit_cell(row)
        names.append(Formula(f"{name.text} {limit.text}", rf"{name.latex} \in {limit.latex}"))
    chart = Chart(_title(units, result.states), across, row_axis(names))
    height = 0.76 / len(result.levels)
    for k, level in enumerate(result.levels):
        places = np.arange(len(names)) + height * (k + 0.5) - 0.38
        criterion = criterion_label(level)
        legend = Formula(criterion.text.replace("<=", "≤"), criterion.latex)
        chart.bars.append(Bars(places, energies[:, k], legend, _COLOURS[k], 0.95 * height, "at every energy"))
    return chart


def _title(units: set[Formula], states: str) -> Formula:
    """It holds the unit, where all limits have the same."""
    scope, unit = energy_title(None, states), next(iter(units))
    if len(units) > 1 or not unit.text:
        return scope
    texts, formulas = [f"limits in {unit.text}", scope.text], [rf"\text{{limits in}}\ {unit.latex}", scope.latex]
    return Formula(", ".join(filter(None, texts)), r",\ ".join(filter(None, formulas)))
