"""A coefficient with symbols in it, read from text such as `2a - b/3` or `l5/2`."""

import re
from functools import cache
from typing import Any

import sympy as sp
from lark import Lark, Token, Transformer, v_args

from ..kernel.spinors.notation import literal, number
from ..support import slips
from ..support.errors import InputError, quote
from ..support.limits import check
from ..support.reading import clean, parse

_GRAMMAR = r"""
?sum: product | sum "+" product -> add | sum "-" product -> subtract | "-" product -> negate | "+" product
?product: power | product "*" power -> multiply | product power -> juxtapose | product "/" power -> divide
?power: atom | atom ("^" | "**") EXPONENT -> raise_to
?atom: NUMBER -> number | NAME -> name | "(" sum ")" | FUNCTION sum ")" -> call
FUNCTION.2: /(sqrt|conj|conjugate|re|im)\(/i
NAME: /[A-Za-zα-ωΑ-Ω][A-Za-z0-9α-ωΑ-Ω_]*/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
EXPONENT: /-?[0-9]{1,2}(?![0-9.])/
%ignore /\s+/
"""
_CONSTANTS = {"i": sp.I, "I": sp.I, "j": sp.I, "pi": sp.pi, "Pi": sp.pi, "π": sp.pi}
_FUNCTIONS = {"conj": sp.conjugate, "conjugate": sp.conjugate, "re": sp.re, "im": sp.im}


def read_value(text: str) -> sp.Expr:
    """A number, or an expression in symbols. Any word other than i, pi and a few functions is a symbol."""
    try:
        return number(text)
    except InputError:
        if not _words(text):
            raise
    plain = clean(text, "The coefficient")
    check("terms", 10 * len(plain), "The length of the coefficient")
    slips.check_uncertainty(plain, only_numbers=True)
    slips.check_quotients(plain, only_numbers=True)
    slips.check_powers_of_ten(text, plain)
    return parse(_parser(), plain, "Write a sum such as 2a - b/3.")


def _words(text: str) -> list[str]:
    words = re.findall(r"(?<![\\A-Za-z])(?!(?<=[0-9.])[eE][-+]?[0-9])[A-Za-zα-ωΑ-Ω]+", text)
    return [word for word in words if word not in (*_CONSTANTS, "sqrt", "Sqrt")]


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="sum", parser="lalr", transformer=_Builder())


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    def add(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return a + b

    def subtract(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return a - b

    def negate(self, a: sp.Expr) -> sp.Expr:
        return -a

    def multiply(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return a * b

    def juxtapose(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        if b.is_Rational:
            raise InputError(f"The number {quote(b)} follows {quote(a)} with no sign between them. Put * or + there.")
        return a * b

    def divide(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        if b == 0:
            raise InputError("The coefficient divides by zero.")
        return a / b

    def raise_to(self, base: sp.Expr, exponent: Token) -> sp.Expr:
        check("digits", len(str(base)) * abs(int(exponent)), "The number of digits in a power")
        return base ** int(exponent) if int(exponent) >= 0 else self.divide(sp.S.One, base ** -int(exponent))

    def number(self, digits: Token) -> sp.Expr:
        return literal(digits)

    def name(self, word: Token) -> sp.Expr:
        return _CONSTANTS[word] if word in _CONSTANTS else sp.Symbol(str(word))

    def call(self, opening: Token, inside: sp.Expr) -> sp.Expr:
        name = opening[:-1].lower()
        if name != "sqrt":
            return _FUNCTIONS[name](inside)
        if not inside.is_Rational:
            raise InputError(f"A square root takes a rational number, and {quote(inside)} is not one.")
        return number(f"sqrt({inside})")
