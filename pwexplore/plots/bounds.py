"""The bound against the energy: on Λ, on the coefficient, or as the strength itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..coefficients.labels import term_coefficient, term_latex
from ..coefficients.lagrangian import Entry
from ..coefficients.measured import Limit, read_interval
from ..coefficients.units import Energy, in_tev, one_energy
from ..operators.contact import Contact
from ..support.errors import InputError
from ..support.sheet import Formula, latex
from ..unitarity.results.bounds import Bounds
from ..unitarity.results.waves import Wave
from .chart import (
    COLOURS,
    DASHES,
    INK,
    Axis,
    Bars,
    Chart,
    Dots,
    Line,
    Note,
    Shade,
    spin_colour,
    wave_label,
    with_unit,
    words,
)
from .curves import NamedWave, named_waves
from .limit import end_label, ends_of, limit_chart, reach_for, shade_signs

COLLIDERS = {"LEP": 0.209, "Tevatron": 1.96, "LHC": 13.6, "100 TeV pp": 100.0}
VIEWS, AXES = ("scale", "coefficient", "strength"), ("s", "sqrt_s")
_CURVES, _BARS = len(DASHES), 8  # the most waves that are drawn
_X_LABELS = {
    "s": Formula("s [TeV²]", r"s\ [\mathrm{TeV}^2]"),
    "sqrt_s": Formula("√s [TeV]", r"\sqrt{s}\ [\mathrm{TeV}]"),
}


class _Grid(NamedTuple):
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
    interval = None if limit is None else read_interval(limit)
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
    grid = _Grid(energy, power, Axis(_X_LABELS[x], energy[0] ** power, reach**power, bool(log)))
    if interval and result.waves:
        chart = limit_chart(result, interval, grid.axis, power, beside)
        if positivity:
            shade_signs(chart, result, interval)
        return replace(chart, title=_title(result, "coefficient"))
    if view == "coefficient":
        chart = _coefficient(result, grid._replace(energy=energy[energy > 0]), beside, named)
    else:
        chart = (_scale if view == "scale" else _strength)(result, grid, beside, named)
    for name, value in COLLIDERS.items():
        if energy[0] <= value <= reach and (log or (value / reach) ** power > 0.06):
            chart.guides[name] = value**power
    return chart


def _title(result: Bounds, view: str) -> Formula:
    """What is bounded."""
    entries = result.lagrangian.entries

    def value(entry: Entry) -> str:
        power = entry.term.dimension - 4
        if entry.value is None or not power:
            return "" if entry.value is None else f" = {_number(entry.value)}"
        if view != "scale":
            return rf" = {_number(entry.value)}\ \mathrm{{{result.unit}}}^{{{-power}}}"
        scale = rf"\Lambda^{{{power}}}" if power > 1 else r"\Lambda"
        return rf" = {_number(entry.value * in_tev(entry.term.dimension, result.unit))}/{scale}"

    if len(entries) == 1 and not term_coefficient(entries[0].term, ""):
        term = entries[0].term
        factor = "" if entries[0].value is None or view == "coefficient" else rf",\ C{value(entries[0])}"
        letter = "M" if isinstance(term, Contact) else "O"
        text = f"An amplitude of dimension {term.dimension}" if letter == "M" else term.label
        formula = rf"\mathcal{{{letter}}} = {term_latex(term)}{factor}"
        return Formula(text, formula if len(formula) < 300 else "")
    if len(entries) == 1 and view == "coefficient":
        return words("")
    if len(result.lagrangian.bounded) == 1 and view == "coefficient":
        entries = [entry for entry in entries if entry not in result.lagrangian.bounded]  # the gauge couplings
    if len(result.lagrangian.bounded) > 3:
        return words(f"{len(entries):,} coefficients")
    formulas = (term_coefficient(entry.term, f"C_{k}") + value(entry) for k, entry in enumerate(entries, 1))
    return Formula(", ".join(entry.term.label for entry in entries), r",\ ".join(formulas))


def _number(value: sp.Expr) -> str:
    real, imaginary = complex(value).real, complex(value).imag
    parts = ([latex(real)] if real or not imaginary else []) + ([f"{latex(imaginary)}i"] if imaginary else [])
    return parts[0] if len(parts) == 1 else f"({' + '.join(parts)})".replace("+ -", "- ")


def _curves(
    result: Bounds, grid: _Grid, beside: Bounds | None, named: list[NamedWave], values: Callable[[Any], Any]
) -> list[Line]:
    """One line for each named wave. `values` takes a wave or a bound."""
    lines: list[Line] = []
    has_marks = any(each.marked for each in named)
    for wave, label, marked in named:
        # Curves of one colour differ in their dashes, and so do curves that lie on top of each other.
        taken = [
            line.dashes
            for line, (other, _, _) in zip(lines, named, strict=False)
            if other.J == wave.J or np.isclose(other.sqrt_s_max, wave.sqrt_s_max)
        ]
        dashes = next((each for each in DASHES if each not in taken), DASHES[-1])
        heavy = marked if has_marks else wave is result.waves[0]
        lines.append(Line(grid.x, values(wave), label, spin_colour(wave.J), 2.0 if heavy else 1.1, dashes))
    if beside and beside.waves and not np.allclose(values(beside), values(result), rtol=1e-3, atol=0):
        kind, wave = "all states" if beside.states == "all" else "pairs", beside.waves[0]
        name = wave_label(wave.J, wave.incoming)
        label = Formula(f"{kind}: {name.text}", rf"\text{{{kind}:}}\ {name.latex}")
        lines.insert(0, Line(grid.x, values(beside), label, COLOURS[7], 1.6, DASHES[3]))
    return [each for each in lines if np.isfinite(each.y).any()]


def _shade(grid: _Grid, edge: Any, far: float) -> Shade:
    return Shade(np.append(grid.x, grid.x[[-1, 0]]), np.append(edge, [far, far]))


def _scale(result: Bounds, grid: _Grid, beside: Bounds | None, named: list[NamedWave]) -> Chart:
    def values(source: Any) -> Any:
        return grid.energy / source.sqrt_s_max if 0 < source.sqrt_s_max < np.inf else np.full(len(grid.x), np.nan)

    diagonal = Line(grid.x, grid.energy, Formula("Λ = √s", r"\Lambda = \sqrt{s}"), INK, 0.7, (2, 2))
    label, log = Formula("Λ [TeV]", r"\Lambda\ [\mathrm{TeV}]"), grid.axis.log
    if not 0 < result.sqrt_s_max < np.inf:
        verdict = "No Λ is excluded" if result.sqrt_s_max else "Every Λ is excluded"
        axis = Axis(label, grid.energy[0], grid.energy[-1], log)
        return Chart(_title(result, "scale"), grid.axis, axis, [diagonal], notes=[Note(0.95, 0.1, verdict)])
    lines, strongest = _curves(result, grid, beside, named, values), values(result)
    top = max(each.y[-1] for each in lines)
    low, high = (strongest[0] / 2, max(top * 3, min(grid.energy[-1], top * 100))) if log else (0, top * 1.3)
    chart = Chart(_title(result, "scale"), grid.axis, Axis(label, low, high, log), [*lines, diagonal])
    chart.shades.append(_shade(grid, strongest, low))
    chart.notes.append(Note(0.76, 0.05, "excluded"))
    return chart


def _at(source: Wave | Bounds, energy: Any) -> Any:
    return source.strength_at(energy) if isinstance(source, Wave) else source.strength(energy)


def _strength(result: Bounds, grid: _Grid, beside: Bounds | None, named: list[NamedWave]) -> Chart:
    log = grid.axis.log
    lines = _curves(result, grid, beside, named, lambda source: _at(source, grid.energy))
    top = max((each.y.max() for each in lines), default=1.0)
    low, high = (min(1e-3, top / 1e3), 30.0) if log else (0.0, 1.5)
    chart = Chart(_title(result, "strength"), grid.axis, Axis(words("strength"), low, high, log), lines)
    chart.lines.append(Line(grid.x, np.ones(len(grid.x)), words("the unitarity limit"), INK, 0.7, (2, 2)))
    chart.shades.append(_shade(grid, np.ones(len(grid.x)), high))
    chart.notes.append(Note(0.76, 0.9, "excluded"))
    if grid.energy[0] < result.sqrt_s_max <= grid.energy[-1]:
        chart.dots.append(Dots([result.sqrt_s_max**grid.power], [1.0], None))
    return chart


def _size_label(result: Bounds) -> Formula:
    if result.coefficient is None:
        return words("largest common factor")
    term = result.lagrangian.bounded[0].term
    return with_unit(Formula(f"|C| of {term.label}", f"|{term_coefficient(term)}|"), term.dimension, result.unit)


def _coefficient(result: Bounds, grid: _Grid, beside: Bounds | None, named: list[NamedWave]) -> Chart:
    log = grid.axis.log
    if not result.waves:
        return Chart(_title(result, "coefficient"), grid.axis, Axis(_size_label(result), 0.1, 10, log))

    def values(source: Any) -> Any:
        return source.coefficient_max(grid.energy)

    lines, largest = _curves(result, grid, beside, named, values), values(result)
    low, high = (largest.min() / 4, largest.max() * 4) if log else (0, 2.5 * np.median(largest))
    chart = Chart(_title(result, "coefficient"), grid.axis, Axis(_size_label(result), low, high, log), lines)
    chart.shades.append(_shade(grid, np.minimum(largest, high), high))
    chart.notes.append(Note(0.76, 0.9, "excluded"))
    return chart


def _couplings(result: Bounds, channel: Sequence[int | str] | None) -> Chart:
    """Dimension-4 couplings know no energy, so each wave has one limit."""
    waves = named_waves(result, channel, _BARS)
    limits = [each.wave.coefficient_max(1) for each in waves]
    names = tuple(each.label for each in waves)
    across = Axis(_size_label(result), 0, 1.1 * min(max(limits), 10 * min(limits)))
    chart = Chart(_title(result, "coefficient"), across, Axis(words(""), len(waves) - 0.4, -0.6, names=names))
    chart.bars.append(Bars(range(len(waves)), limits, words("what each wave allows"), COLOURS[0], 0.6))
    return chart
