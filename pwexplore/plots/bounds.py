"""The bound on Λ, or on the coefficient, against the energy."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from ..kernel.spinors.notation import number
from ..support.errors import InputError
from ..unitarity.bounds import Bounds
from ..unitarity.waves import Wave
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

COLLIDERS = {"LEP": 0.209, "Tevatron": 1.96, "LHC": 13.6, "100 TeV pp": 100.0}
VIEWS, AXES = ("scale", "coefficient"), ("s", "sqrt_s")
_NAMED, _DRAWN = 8, 40  # curves in the legend, and in all


def plot_bounds(
    result: Bounds,
    *,
    view: str = "scale",
    x: str = "s",
    log: bool = False,
    sqrt_s_max: float = 15.0,
    limit: float | str | None = None,
) -> Figure:
    """Λ (`view="scale"`) or the largest |C| (`view="coefficient"`) against `x`, which is "s" or "sqrt_s".

    `limit` is a measured limit on |C|, to compare with unitarity.
    """
    if view not in VIEWS or x not in AXES:
        raise InputError('The view is "scale" or "coefficient", and x is "s" or "sqrt_s".')
    if not number(sqrt_s_max).is_positive or not 1e-3 <= sqrt_s_max <= 1e6:
        raise InputError("The highest energy must be from 0.001 to 1e6 TeV.")
    power = 2 if x == "s" else 1
    energy = np.geomspace(sqrt_s_max / 100, sqrt_s_max, 120) if log else np.linspace(0, sqrt_s_max, 121)
    figure = Picture(figsize=(9.2, 4.3))
    axes = framed(figure, (0.095, 0.135, 0.6, 0.8), "s [TeV²]" if x == "s" else "√s [TeV]", "")
    if log:
        axes.set(xscale="log", yscale="log")
    axes.set_xlim(energy[0] ** power, energy[-1] ** power)

    if view == "scale":
        _scale(axes, result, energy, power)
    else:
        _coefficient(axes, result, energy[energy > 0], power, limit)
    for name, value in COLLIDERS.items():
        if energy[0] <= value <= energy[-1] and (log or (value / energy[-1]) ** power > 0.015):
            axes.axvline(value**power, color=INK, linewidth=0.6, alpha=0.25)
            note(
                axes,
                value**power,
                1.015,
                name,
                ha="center",
                alpha=0.7,
                fontsize=8.5,
                transform=axes.get_xaxis_transform(),
            )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(numticks=7) if log else round_ticks())
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(tick_label)
    if axes.get_legend_handles_labels()[0]:
        side_legend(axes, "incoming state, strongest first")
    return figure


def _curves(result: Bounds) -> list[tuple[Wave, dict[str, Any]]]:
    """One wave for each different curve, with its line style. Conjugate and flavour copies share a curve."""
    groups: dict[tuple[Any, ...], list[Wave]] = {}
    for wave in result.waves:
        key = wave.J, f"{wave.sqrt_s_max:.7e}", f"{wave.strength_at(1):.7e}"
        if key in groups or len(groups) < _DRAWN:
            groups.setdefault(key, []).append(wave)
    curves: list[tuple[Wave, dict[str, Any]]] = []
    for rank, (wave, *others) in enumerate(groups.values()):
        style: dict[str, Any] = {"color": spin_colour(wave.J), "linewidth": 0.6, "alpha": 0.35}
        if rank < _NAMED:
            # Curves of one colour differ in their dashes, and so do curves that lie on top of each other.
            taken = [s["linestyle"] for w, s in curves if w.J == wave.J or np.isclose(w.sqrt_s_max, wave.sqrt_s_max)]
            style |= {
                "label": wave_label(wave.J, wave.incoming, len(others)),
                "linestyle": next((each for each in DASHES if each not in taken), DASHES[rank % len(DASHES)]),
                "linewidth": 1.4 if rank else 2.4,
                "alpha": 1,
            }
        curves.append((wave, style))
    return curves


def _scale(axes: Axes, result: Bounds, energy: Any, power: int) -> None:
    axes.set_ylabel("Λ [TeV]")
    drawn = [(energy / wave.sqrt_s_max, style) for wave, style in _curves(result) if 0 < wave.sqrt_s_max < np.inf]
    for values, style in drawn:
        axes.plot(energy**power, values, **style)
    axes.plot(energy**power, energy, color=INK, linewidth=0.9, linestyle=(0, (2, 2)), label="Λ = √s")
    if not drawn or not result.sqrt_s_max:
        verdict = "holds" if result.sqrt_s_max else "fails"
        note(axes, 0.5, 0.5, f"Unitarity {verdict} for every Λ", ha="center", fontsize=12, transform=axes.transAxes)
        return
    strongest = drawn[0][0]
    if energy[0]:
        axes.set_ylim(strongest[0] / 2, max(strongest[-1] * 3, min(energy[-1], strongest[-1] * 100)))
    else:
        axes.set_ylim(0, strongest[-1] * 1.45)
    axes.fill_between(energy**power, axes.get_ylim()[0], strongest, color=INK, alpha=0.08, linewidth=0)
    note(axes, 0.76, 0.04, "excluded", ha="right", alpha=0.75, fontsize=10, transform=axes.transAxes)


def _coefficient(axes: Axes, result: Bounds, energy: Any, power: int, limit: float | str | None) -> None:
    single = result.coefficient is not None
    axes.set_ylabel("largest |C|" + coefficient_unit(result.dimensions[0]) if single else "largest common factor")
    if not result.waves:
        return
    largest, size = result.coefficient_max(energy), abs(complex(result.coefficient or 1))
    for wave, style in _curves(result):
        with np.errstate(divide="ignore"):
            axes.plot(energy**power, size / np.sqrt(wave.strength_at(energy)), **style)
    logarithmic = axes.get_yscale() == "log"
    low, high = (largest.min() / 4, largest.max() * 4) if logarithmic else (0, 2.5 * np.median(largest))
    if limit is not None:
        crossing, value = result.crossover(limit), float(number(limit))
        low, high = min(low, value / 4), max(high, value * 1.3)
        where = (
            f"stronger than unitarity below\n√s = {crossing:.3g} TeV" if crossing < np.inf else "always the stronger"
        )
        axes.axhline(value, color=INK, linewidth=1.1, linestyle=(0, (4, 2)), label=f"your limit, {value:g}:\n{where}")
        if energy[0] <= crossing <= energy[-1]:
            axes.plot(crossing**power, value, "o", color=INK, markersize=6, zorder=5)
    axes.set_ylim(low, high)
    axes.fill_between(energy**power, np.minimum(largest, high), high, color=INK, alpha=0.08, linewidth=0)
    note(axes, 0.76, 0.92, "excluded", ha="right", alpha=0.75, fontsize=10, transform=axes.transAxes)
