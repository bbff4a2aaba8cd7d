"""The master formula on the page: the sum before and after orthogonalizing, and the way from its total to a bound."""

from collections.abc import Sequence

import sympy as sp
from markupsafe import Markup

from ....kernel.spinors.printing import LATEX, signed_sum
from ....kernel.waves.identical import LegNames
from ....kernel.waves.strength import StrengthSum
from ....plots.chart import spin_colour
from ....support.scalars import s
from ....support.sheet import latex
from ...html import markup
from ...html.elements import div, join, span, tag
from ...html.markup import TableRow
from .formulas import legs_text, short, shortened, strength_head

_SPELLED = 3  # the most waves whose squares and cross terms are written one by one
_NAMED, _NUMBERED = 0.05, 0.17  # the smallest shares that have room in the bar for a name, and for a number too


def sum_before(parts: StrengthSum) -> Markup:
    """On waves that overlap."""
    present = [k for k, each in enumerate(parts.coordinates) if each]
    combination = signed_sum([(shortened(parts.coordinates[k]), f"B_{{{k + 1}}}") for k in present], LATEX)
    if len(present) <= _SPELLED:
        terms = [(parts.squares[k], markup.math(f"g_{{{k + 1},{k + 1}}}|C_{{{k + 1}}}|^2")) for k in present]
        crossed = [(term, f"cross term {a + 1}, {b + 1}") for (a, b), term in parts.cross_terms.items()]
    else:
        terms = [(parts.total - parts.cross, markup.muted(f"{len(present)} squares"))]
        crossed = [(parts.cross, "cross terms")] if parts.cross else []
    pieces = [_term(value, caption, first=not k) for k, (value, caption) in enumerate(terms)]
    pieces += [_term(value, caption, css="pw-cross") for value, caption in crossed]
    return markup.line(rf"\mathcal{{A}}^{{J={parts.J}}} = \sum C_a B_a = {combination}") + _equation(parts, pieces)


def sum_after(parts: StrengthSum) -> Markup:
    """On orthogonal waves, with the bar in which their shares add up."""
    present = [k for k, share in enumerate(parts.shares) if share]
    pieces = [_term(parts.total, markup.muted(f"{len(present)} squares"), first=True)]
    if len(present) <= 2 * _SPELLED:
        captions = {k: markup.math(rf"\tilde{{g}}_{{{k + 1}}}|\tilde{{C}}_{{{k + 1}}}|^2") for k in present}
        pieces = [_term(parts.squares[k], captions[k], first=k == present[0]) for k in present]
    segments, names = [], []
    for k in present:
        share = parts.shares[k]
        names.append(f"wave {k + 1}: {share:.1%}")
        name = markup.math(rf"\tilde{{B}}_{{{k + 1}}}") if share >= _NAMED else ""
        number = f" {share:.1%}" if share >= _NUMBERED else ""
        segments.append(span(name, number, style=f"flex-grow:{1000 * share:.3f}", title=names[-1]))
    colour = f"--spin:{spin_colour(parts.J)}"
    return _equation(parts, pieces) + div(
        *segments, css="pw-stack", style=colour, role="img", aria_label=", ".join(names)
    )


def _term(value: sp.Expr, caption: str, *, first: bool = False, css: str = "") -> Markup:
    negative = value.as_independent(s)[0].is_negative
    sign = "" if first else "−" if negative else "+"
    return span(sign, span(short(-value if negative else value), tag("small", caption), css=f"pw-summand {css}"))


def _equation(parts: StrengthSum, terms: Sequence[Markup]) -> Markup:
    left = span(markup.math(rf"\int d\Pi\,|\mathcal{{A}}^{{J={parts.J}}}|^2"), "=")
    total = span("=", span(short(parts.total), tag("small", "total"), css="pw-summand pw-total"))
    return div(left, *terms, total, css="pw-sum")


def channel_bound(sums: Sequence[StrengthSum], chosen: sp.Rational, legs: LegNames, incoming: Sequence[int]) -> Markup:
    """From the total at each J to its strength and its bound. The strongest is that of the channel."""
    symbols, numbers, notes = "", "", []  # of the factors that identical particles bring
    if finals := legs.identical(label for label in legs.labels if label not in incoming):
        symbols, numbers = r"\,l!", r" \cdot " + r"\,".join(f"{len(each)}!" for each in finals)
        count = sums[0].final_orders
        notes.append(f"The integral counts a final state l! = {count} times, in each order of {legs_text(finals)}.")
    if legs.identical(incoming):
        symbols, numbers = symbols + r" \cdot 2", numbers + r" \cdot 2"
        notes.append("The incoming pair is identical, which brings the 1/2.")
    is_coupling = not sums[0].strength.has(s)
    limits = {each: latex(float(each.strength) ** -0.5 if is_coupling else 1 / each.sqrt_s_max) for each in sums}
    head = ["", "Total", markup.math(rf"\times\frac{{1}}{{8\pi(2J+1){symbols}}}"), *strength_head(is_coupling)]
    rows = []
    for each in sums:
        factor = markup.math(rf"\frac{{1}}{{8\pi \cdot {2 * each.J + 1}{numbers}}}")
        cells = [markup.spin(each.J), short(each.total), factor, short(each.strength), markup.math(limits[each])]
        rows.append(TableRow(cells, "pw-chosen" if chosen == each.J else "", f"spin:{each.J}"))
    strongest = max(sums, key=lambda each: each.strength.subs(s, 1))
    bound = rf"|C| \le {limits[strongest]}" if is_coupling else rf"\Lambda \ge {limits[strongest]}\,\sqrt{{s}}"
    conclusion = join("No strength may exceed 1, so ", markup.spin(strongest.J), " gives ", markup.math(bound))
    table = markup.table(head, rows, "pw-waves pw-tight")
    return table + markup.remarks(notes) + tag("p", conclusion, css="pw-conclusion")
