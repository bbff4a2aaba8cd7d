"""What every printed result shares."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.printing.mathematica import mathematica_code

from . import tex

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SPELLED = str.maketrans(
    {"≤": "<=", "π": " pi", "λ": "lambda_", "Σ": "sum", "†": "^dagger", "×": "x", "ψ": "psi", "→": "->", "√": "sqrt "}
)


def superscript(power: int) -> str:
    return str(power).translate(_SUPERSCRIPTS)


def digits(size: float) -> str:
    """Four significant digits, as in 2.367 or 1.2×10⁻¹³."""
    mantissa, _, exponent = f"{size:.4g}".partition("e")
    return f"{mantissa}×10{superscript(int(exponent))}" if exponent else mantissa


def mathematica(value: sp.Expr) -> str:
    """Mathematica reads 1.5e-3 as a sum, so a power of ten is written with *^."""
    return re.sub(r"(?<=[0-9.])e\+?(-?[0-9])", r"*^\1", mathematica_code(value))


class Typeset:
    """Shows `latex()` in a notebook and `str()` in a terminal."""

    def latex(self) -> str:
        """The text, line by line, unless a class has formulas to set."""
        return lines(map(tex.sentence, str(self).splitlines()))

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"

    def __repr__(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def lines(rows: Iterable[str]) -> str:
    """LaTeX rows, flush left."""
    return r"\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}"


def in_ascii(text: str) -> str:
    """With the mathematical marks spelled out."""
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda match: "^" + match[0], text).translate(_SPELLED)
    return unicodedata.normalize("NFKC", text).replace("−", "-").encode("ascii", "backslashreplace").decode()
