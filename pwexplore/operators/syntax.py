"""The reader of operator text: it expands the text into terms, and typesets it as written."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import sympy as sp
from lark import Lark, Token, Transformer, v_args

from ..kernel.spinors.notation import literal, number
from ..support.errors import InputError, quote
from ..support.limits import check
from ..support.reading import clean, parse
from .fields import CONSTANTS
from .states import latex_name

_GREEK = {name: "\\" + name for name in ("mu", "nu", "rho", "sigma", "alpha", "beta", "kappa", "lambda")}
_GREEK |= {"al": r"\alpha", "be": r"\beta", "gamma": r"\gamma", "tau": r"\tau", "delta": r"\delta"}
_SYMBOLS = _GREEK | {"eps": r"\epsilon", "I": "i"}
_FACTORS_PER_FIELD = 5  # room for the tensors and Dirac matrices around each field
_TERMS_PER_TERM = 20  # a term of an operator costs about as much as this many terms of an amplitude


class Factor(NamedTuple):
    name: str
    indices: tuple[str, ...]
    derivatives: tuple[str, ...] = ()

    @property
    def is_field(self) -> bool:
        return self.name not in CONSTANTS

    def __str__(self) -> str:
        return self.name + f"[{','.join(map(written, self.indices))}]" * bool(self.indices)


class Term(NamedTuple):
    coefficient: sp.Expr
    factors: tuple[Factor, ...] = ()

    def count_indices(self) -> Counter[str]:
        return Counter(i for each in self.factors for i in each.indices + each.derivatives if not i.isdigit())


@dataclass(frozen=True)
class Expression:
    terms: tuple[Term, ...]
    latex: str
    plus_conjugate: bool = False

    def __post_init__(self) -> None:
        _check_terms(len(self.terms))


def read(text: str) -> Expression:
    hint = "Write fields as H[i] or l[i,p], derivatives as D[mu](…), and fermion lines in parentheses."
    return parse(_parser(), clean(text, "The operator"), hint)


def written(index: str) -> str:
    """An index without the mark that keeps the copies in a power apart."""
    return index.partition("#")[0]


def latex_index(index: str) -> str:
    return _GREEK.get(written(index), written(index))


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("operator.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="operator", parser="lalr", transformer=_Expander(), maybe_placeholders=False)


def _check_terms(count: int) -> None:
    check("terms", count * _TERMS_PER_TERM, f"The work for an operator of {count:,} expanded terms")


def _product(left: tuple[Term, ...], right: tuple[Term, ...]) -> tuple[Term, ...]:
    _check_terms(len(left) * len(right))
    terms = tuple(Term(a.coefficient * b.coefficient, a.factors + b.factors) for a in left for b in right)
    for term in terms:
        size = max(sum(each.is_field for each in term.factors), len(term.factors) / _FACTORS_PER_FIELD)
        check("fields", size, "The number of fields in a term")
        rational = term.coefficient.as_coeff_Mul()[0]
        check("digits", 0.3 * (rational.p * rational.q).bit_length(), "The number of digits in a coefficient")
    return terms


def _copy(term: Term, copy: int) -> Term:
    """The term with summed indices of its own."""
    new = {index: f"{index}#{copy}" for index, count in term.count_indices().items() if count == 2}
    factors = (
        Factor(each.name, *(tuple(new.get(i, i) for i in indices) for indices in each[1:])) for each in term.factors
    )
    return Term(term.coefficient, tuple(factors))


def _constant(value: sp.Expr) -> Expression:
    return Expression((Term(value),), sp.latex(value))


@v_args(inline=True)
class _Expander(Transformer[Token, Expression]):
    def operator(self, body: Expression, conjugate: Token | None = None) -> Expression:
        return Expression(body.terms, body.latex + r" + \text{h.c.}" * bool(conjugate), bool(conjugate))

    def sum(self, *items: Any) -> Expression:
        terms: list[Term] = []
        latex, sign = "", 1
        for item in items:
            if isinstance(item, Token):
                latex, sign = f"{latex} {item} ", -1 if item == "-" else 1
            else:
                latex += item.latex
                terms += [Term(sign * each.coefficient, each.factors) for each in item.terms]
        return Expression(tuple(terms), latex)

    def multiply(self, a: Expression, b: Expression) -> Expression:
        gap = r"\cdot " if b.latex[0].isdigit() else r"\,"
        return Expression(_product(a.terms, b.terms), a.latex + gap + b.latex)

    def divide(self, a: Expression, b: Expression) -> Expression:
        if len(b.terms) != 1 or b.terms[0].factors or not b.terms[0].coefficient:
            raise InputError("An operator can only be divided by a single number that is not zero.")
        return Expression(_product(a.terms, (Term(1 / b.terms[0].coefficient),)), rf"\frac{{{a.latex}}}{{{b.latex}}}")

    def raise_to(self, base: Expression, exponent: Token) -> Expression:
        power = literal(exponent)
        if not power.is_Integer:
            raise InputError(f"A power must be a whole number, and {quote(exponent)} is not.")
        check("power", power, "The power")
        terms: tuple[Term, ...] = (Term(sp.S.One),)
        for copy in range(power):
            terms = _product(terms, tuple(_copy(each, copy) for each in base.terms))
        return Expression(terms, f"{{{base.latex}}}^{{{power}}}")

    def number(self, digits: Token) -> Expression:
        return _constant(literal(digits))

    def root(self, digits: Token) -> Expression:
        return _constant(number(f"sqrt({digits})"))

    def group(self, inside: Expression) -> Expression:
        return Expression(inside.terms, f"({inside.latex})")

    def factor(self, name: Token, *indices: Token) -> Expression:
        if name == "I" and not indices:
            return _constant(sp.I)
        if name.endswith("tilde"):
            symbol = rf"\tilde{{{latex_name(name[:-5])}}}"
        elif name.endswith("bar"):
            symbol = latex_name(name[:-3], bar=True, fermion=name != "Hbar")
        else:
            symbol = _SYMBOLS.get(name) or latex_name(name)
        below = f"_{{{' '.join(map(latex_index, indices))}}}" if indices else ""
        return Expression((Term(sp.S.One, (Factor(str(name), tuple(map(str, indices))),)),), symbol + below)

    def derivative(self, index: Token, inside: Expression) -> Expression:
        _check_terms(sum(each.is_field for term in inside.terms for each in term.factors))
        terms = tuple(
            Term(
                coefficient,
                (*factors[:k], each._replace(derivatives=(str(index), *each.derivatives)), *factors[k + 1 :]),
            )
            for coefficient, factors in inside.terms
            for k, each in enumerate(factors)
            if each.is_field
        )
        if not terms:
            raise InputError(f"The derivative at position {index.start_pos} acts on no field.")
        return Expression(terms, f"D_{{{latex_index(index)}}}{inside.latex}")
