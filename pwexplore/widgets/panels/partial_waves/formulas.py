"""Waves, metrics and numbers as the panels of this view typeset them."""

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp
from markupsafe import Markup

from ....kernel.waves.subspace import Subspace
from ...html import markup

_LONGEST = 10**6  # of a numerator; phase space alone makes denominators long


def shortened(value: sp.Expr) -> sp.Expr:
    """An exact value that is too long to read becomes four digits. Powers of s and π stay."""
    number, unit = value.as_independent(sp.pi, *value.free_symbols, as_Add=False)
    is_long = any(abs(each.p) > _LONGEST for each in number.atoms(sp.Rational))
    return number.evalf(4) * unit if is_long or number.has(sp.Float) else value


@lru_cache(maxsize=512)
def short(value: sp.Expr) -> Markup:
    return markup.expression(shortened(value))


def legs_text(sets: Iterable[Iterable[int]]) -> str:
    """Sets of identical legs."""
    return " and ".join("legs " + ", ".join(map(str, each)) for each in sets)


def strength_head(is_coupling: bool) -> list[Markup]:
    if is_coupling:
        return [Markup("Strength at <i>C</i>&nbsp;=&nbsp;1"), Markup("|<i>C</i>|&nbsp;≤")]
    return [Markup("Strength at Λ&nbsp;=&nbsp;1"), Markup("Λ/√<i>s</i>&nbsp;≥")]


@lru_cache(maxsize=64)
def wave(space: Subspace, k: int) -> Markup:
    formula = f"_{{{k + 1}}} = {space.amplitudes[k].latex()}"
    if not space.method:
        return markup.line("B" + formula)
    # Long orthogonal waves would push their sum off the screen. The downloads hold them whole.
    return markup.line(r"\tilde{B}" + formula, 12 if space.exact else 6)


@lru_cache(maxsize=16)
def metric(space: Subspace, shown: range) -> Markup:
    """The block of the metric that belongs to the waves on show."""
    entries = space.metric[shown.start : shown.stop, shown.start : shown.stop]
    html = markup.matrix(r"\tilde{g}" if space.method else "g", entries)
    if len(shown) < len(space):
        html += markup.muted(f"rows and columns {shown[0] + 1}–{shown[-1] + 1}; the downloads hold all")
    return html
