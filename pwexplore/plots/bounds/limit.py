"""A measured interval against the unitarity bound on its coefficient."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...coefficients.labels import term_coefficient
from ...coefficients.measured import Interval
from ...cone.signs import SignAlone, sign_alone
from ...support.printing import digits, superscript
from ...support.scalars import exact, weighted
from ...support.sheet import Formula, latex
from ...unitarity.results.bound.bounds import Bounds, signed_max
from ..chart import COLOURS, DASHES, INK, Axis, Chart, Dots, Line, Note, Shade, with_unit, words


def end_label(result: Bounds, interval: Interval, end: float) -> Formula:
    """One end of an interval with its sign and unit, as in C = −0.12 TeV⁻⁴."""
    sign = Formula("−", "-") if end < 0 else Formula("", "")
    if _is_even(result, interval):
        sign = Formula("±", r"\pm ")
    text, formula = f"{sign.text}{digits(abs(end))}", f"{sign.latex}{latex(abs(end))}"
    if result.coefficient is None:
        return Formula(f"{text} times the given values", rf"\text{{factor}} = {formula}")
    if power := 4 - result.lagrangian.bounded[0].term.dimension:
        text, formula = f"{text} {result.unit}{superscript(power)}", rf"{formula}\ \mathrm{{{result.unit}}}^{{{power}}}"
    return Formula(f"C = {text}", f"C = {formula}")


def _is_even(result: Bounds, interval: Interval) -> bool:
    """Whether its two ends are one case."""
    return interval.low == -interval.high and not result.lagrangian.exchanges


class End(NamedTuple):
    """One end of an interval, and the energy from which it breaks the bound."""

    value: float
    sqrt_s: float


def ends_of(result: Bounds, interval: Interval) -> list[End]:
    """The end that fails first comes first. Only with exchange can that be the nearer one."""
    values = sorted((each for each in interval if each), key=lambda each: (-abs(each), -each))
    if _is_even(result, interval):
        values = values[:1]
    return sorted((End(each, _failure(result, each)) for each in values), key=lambda end: end.sqrt_s)


@lru_cache(maxsize=4)  # a headline and its chart ask several times
def _failure(result: Bounds, value: float) -> float:
    return result.crossover((min(value, 0), max(value, 0)))


def reach_for(ends: list[End]) -> float | None:
    """An energy up to which a plot shows well where the ends fail."""
    first, last = ends[0].sqrt_s, ends[-1].sqrt_s
    if not 0 < first < np.inf:
        return None
    return float(np.clip(max(2 * first, 1.25 * min(last, 4 * first)), 1e-3, 1e6))


def limit_chart(result: Bounds, interval: Interval, across: Axis, power: int, beside: Bounds | None) -> Chart:
    """The coefficient has its sign, except on logarithmic axes. The x axis shows this `power` of the energy."""
    ends, far, reach = ends_of(result, interval), abs(interval.far), across.high ** (1 / power)
    low, high = (min(abs(end.value) for end in ends) / 30, 30 * far) if across.log else (-2.2 * far, 2.2 * far)
    signs = (np.sign(ends[0].value),) if across.log else (1, -1)
    chart = Chart(words(""), across, Axis(_up_label(result, signed=not across.log), low, high, across.log))

    def height(values: Any) -> Any:
        return abs(values) if across.log else values

    def line(edges: list[tuple[Any, Any]], *style: Any) -> Line:
        """Several stretches as one line, with gaps between them."""
        energy, values = (np.concatenate([np.append(edge[k], np.nan) for edge in edges])[:-1] for k in (0, 1))
        return Line(energy**power, height(values), *style)

    edges = [_edge(result, sign * high, reach) for sign in signs]
    chart.lines.append(line(edges, _bound_label(result), COLOURS[0], 1.8))
    if beside and not np.isclose(_failure(beside, ends[0].value), ends[0].sqrt_s, rtol=1e-3):
        wider = [_edge(beside, sign * high, reach) for sign in signs]
        chart.lines.append(line(wider, _bound_label(beside), COLOURS[7], 1.4, DASHES[3]))
    for sign, (energy, values) in zip(signs, edges, strict=True):
        x, y = np.append(energy, [reach, reach]) ** power, np.append(values, [values[-1], sign * high])
        chart.shades.append(Shade(x, height(np.clip(y, -high, high))))
    chart.notes.append(Note(0.96, 0.9, "unitarity violated"))

    for end, dashes in zip(ends, DASHES[1:], strict=False):
        levels = np.array(interval if _is_even(result, interval) and not across.log else [end.value])
        label = _with_energy(end_label(result, interval, end.value), end.sqrt_s)
        stretches = [([across.low ** (1 / power), reach], [each, each]) for each in levels]
        chart.lines.append(line(stretches, label, INK, 0.9, dashes))
        if across.low < end.sqrt_s**power <= across.high:
            chart.dots.append(Dots([end.sqrt_s**power] * len(levels), height(levels), None))
    return chart


@lru_cache(maxsize=4)
def allowed_sign(result: Bounds) -> SignAlone:
    """What positivity leaves to the value that a limit is about: the one coefficient, or else the common factor."""
    value = complex(result.coefficient or 1)
    is_negative = value.real < 0 and not value.imag  # a complex one keeps its phase
    return sign_alone(weighted([(exact(-1 if is_negative else 1), result.lagrangian.contact)]))


def shade_signs(chart: Chart, result: Bounds, interval: Interval) -> None:
    """Add to a `limit_chart` the signs that positivity excludes."""
    up, sign = chart.y, allowed_sign(result)
    if up.log:
        ends = [up.low, up.low if sign.allows(ends_of(result, interval)[0].value) else up.high]
    else:
        ends = [0 if sign.allows(-1) else up.low, 0 if sign.allows(1) else up.high]
    if ends[0] < ends[1]:
        x = [chart.x.low, chart.x.high, chart.x.high, chart.x.low]
        chart.shades.append(Shade(np.array(x), np.repeat(ends, 2), words("excluded by positivity")))


def _edge(result: Bounds, top: float, reach: float) -> tuple[Any, Any]:
    """The energies and values along the bound for the sign of `top`, from low to high energy."""
    energy = np.geomspace(reach / 100, reach, 200)
    return energy, signed_max(result, int(np.sign(top)), energy)


def _up_label(result: Bounds, *, signed: bool) -> Formula:
    if result.coefficient is None:
        return words("common factor" if signed else "size of the common factor")
    term, bar = result.lagrangian.bounded[0].term, "" if signed else "|"
    name = Formula(f"{bar}C{bar} of {term.label}", f"{bar}{term_coefficient(term)}{bar}")
    return with_unit(name, term.dimension, result.unit)


def _bound_label(result: Bounds) -> Formula:
    name = "unitarity bound, all states" if result.states == "all" else "unitarity bound"
    return Formula(f"{name}, |Re a| ≤ 1/2", rf"\text{{{name},}}\ |\mathrm{{Re}}\,a| \le 1/2")


def _with_energy(name: Formula, energy: float) -> Formula:
    if 0 < energy < np.inf:
        return Formula(
            f"{name.text}: √s ≤ {energy:.4g} TeV",
            rf"{name.latex}{{:}}\ \ \sqrt{{s}} \le {latex(energy)}\ \mathrm{{TeV}}",
        )
    fate = "within the bound" if energy else "beyond the bound"
    return Formula(f"{name.text}: {fate}", rf"{name.latex}{{:}}\ \ \text{{{fate}}}")
