"""Formulas in the user's symbols, as text, LaTeX and Mathematica. A symbol's name stays text in each."""

import json
import re
from typing import NamedTuple

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.mathematica import MCodePrinter
from sympy.printing.str import StrPrinter

from ...coefficients.models.symbol_labels import Labels
from ...coefficients.models.symbolic import FlavourMatrix
from ...support.printing import superscript
from ...support.scalars import s
from ...support.sheet import Formula

_STAR = "\ue000"  # holds the place of a * in a name, while those of products are taken out


class SumOfSquares(sp.Function):
    """Σ|C_pr|² for the flavour matrix that its argument names. It is only ever printed."""


class Notation(NamedTuple):
    """What the printing of a formula needs to know about its symbols."""

    labels: Labels
    matrices: list[FlavourMatrix]
    real: frozenset[sp.Symbol]

    def show(self, value: sp.Expr) -> Formula:
        text = re.sub(r"\*\*([0-9]+)", lambda match: superscript(int(match[1])), _Text(self.labels).doprint(value))
        text = re.sub(r"(?<=[0-9])\*π", "π", text).replace("**", "^").replace("*", " ").replace(_STAR, "*")
        return Formula(text, str(_Latex(self.labels).doprint(value)))

    def plain(self, value: sp.Expr) -> Formula:
        """For programs: in SymPy's own syntax, and in Mathematica's."""
        return Formula(_Plain(self.labels).doprint(value), "", str(_Mathematica().doprint(value)))


class _Plain(StrPrinter):
    def __init__(self, labels: Labels) -> None:
        super().__init__({"order": "none"})
        self._labels = labels

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return "s" if symbol == s else self._labels[symbol].text

    _print_Dummy = _print_Symbol


class _Text(StrPrinter):
    def __init__(self, labels: Labels) -> None:
        super().__init__()
        self._labels = labels

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return "s" if symbol == s else self._labels[symbol].text.replace("*", _STAR)

    _print_Dummy = _print_Symbol

    def _print_Abs(self, value: sp.Abs) -> str:
        return f"|{self._print(value.args[0])}|"

    def _print_conjugate(self, value: sp.conjugate) -> str:
        return f"conj({self._print(value.args[0])})"

    def _print_SumOfSquares(self, value: SumOfSquares) -> str:
        return f"Σ|{self._print(value.args[0])}_pr|²"

    def _print_Pi(self, _: sp.Expr) -> str:
        return "π"

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "i"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"


class _Latex(LatexPrinter):
    def __init__(self, labels: Labels) -> None:
        super().__init__()
        self._labels = labels

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        return "s" if symbol == s else self._labels[symbol].latex

    _print_Dummy = _print_Symbol

    def _print_Function(self, value: sp.Function, exp: str | None = None) -> str:
        if not isinstance(value, SumOfSquares):
            return str(super()._print_Function(value, exp))
        name = self._print(value.args[0])
        return rf"\Sigma_{{pr}} |{name}_{{pr}}|^2" if len(name) == 1 else rf"\Sigma_{{pr}} |({name})_{{pr}}|^2"

    def _print_Pow(self, value: sp.Pow) -> str:
        if isinstance(value.base, sp.Symbol) and "^" in (name := self._print(value.base)) and value.exp.is_Integer:
            return f"({name})^{{{value.exp}}}"
        return str(super()._print_Pow(value))

    def _print_Abs(self, value: sp.Abs, exp: str | None = None) -> str:
        return rf"\left|{self._print(value.args[0])}\right|" + (f"^{{{exp}}}" if exp else "")

    def _print_Exp1(self, _: sp.Expr) -> str:
        return r"\exp(1)"  # e may be one of the symbols

    def _print_ExpBase(self, value: sp.exp, exp: str | None = None) -> str:
        return rf"\exp({self._print(value.args[0])})" + (f"^{{{exp}}}" if exp else "")

    def _print_conjugate(self, value: sp.conjugate, exp: str | None = None) -> str:
        inside = self._print(value.args[0])
        starred = f"({inside})^{{*}}" if "^" in inside else f"{inside}^{{*}}"
        return starred if exp is None else f"({starred})^{{{exp}}}"


class _Mathematica(MCodePrinter):
    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return "s" if symbol == s else f"coupling[{json.dumps(symbol.name, ensure_ascii=False)}]"

    _print_Dummy = _print_Symbol
