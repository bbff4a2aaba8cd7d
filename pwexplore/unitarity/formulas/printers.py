"""Formulas in the user's symbols, as text, LaTeX and Mathematica. A symbol's name stays text in each."""

import json
import re

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.mathematica import MCodePrinter
from sympy.printing.str import StrPrinter

from ...coefficients.catalogue.symbols import coefficient_latex
from ...support import tex
from ...support.printing import superscript
from ...support.scalars import s

_GREEK = {name: letter for letter, name in tex.GREEK.items()} | {"lamda": "λ"}
_STAR = "\ue000"  # holds the place of a * in a name, while those of products are taken out


class SumOfSquares(sp.Function):
    """Σ|C_pr|² for the flavour matrix that its argument names. It is only ever printed."""


def name_text(name: str) -> str:
    return " ".join(name.split())


def name_latex(name: str) -> str:
    """A catalogue name as its coefficient, and l3 or lambda_3 as a letter with a subscript. Any other is text."""
    if known := coefficient_latex(name):
        return known
    match = re.fullmatch(r"([^\W\d_]+)(?:_?([0-9]+)|_([A-Za-z0-9]+))?", name)
    letter = _GREEK.get(match[1], match[1]) if match else ""
    if not match or len(letter) > 1 or not (letter.isascii() or letter in tex.GREEK):
        return "{" + tex.text(name) + "}"
    index = match[2] or match[3]
    return (letter if letter.isascii() else tex.text(letter)) + (f"_{{{index}}}" if index else "")


class _Text(StrPrinter):
    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return name_text(symbol.name).replace("*", _STAR)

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


def as_text(value: sp.Expr) -> str:
    text = re.sub(r"\*\*([0-9]+)", lambda match: superscript(int(match[1])), _Text().doprint(value))
    return re.sub(r"(?<=[0-9])\*π", "π", text).replace("**", "^").replace("*", " ").replace(_STAR, "*")


class _Latex(LatexPrinter):
    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        return name_latex(symbol.name)

    def _print_Function(self, value: sp.Function, exp: str | None = None) -> str:
        if not isinstance(value, SumOfSquares):
            return str(super()._print_Function(value, exp))
        name = self._print(value.args[0])
        return rf"\Sigma_{{pr}} |{name}_{{pr}}|^2" if len(name) == 1 else rf"\Sigma_{{pr}} |({name})_{{pr}}|^2"

    def _print_Pow(self, value: sp.Pow) -> str:
        if isinstance(value.base, sp.Symbol) and "^" in (name := name_latex(value.base.name)) and value.exp.is_Integer:
            return f"({name})^{{{value.exp}}}"
        return str(super()._print_Pow(value))

    def _print_conjugate(self, value: sp.conjugate, exp: str | None = None) -> str:
        inside = self._print(value.args[0])
        starred = f"({inside})^{{*}}" if "^" in inside else f"{inside}^{{*}}"
        return starred if exp is None else f"({starred})^{{{exp}}}"


def as_latex(value: sp.Expr) -> str:
    return str(_Latex().doprint(value))


class _Mathematica(MCodePrinter):
    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return "s" if symbol == s else f"coupling[{json.dumps(name_text(symbol.name), ensure_ascii=False)}]"

    _print_Dummy = _print_Symbol


def as_mathematica(value: sp.Expr) -> str:
    return str(_Mathematica().doprint(value))
