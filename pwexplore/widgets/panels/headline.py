"""A bound in a few words, and its plot with the menus that change it."""

from typing import Any

import numpy as np
import sympy as sp

from ...support.errors import LimitError
from ...support.notes import as_remark
from ...support.printing import digits
from ...support.sheet import latex
from ...unitarity.results.bound.bounds import Bounds, coupling_limit, limiting_waves
from ...unitarity.results.bound.wave_table import finals_cell
from ...unitarity.results.bound.waves import Wave
from ..html import controls, markup
from ..html.elements import join, span, tag
from ..state.settings import REACHES, Settings

PLOT = ("view", "axis", "log", "reach")  # the settings of the plot
Fact = tuple[str, str]


def _in_unit(energy: float) -> tuple[float, str]:
    return (1000 * float(energy), "GeV") if energy < 0.1 else (float(energy), "TeV")


def energy(value: float) -> str:
    size, unit = _in_unit(value)
    return markup.math(rf"\sqrt{{s}} = {latex(size)}\ \mathrm{{{unit}}}")


def energy_text(value: float) -> str:
    size, unit = _in_unit(value)
    return f"{digits(size)} {unit}"


def has_small_values(result: Bounds) -> bool:
    """Whether values in TeV units look as if they were meant in GeV."""
    return any(as_remark(each).kind == "small values" for each in result.lagrangian.notes)


def is_absolute(result: Bounds) -> bool:
    """Whether the values are no c in C = c / Λ^(d-4), and so give an energy and no bound on Λ."""
    return result.lagrangian.absolute or result.unit != "TeV" or has_small_values(result)


def is_couplings(result: Bounds) -> bool:
    return result.dimensions == (4,)


def bound_of(result: Bounds, wave: Wave) -> str:
    """What one wave says: a limit on the coupling, an energy, or a bound on Λ."""
    if is_couplings(result):
        size = wave.coefficient_max(1)
        exact = coupling_limit(result) if wave is result.waves[0] else None
        value = latex(size) if exact is None else f"{sp.latex(exact)} = {latex(size)}"
        return markup.math(rf"|C| \le {value}" if result.coefficient is not None else rf"{value}\times")
    if not 0 < wave.sqrt_s_max < np.inf:
        return "never reached" if wave.sqrt_s_max else "broken at every energy"
    if is_absolute(result):
        return energy(wave.sqrt_s_max)
    return markup.math(rf"\Lambda \ge {latex(1 / wave.sqrt_s_max)}\,\sqrt{{s}}")


def channel(wave: Wave) -> str:
    return markup.math(wave.incoming.summary("latex")) + " " + markup.spin(wave.J)


def facts(result: Bounds) -> list[Fact]:
    if not result.waves:
        return [("The amplitudes are zero", "no bound")]
    wave, absolute = limiting_waves(result)[0], is_absolute(result)
    if is_couplings(result):
        name = "Limit on the coupling" if result.coefficient is not None else "The couplings may grow to"
        found = [(name, bound_of(result, wave))]
        found.append(("As given", "within the bound" if result.sqrt_s_max else "beyond the bound"))
    elif not 0 < result.sqrt_s_max < np.inf:
        found = [("The bound is", bound_of(result, wave))]
    elif absolute:
        found = [("The bound is reached at", bound_of(result, wave))]
    else:
        found = [("Lower bound on the scale", bound_of(result, wave))]
        found.append(("At Λ = 1 TeV, reached at", energy(result.sqrt_s_max)))
    return [*found, ("Set by", span(channel(wave), css="pw-modest"))]


def can_widen(result: Bounds) -> bool:
    return result.states == "pairs" and result.can_widen


def comparison(result: Bounds, other: Bounds | LimitError | None) -> str:
    """One line on the states that count. `other` is the bound over the other choice of states, once it is known."""
    if result.states == "all":
        pairs = ""
        if isinstance(other, Bounds) and other.waves:
            pairs = join(" On two-particle states alone: ", bound_of(other, limiting_waves(other)[0]), ".")
        return tag("p", "It counts incoming states of two or more particles.", pairs, css="pw-muted")
    if not can_widen(result):
        return markup.remarks(["It counts two-particle incoming states. More particles give nothing stronger here."])
    if not isinstance(other, Bounds):
        fate = "is above the size limits" if other else "is not worked out yet"
        return markup.remarks([f"It counts two-particle incoming states. The bound over all states {fate}."])
    if not other.waves or other.sqrt_s_max > result.sqrt_s_max * (1 - 1e-6):
        return markup.remarks(["It counts two-particle incoming states. All states reach the bound no sooner."])
    if other.sqrt_s_max > result.sqrt_s_max * (1 - 1e-3):
        return markup.remarks(["It counts two-particle incoming states. All states gain less than 0.1%."])
    wave = other.waves[0]
    process = markup.math(rf"{wave.incoming.summary('latex')} \to {finals_cell(wave).latex}")
    return markup.notice(
        "Over all states it is stronger: ", bound_of(other, wave), ", from ", process, " ", markup.spin(wave.J)
    )


def plot_options(result: Bounds, settings: Settings) -> dict[str, Any]:
    if is_couplings(result):
        return {}
    view = "strength" if settings.view == "scale" and is_absolute(result) else settings.view
    reach = settings.reach
    if is_absolute(result) and 0 < result.sqrt_s_max < np.inf and not reach / 50 < result.sqrt_s_max < 2 * REACHES[-1]:
        reach = float(f"{np.clip(2 * result.sqrt_s_max, 1e-3, 1e6):.1g}")  # no choice in the menu would show it
    return {"view": view, "x": settings.axis, "log": settings.log, "sqrt_s_max": reach}


def axes_menu(settings: Settings) -> str:
    return controls.menu("Axes", "log", settings.log, [(False, "Linear"), (True, "Logarithmic")])


def plot_menus(result: Bounds, settings: Settings) -> str:
    options = plot_options(result, settings)
    if not options:
        return ""
    views = [("scale", "Lower bound on Λ"), ("coefficient", "Largest |C|"), ("strength", "Strength")]
    reaches = controls.menu("Up to √s", "reach", settings.reach, [(each, f"{each:g} TeV") for each in REACHES])
    return controls.group(
        controls.menu("Show", "view", options["view"], views[1:] if is_absolute(result) else views),
        controls.menu("Against", "axis", settings.axis, [("s", "s"), ("sqrt_s", "√s")]),
        axes_menu(settings),
        reaches if options["sqrt_s_max"] == settings.reach else "",
        css_class="pw-menus",
    )


def view_changes(view: str) -> dict[str, Any]:
    """The largest |C| falls like a power of the energy, which only logarithmic axes show well."""
    view = view if view in ("coefficient", "strength") else "scale"
    return {"view": view, "log": view == "coefficient", "axis": "s" if view == "scale" else "sqrt_s"}
