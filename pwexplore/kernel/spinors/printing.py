"""Amplitudes and numbers as plain text, LaTeX and Mathematica text."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import sympy as sp

from ...support.printing import mathematica
from .brackets import Monomial, Pair


@dataclass(frozen=True)
class Style:
    """Templates for each piece. In a bracket, `{0}` and `{1}` are its labels and `{2}` their separator."""

    angle: str
    square: str
    mandelstam: Callable[[int, int], str] | None
    power: str
    group: str
    number: Callable[[sp.Expr], str]
    space: str


TEXT = Style(
    "<{0}{2}{1}>", "[{0}{2}{1}]", lambda i, j: f"s{i}{j}" if j < 10 else f"s[{i},{j}]", "^{}", "({})", str, " "
)
LATEX = Style(
    r"\langle {0}{2}{1}\rangle",
    "[{0}{2}{1}]",
    lambda i, j: f"s_{{{i}{j}}}" if j < 10 else f"s_{{{i},{j}}}",
    "^{{{}}}",
    r"\left({}\right)",
    sp.latex,
    r"\,",
)
MATHEMATICA = Style("ab[{0},{1}]", "sb[{0},{1}]", None, "^{}", "({})", mathematica, "*")


def signed_sum(terms: Iterable[tuple[sp.Expr, str]], style: Style) -> str:
    """The sum of number times symbol over the terms."""
    text = ""
    for number, symbol in terms:
        negative = not number.is_Add and number.could_extract_minus_sign()
        size = -number if negative else number
        factor = style.group.format(style.number(size)) if size.is_Add else style.number(size)
        piece = factor if not symbol else symbol if size == 1 else factor + style.space + symbol
        if text:
            text += f" - {piece}" if negative else f" + {piece}"
        else:
            text = f"-{piece}" if negative else piece
    return text or "0"


def polynomial(terms: Mapping[Monomial, sp.Expr], style: Style) -> str:
    pieces = []
    for monomial in sorted(terms):
        sign, symbol = _monomial(monomial, style)
        pieces.append((sign * terms[monomial], symbol))
    roots = {number.as_coeff_Mul()[1] for number, _ in pieces}
    if len(pieces) > 1 and len(roots) == 1 and (root := roots.pop()).is_Pow:
        # A root that all terms share stands once, as in (s34 + s35 + s45)/√3.
        common = sp.gcd_list([number / root for number, _ in pieces]) * root
        inside = signed_sum([(number / common, symbol) for number, symbol in pieces], style)
        return signed_sum([(common, style.group.format(inside))], style)
    return signed_sum(pieces, style)


def printed_sign(monomial: Monomial) -> int:
    """The sign that a monomial gains when each <ij>[ij] in it is written as -s_ij."""
    return _monomial(monomial, TEXT)[0]


def _monomial(monomial: Monomial, style: Style) -> tuple[int, str]:
    angles, squares = Counter(monomial[0]), Counter(monomial[1])
    both: Counter[Pair] = angles & squares if style.mandelstam else Counter()

    def power(count: int) -> str:
        return style.power.format(count) if count > 1 else ""

    brackets = [
        template.format(i, j, "," if j > 9 else "") + power(count)
        for template, side in ((style.angle, angles), (style.square, squares))
        for (i, j), count in (side - both).items()
    ]
    if style.mandelstam is None:
        return 1, style.space.join(brackets)
    pieces = [style.mandelstam(*pair) + power(count) for pair, count in both.items()]
    return (-1) ** both.total(), style.space.join(filter(None, [*pieces, "".join(brackets)]))
