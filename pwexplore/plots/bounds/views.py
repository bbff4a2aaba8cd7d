"""The bound against the energy: on Λ, on the coefficient, or as the strength itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...coefficients.limit_unit import limit_on
from ...coefficients.measured import Limit, read_interval
from ...coefficients.units import Energy, one_energy
from ...support.errors import InputError
from ...support.sheet import Formula
from ...unitarity.results.bound.bounds import Bounds, limiting_waves
from ...unitarity.results.bound.waves import Wave
from ..chart import COLOURS, DASHES, INK, Axis, Bars, Chart, Dots, Line, Note, Shade, row_axis, words
from .curves import NamedWave, curves, named_waves
from .limit import end_label, ends_of, limit_chart, reach_for, shade_signs
from .titles import size_label, title

COLLIDERS = {"LEP": 0.209, "Tevatron": 1.96, "LHC": 13.6, "100 TeV pp": 100.0}
VIEWS, AXES = ("scale", "coefficient", "strength"), ("s", "sqrt_s")
_CURVES, _BARS = len(DASHES), 8  # the most waves that are drawn
_X_LABELS = {
    "s": Formula("s [TeV²]", r"s\ [\mathrm{TeV}^2]"),
    "sqrt_s": Formula("√s [TeV]", r"\sqrt{s}\ [\mathrm{TeV}]"),
}


class _EnergyGrid(NamedTuple):
    energy: Any
    power: int  # of the energy along the x axis
    axis: Axis

    @property
    def x(self) -> Any:
        return self.energy**self.power


def bounds_chart(
    result: Bounds,
    *,
    view: str = "scale",
    x: str | None = None,
    log: bool = False,
    sqrt_s_max: Energy | None = None,
    limit: Limit | None = None,
    beside: Bounds | None = None,
    channel: Sequence[int | str] | None = None,
    positivity: bool = False,
) -> Chart:
    """The waves of the `channel` are named first, and drawn heavy. With a `limit`, the chart is about that."""
    interval = None if limit is None else read_interval(limit_on(result.lagrangian, limit))
    if positivity and interval is None:
        raise InputError("Positivity fixes signs, which only the figure of a measured limit shows. Give a limit too.")
    x = x or ("s" if interval is None else "sqrt_s")
    if sqrt_s_max is None:
        sqrt_s_max = (interval and reach_for(ends_of(result, interval))) or 15.0
    if view not in VIEWS or x not in AXES:
        raise InputError('The view is "scale", "coefficient" or "strength", and x is "s" or "sqrt_s".')
    if beside is not None and not isinstance(beside, Bounds):
        raise InputError("The bound to draw beside this one must be a result of pw.bounds.")
    reach = one_energy(sqrt_s_max)
    if not 1e-3 <= reach <= 1e6:
        raise InputError("The highest energy must be from 0.001 to 1e6 TeV.")
    if result.dimensions == (4,) and result.waves and view == "scale":
        chart = _couplings(result, channel)
        if interval and abs(interval.far) <= chart.x.high:
            chart.guides[end_label(result, interval, interval.far).text] = abs(interval.far)
        return chart
    named = named_waves(result, channel, _CURVES)
    power = 2 if x == "s" else 1
    energy = np.geomspace(reach / 100, reach, 60) if log else reach * np.linspace(0, 1, 61) ** (1 if x == "s" else 1.5)
    grid = _EnergyGrid(energy, power, Axis(_X_LABELS[x], energy[0] ** power, reach**power, bool(log)))
    if interval and result.waves:
        chart = limit_chart(result, interval, grid.axis, power, beside)
        if positivity:
            shade_signs(chart, result, interval)
        return replace(chart, title=title(result, "coefficient"))
    if view == "coefficient":
        chart = _coefficient(result, grid._replace(energy=energy[energy > 0]), beside, named)
    else:
        chart = (_scale if view == "scale" else _strength)(result, grid, beside, named)
    for name, value in COLLIDERS.items():
        if energy[0] <= value <= reach and (log or (value / reach) ** power > 0.06):
            chart.guides[name] = value**power
    return chart


def _shade(grid: _EnergyGrid, edge: Any, far: float) -> Shade:
    return Shade(np.append(grid.x, grid.x[[-1, 0]]), np.append(edge, [far, far]))


def _scale(result: Bounds, grid: _EnergyGrid, beside: Bounds | None, named: list[NamedWave]) -> Chart:
    def values(source: Any) -> Any:
        return grid.energy / source.sqrt_s_max if 0 < source.sqrt_s_max < np.inf else np.full(len(grid.x), np.nan)

    diagonal = Line(grid.x, grid.energy, Formula("Λ = √s", r"\Lambda = \sqrt{s}"), INK, 0.7, (2, 2))
    label, log = Formula("Λ [TeV]", r"\Lambda\ [\mathrm{TeV}]"), grid.axis.log
    if not 0 < result.sqrt_s_max < np.inf:
        verdict = "No Λ is excluded" if result.sqrt_s_max else "Every Λ is excluded"
        axis = Axis(label, grid.energy[0], grid.energy[-1], log)
        return Chart(title(result, "scale"), grid.axis, axis, [diagonal], notes=[Note(0.95, 0.1, verdict)])
    lines, strongest = curves(result, grid.x, beside, named, values), values(result)
    top = max(each.y[-1] for each in lines)
    low, high = (strongest[0] / 2, max(top * 3, min(grid.energy[-1], top * 100))) if log else (0, top * 1.3)
    chart = Chart(title(result, "scale"), grid.axis, Axis(label, low, high, log), [*lines, diagonal])
    chart.shades.append(_shade(grid, strongest, low))
    chart.notes.append(Note(0.76, 0.05, "excluded"))
    return chart


def _at(source: Wave | Bounds, energy: Any) -> Any:
    return source.strength_at(energy) if isinstance(source, Wave) else source.strength(energy)


def _strength(result: Bounds, grid: _EnergyGrid, beside: Bounds | None, named: list[NamedWave]) -> Chart:
    log = grid.axis.log
    lines = curves(result, grid.x, beside, named, lambda source: _at(source, grid.energy))
    top = max((each.y.max() for each in lines), default=1.0)
    low, high = (min(1e-3, top / 1e3), 30.0) if log else (0.0, 1.5)
    chart = Chart(title(result, "strength"), grid.axis, Axis(words("strength"), low, high, log), lines)
    chart.lines.append(Line(grid.x, np.ones(len(grid.x)), words("the unitarity limit"), INK, 0.7, (2, 2)))
    chart.shades.append(_shade(grid, np.ones(len(grid.x)), high))
    chart.notes.append(Note(0.76, 0.9, "excluded"))
    if grid.energy[0] < result.sqrt_s_max <= grid.energy[-1]:
        chart.dots.append(Dots([result.sqrt_s_max**grid.power], [1.0], None))
    return chart


def _coefficient(result: Bounds, grid: _EnergyGrid, beside: Bounds | None, named: list[NamedWave]) -> Chart:
    log = grid.axis.log
    if not result.waves:
        return Chart(title(result, "coefficient"), grid.axis, Axis(size_label(result), 0.1, 10, log))

    def values(source: Any) -> Any:
        return source.coefficient_max(grid.energy)

    lines, largest = curves(result, grid.x, beside, named, values), values(result)
    low, high = (largest.min() / 4, largest.max() * 4) if log else (0, 2.5 * np.median(largest))
    chart = Chart(title(result, "coefficient"), grid.axis, Axis(size_label(result), low, high, log), lines)
    chart.shades.append(_shade(grid, np.minimum(largest, high), high))
    chart.notes.append(Note(0.76, 0.9, "excluded"))
    return chart


def _couplings(result: Bounds, channel: Sequence[int | str] | None) -> Chart:
    """Dimension-4 couplings know no energy, so each wave has one limit."""
    waves = named_waves(replace(result, waves=limiting_waves(result)), channel, _BARS)
    limits = [each.wave.coefficient_max(1) for each in waves]
    across = Axis(size_label(result), 0, 1.1 * min(max(limits), 10 * min(limits)))
    chart = Chart(title(result, "coefficient"), across, row_axis(each.label for each in waves))
    chart.bars.append(Bars(range(len(waves)), limits, words("what each wave allows"), COLOURS[0], 0.6, "no limit"))
    return chart
